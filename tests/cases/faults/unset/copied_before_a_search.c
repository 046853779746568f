// The loop gets an unset copy, and uses it only in a late round.
#include <stdlib.h>

struct state { unsigned limit, step, mask, bonus; };
struct state *volatile kept;

static unsigned search(const struct state *state) {
    unsigned limit = state->limit, step = state->step, mask = state->mask, bonus = state->bonus;
    unsigned at = 1;
    do {
        if (at & 1) at += step;
        if (at & 2) at += 3 & mask;
        if (at > 900) at += bonus; //~ fault bonus
        at = at * 5 / 4 + 1;
    } while (at < limit);
    return at;
}

int main(void) {
    kept = malloc(sizeof *kept);
    kept->step = 2, kept->mask = 1;
    unsigned sum = 0;
    for (unsigned limit = 10; limit < 2000; limit += 100) {
        kept->limit = limit;
        sum += search(kept);
    }
    return sum == 0;
}
