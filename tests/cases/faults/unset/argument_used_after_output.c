// The callee prints before it uses the argument, so its caller must not report it.
#include <stdio.h>
#include <stdlib.h>

int *volatile kept;

static int twice(int number, int depth) {
    puts("called");
    int doubled = number * 2; //~ fault number
    return depth > 0 ? twice(doubled, depth - 1) + 1 : doubled;
}

int main(int count, char **words) {
    kept = malloc(sizeof *kept);
    return twice(*kept, count);
}
