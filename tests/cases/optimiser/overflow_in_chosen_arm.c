// atomc: --check=overflow
// An arm that is computed without a branch is still checked when it is taken.
#include <limits.h>

volatile int total = INT_MAX - 2, odd;

int main(void) {
    int sum = total;
    for (int i = 0; i < 100; i++) {
        odd = i & 1;
        if (odd) sum++;  //~ fault overflow
    }
    return sum;
}
