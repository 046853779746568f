// The array is set but for its last byte, which only a late sweep reads.
#include <stdlib.h>

volatile int length = 1003;

int main(void) {
    int count = length;
    unsigned char *bytes = malloc(count);
    unsigned sum = 0;
    for (int i = 0; i < count - 1; i++) bytes[i] = i;
    for (int sweep = 0; sweep < 200; sweep++)
        for (int i = 0; i < count - (sweep < 150); i++)
            sum += bytes[i]; //~ fault bytes
    return sum == 0;
}
