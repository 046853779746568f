// atomc: --check=overflow
// Results that only just fit are no fault, also in loops and in arms that are not taken.
#include <limits.h>
#include <stdio.h>

volatile int most = INT_MAX, least = INT_MIN, zero = 0;
volatile long long_most = LONG_MAX, long_least = LONG_MIN;
int cells[64];

static int add_if(int holds, int a, int b) {
    if (holds) a = a + b;
    return a;
}

static unsigned walk(int start, int count, int step) {
    unsigned sum = 0;
    for (int i = 0; i < count; i++) sum += (start + i * step) ^ cells[i];
    return sum;
}

int main(void) {
    printf("%d %d %d %d\n", (most - 1) + 1, (least + 1) - 1, most / 3 * 3, least / 3 * 3);
    printf("%d %d %d\n", most + least, -1 - most, (zero - 1) - least);
    printf("%ld %ld %ld\n", (long_most - 5) + 5, long_least / 2 * 2, long_most / 7 * 7);
    for (int i = 0; i < 3; i++) {
        printf("%d %d\n", add_if(zero, most, most), add_if(!zero, most, -i));
        printf("%u %u\n", walk(most - 63 * i, 64, i), walk(least + 63 * i, 64, -i));
    }
}
