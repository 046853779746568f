#include <stdlib.h>

void copy(int *to, const int *from, int count) {
    for (int i = 0; i < count; i++) to[i] = from[i];
}

int main(void) {
    int *from = malloc(1000 * sizeof *from), *to = calloc(1000, sizeof *to);
    for (int i = 0; i < 1000; i++)
        if (i != 613) from[i] = 1;
    for (int round = 0; round < 3; round++) copy(to, from, 1000);
    if (to[612] + to[614] != 2) return 1;
    return to[613] > 0; //~ fault from
}
