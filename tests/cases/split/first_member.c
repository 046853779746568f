#ifndef PART
#define PART 0
#endif
#include <stdio.h>

struct Circle { int kind; double radius; };
struct Named { char tag[4]; int number; };
double radius(int *kind);
int number(const void *tag);

#if PART != 2
int main(void) {
    struct Circle circles[2] = {{1, 2}, {1, 3}};
    struct Named named = {"abc", 7};
    printf("%g %d\n", radius(&circles[0].kind), number(named.tag));
}
#endif

#if PART != 1
double radius(int *kind) {
    struct Circle *circles = (struct Circle *)kind;
    return *kind == 1 ? circles[0].radius + circles[1].radius : 0;
}

int number(const void *tag) { return ((const struct Named *)tag)->number; }
#endif
