// Loops that count down to 0, walk a pointer, take long steps or have an unsigned index.
#include <stdio.h>

unsigned short cells[200];
int from[200], to[200];

static void slide(unsigned short *p, unsigned n, unsigned short by) {
    do {
        p--;
        *p ^= by;
    } while (--n);
}

static void walk(int *p, int *end, int *q) {
    while (p != end)
        *q++ += *p++;
}

static void stride(int *p, int *end, int step) {
    for (int at = 0; p < end; p += 3, at += step)
        to[at] += *p / 3;
}

static void rows(unsigned row, unsigned n) {
    for (unsigned i = 0; i < n; i++)
        to[row * n + i] -= from[i];
}

static void shift(int *p, int *q, int n) {
    while (n--)
        *p++ = *q++ + 1;
}

// The factor may be one of the elements, just before them, or just after.
static void scale(int *p, int *factor, int n) {
    for (int i = 0; i < n; i++)
        p[i] ^= *factor;
    for (int i = n - 1; i >= 0; i--)
        p[i] ^= *factor >> 1;
}

int main(void) {
    for (volatile int n = 1; n < 60; n += 7) {
        for (int i = 0; i < 200; i++)
            from[i] = i * n, cells[i] += i;
        slide(cells + 100, n, n);
        walk(from + 1, from + n, to);
        walk(to, to + n, to + 2);
        stride(from, from + n, n % 5);
        rows(2, n);
        shift(to + 1, to, n);
        shift(to, to + 5, n);
        for (int at = -2; at < n + 2; at++)
            scale(to + 2, to + 2 + at, n);
        unsigned hash = 0;
        for (int i = 0; i < 200; i++)
            hash = hash * 31 + to[i] + cells[i];
        printf("%u\n", hash);
    }
}
