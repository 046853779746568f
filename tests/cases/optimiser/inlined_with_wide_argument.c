// An argument that is passed in memory is copied when its call is inlined.
#include <stdio.h>
#include <stdlib.h>

static int scaled(long double factor, int number) { return factor * number; }

int main(void) {
    int *numbers = malloc(3 * sizeof *numbers), sum = 0;
    for (int i = 0; i < 3; i++) numbers[i] = i + 1;
    for (int i = 0; i < 3; i++) sum += scaled(2.5L, numbers[i]);
    printf("%d\n", sum);
    free(numbers);
}
