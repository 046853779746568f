// A `memcpy` or `memset` of a few bytes is written out, with checks too. A `memmove` may overlap.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned long bits_of(double number) {
    unsigned long bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

int main(void) {
    char *text = malloc(24), *copy;
    memcpy(text, "abcdefghijklmnopqrstuvw", 24);
    memmove(text + 1, text, 16);
    memmove(text + 2, text, 21);
    memset(text + 3, '-', 5);
    memcpy(&copy, &text, sizeof copy);
    printf("%s %lx\n", copy, bits_of(1.5));

    struct { char kind; long value; } padded, other;
    padded.kind = 'k', padded.value = 7;
    printf("%d\n", memcpy(&other, &padded, sizeof other) == &other && other.kind + other.value == 114);
}
