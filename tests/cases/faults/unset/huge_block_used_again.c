#include <stdlib.h>

enum { SIZE = 40 << 20, MIDDLE = SIZE / 2 };

int main(void) {
    int sum = 0;
    for (int round = 0; round < 5; round++) {
        char *block = round == 1 ? calloc(SIZE, 1) : malloc(SIZE);
        if (round == 1) sum += block[MIDDLE + 1];
        if (round < 4) block[MIDDLE] = 1;
        sum += block[MIDDLE]; //~ fault block
        free(block);
    }
    return sum;
}
