// Loops that stop looking at the shadow, and others that may not.
#include <stdio.h>
#include <stdlib.h>

volatile int length = 101;

int main(void) {
    int count = length;
    unsigned *a = malloc(count * sizeof *a), *b = malloc(count * sizeof *b);
    unsigned *half = malloc(2 * count * sizeof *half), *none = NULL;
    for (int i = 0; i < count; i++) a[i] = b[i] = half[i] = i * i;
    for (int sweep = 0; sweep < 300; sweep++) {
        for (int i = 1; i < count - 1; i++) b[i] = a[i - 1] + a[i + 1] * 3;
        for (int i = 0; i < count; i++) a[i] = b[i];
    }
    for (int sweep = 0; sweep < 300; sweep++)
        for (int i = 0; i < count; i++) a[i] += half[i] ^ sweep;
    for (int sweep = 0; sweep < 300; sweep++)
        for (int i = 0; i < count; i++) b[i] += length < 0 ? none[i] + 1 : a[i] / 3;
    printf("%u %u\n", a[50], b[99]);
}
