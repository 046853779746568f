// Many variables go round a loop, change places, and live across common and rare calls.
#include <stdio.h>

typedef struct {
    long at[5];
} Row;

static unsigned mix(unsigned x) { return x * 2654435761u >> 7; }
static unsigned (*volatile mixer)(unsigned) = mix;

static Row shifted(Row row, int by) {
    for (int i = 0; i < 5; i++)
        row.at[i] += by;
    return row;
}
static Row (*volatile shifter)(Row, int) = shifted;

static unsigned run(int turns, unsigned char seed) {
    unsigned a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, t;
    long i = 9, j = 10, k = 11, l = 12;
    short m = 13, n = -14;
    int sum = 0, product = 1;
    while (turns--) {
        switch ((a ^ seed++) % 7) {
        case 0: t = a, a = b, b = t; break;
        case 1: t = c, c = d, d = e, e = t; break;
        case 2: f += mixer(g) + h; break;
        case 3: i += j ^ k, j = k, k = l, l = i & 0xffff; break;
        case 4: m = (short)(m ^ n >> 1), n = (short)(n + (int)(a & 7) - 3); break;
        case 5:
            for (unsigned char bit = 0; bit < 5; bit++)
                g = g << (h & 3) ^ b >> bit;
            break;
        default: h = c; continue;
        }
        sum += (int)(mixer(a + c) & 255);
        product = product % 1000 * (int)(f % 9 + 1) + 1;
        a += d + (unsigned)sum;
    }
    return a ^ b ^ c ^ d ^ e ^ f ^ g ^ h ^ (unsigned)(i + j + k + l + m + n + sum + product);
}

int main(void) {
    Row row = {{1, 2, 3, 4, 5}};
    for (volatile int turns = 0; turns < 2000; turns = turns * 3 + 1) {
        row = shifter(row, turns);
        printf("%u %ld\n", run(turns, (unsigned char)turns), row.at[turns % 5]);
    }
}
