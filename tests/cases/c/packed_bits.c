// Bit-fields in packed structs that are smaller than any integer that holds the field.
#include <stdio.h>
#include <stdlib.h>

struct __attribute__((packed)) Sample { int level : 24; };
#pragma pack(1)
struct Odd { unsigned low : 5; signed middle : 16; unsigned high : 3; };
struct Seven { unsigned char tag : 3; long wide : 50; };
#pragma pack()

struct Odd global = {17, -1234, 5};

static struct Odd negated(struct Odd odd) {
    odd.middle = -odd.middle;
    return odd;
}

int main(void) {
    struct Sample *samples = malloc(3 * sizeof *samples);
    for (int i = 2; i >= 0; i--) samples[i].level = -1000000 * i + 7;
    samples[1].level += 3;
    printf("%zu %d %d %d\n", sizeof *samples, samples[0].level, samples[1].level, samples[2].level);
    free(samples);

    struct Odd local;
    local.middle = 300;
    printf("%d\n", local.middle);
    local = negated(global);
    printf("%zu %d %d %d\n", sizeof local, local.low, local.middle, local.high);

    volatile struct Seven seven = {6, -123456789012345};
    seven.wide--;
    printf("%zu %d %ld\n", sizeof seven, seven.tag, (long)seven.wide);
}
