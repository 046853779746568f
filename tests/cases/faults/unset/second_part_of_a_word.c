#include <stdlib.h>

unsigned char *volatile bytes;

int main(void) {
    bytes = malloc(4);
    bytes[0] = 1, bytes[2] = 3;
    unsigned word = *(unsigned *)bytes;
    int low = (word & 255) + 1;
    int middle = (word >> 8 & 255) + 1; //~ fault word
    int high = (word >> 16 & 255) + 1;
    return low + middle + high;
}
