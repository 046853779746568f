// The report names each call, although the first caller makes the check.
#include <stdio.h>
#include <stdlib.h>

struct pair { int left, right; };
struct pair *volatile kept;

static int count_down(int from, int depth) {
    int next = from - 1; //~ fault from
    return depth > 0 ? count_down(next, depth - 1) + puts("down") : next;
}

static int start(int from, int depth) {
    int reached = count_down(from, depth);
    return depth > 5 ? start(reached, depth - 1) : reached;
}

int main(int count, char **words) {
    kept = malloc(sizeof *kept);
    kept->left = 3;
    return start(kept->left, count) + start(kept->right, count);
}
