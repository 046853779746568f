// A pointer may lie before its object, so long as what it reaches does not.
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

struct link { struct link *next; };
struct item { long key, value; struct link link; };

double *volatile from_one;
int *volatile top;
struct item *volatile before_head;

int main(void) {
    from_one = (double *)malloc(3 * sizeof(double)) - 1;
    double *v = from_one;
    v[1] = 1, v[2] = 2, v[3] = v[1] + v[2];
    double sum = 0;
    for (unsigned i = 1, step = v[1]; i < 4; i += i * step) sum += v[i];

    int stack[4];
    top = stack - 1;
    *++top = 7;

    struct link head = {&head};
    before_head = (struct item *)((char *)&head - offsetof(struct item, link));
    printf("%g %g %d %d\n", v[3], sum, stack[0], before_head->link.next == &head);
}
