// atomc: -fwrapv
// `i <= last` never ends when `last` is the greatest `int`.
#include <limits.h>

int thirds[100], wholes[110];

static void divide(int *to, int *from, int first, int last) {
    for (int i = first, k = 0; i <= last; i++, k++)
        to[k] = from[k] / 3; //~ fault thirds
}

void (*volatile divide_)(int *, int *, int, int) = divide;

int main(void) {
    divide_(thirds, wholes, INT_MAX - 5, INT_MAX - 1);
    divide_(thirds, wholes, INT_MAX - 5, INT_MAX);
}
