// A compressor slides its window: it adjusts every entry of a table, also the unused ones.
#include <stdio.h>
#include <stdlib.h>

static void slide(unsigned short *entry, int count, unsigned window) {
    while (count--) {
        unsigned position = *entry;
        *entry++ = (unsigned short)(position >= window ? position - window : 0);
    }
}

int main(void) {
    unsigned short *table = malloc(100 * sizeof *table);
    table[3] = 500, table[70] = 20;
    slide(table, 100, 256);
    printf("%d %d\n", table[3], table[70]);
    free(table);
}
