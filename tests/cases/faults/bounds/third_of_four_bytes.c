#include <stdlib.h>

volatile int size = 14;

int main(void) {
    unsigned char *out = malloc(size);
    while (size) {
        out[0] = 1;
        out[1] = 2;
        out[2] = 3; //~ fault out
        out[3] = 4;
        out += 4;
    }
}
