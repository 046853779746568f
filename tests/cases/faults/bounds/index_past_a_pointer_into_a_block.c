// The loop does not count, so its index is compared with what is left of the block.
#include <stdlib.h>

struct hop { unsigned short next, cost; };
struct hop *volatile middle;

int main(void) {
    struct hop *hops = calloc(1, 8 * sizeof *hops - 1);
    middle = hops + 2;
    hops[2].next = 4, hops[6].next = 5;
    const struct hop *from = middle;
    int total = 0, at = 0;
    do {
        total += from[at].cost; //~ fault from
        at = from[at].next;
    } while (at != 0);
    return total;
}
