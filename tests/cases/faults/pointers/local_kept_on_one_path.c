#include <stdio.h>

int *kept;

static void keep(int *pointer, int depth) {
    if (depth > 0) keep(pointer, depth - 1);
    kept = pointer;
}

int main(int count, char **words) {
    for (int round = 0; round < 4; round++) {
        int number = round;
        if (round == count) keep(&number, round);
        if (round == count) printf("%d\n", *kept);
    }
    return *kept; //~ fault number
}
