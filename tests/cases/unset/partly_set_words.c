#include <stdio.h>
#include <stdlib.h>

static unsigned with_bit(unsigned word, int bit, unsigned value) {
    return (word & ~(1u << bit)) | value << bit;
}

static int has_bit(unsigned word, int bit) { return word >> bit & 1; }

int main(void) {
    unsigned *words = malloc(4 * sizeof *words);
    for (int i = 0; i < 40; i++) words[i / 32] = with_bit(words[i / 32], i % 32, i % 3 == 0);
    words[1] ^= 2;
    for (int i = 30; i < 40; i++) printf("%d", has_bit(words[i / 32], i % 32));

    // A shift register, whose old bits leave it unseen.
    for (int i = 0; i < 4; i++) words[2] = words[2] << 8 | (0xa0 + i);
    words[3] |= 0xff00;
    printf(" %x %x %d\n", words[2], ~words[3] & 0xf00, (unsigned char)(words[3] >> 8));
    free(words);
}
