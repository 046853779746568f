// Blocks of many sizes die in no order. No live one may be handed out again.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COUNT = 4096 };
unsigned char *blocks[COUNT];
unsigned sizes[COUNT];

int main(void) {
    unsigned seed = 1, spoilt = 0;
    for (int round = 0; round < 120000; round++) {
        seed = seed * 1664525 + 1013904223;
        unsigned at = (seed >> 20) % (round % 8 ? 64 : COUNT);
        if (blocks[at]) spoilt += blocks[at][0] != at % 251 || blocks[at][sizes[at] - 1] != at % 251;
        free(blocks[at]);
        sizes[at] = 1 + (seed >> 8) % 520;
        blocks[at] = memset(malloc(sizes[at]), at % 251, sizes[at]);
    }
    printf("%u spoilt\n", spoilt);
}
