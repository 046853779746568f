// atomc: --check=overflow
// The test before the loop must see that only its last iteration overflows.
#include <limits.h>

volatile int start = INT_MAX - 63 * 3 - 1, count = 64;
unsigned cells[64];

int main(void) {
    for (int round = 0; round < 3; round++) {
        int first = start + round, last = count;
        for (int i = 0; i < last; i++)
            cells[i] += first + i * 3;  //~ fault overflow
    }
}
