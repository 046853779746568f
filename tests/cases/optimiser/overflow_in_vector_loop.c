// atomc: --check=overflow
// The vector loop must leave the iteration that overflows to the plain one.
#include <limits.h>

int best[100];

static void relax(int *cells, int count, int gain) {
    for (int i = count - 1; i >= 8; i--) {
        int other = cells[i - 8] + gain; //~ fault overflow
        cells[i] = other > cells[i] ? other : cells[i];
    }
}

void (*volatile relax_)(int *, int, int) = relax;

int main(void) {
    best[41] = INT_MAX - 10;
    relax_(best, 100, 10);
    relax_(best, 100, 1);
}
