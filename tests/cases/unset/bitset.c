#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
    unsigned char *b = malloc(4);
    for (int i = 0; i < 32; i++) {
        if (i % 3)
            b[i / 8] |= 1 << i % 8;
        else
            b[i / 8] &= ~(1 << i % 8);
    }
    printf("%x\n", b[1]);
}
