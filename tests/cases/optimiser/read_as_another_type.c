// A function cannot tell from their types that two pointers lead to different objects.
#include <stdio.h>
#include <stdlib.h>

struct Pair { int first, second; };

static void *at(char *bytes, size_t index) { return bytes + 4 * index; }

static int store_both(int *whole, float *real) {
    *whole = 1;
    *real = 2;
    return *whole;
}

static int overlapping(struct Pair *one, struct Pair *other) {
    one->second = 1;
    other->first = 2;
    return one->second;
}

int (*volatile call_both)(int *, float *) = store_both;
int (*volatile call_overlapping)(struct Pair *, struct Pair *) = overlapping;

int main(int argc, char **argv) {
    char *bytes = malloc(40);
    float *real = at(bytes, argc);
    unsigned *bits = at(bytes, 1);
    *bits = 0;
    *real = 1;
    printf("%x\n", *bits);
    printf("%x\n", call_both(at(bytes, 2), at(bytes, 2)));
    printf("%d\n", call_overlapping(at(bytes, 4), at(bytes, 5)));
    free(bytes);
}
