#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
    int cap = 4, *a = malloc(cap * sizeof *a);
    a[0] = 1;
    int *b = malloc(8 * sizeof *b);
    for (int i = 0; i < cap; i++)
        b[i] = a[i];
    printf("%d\n", b[0]);
}
