// GNU's `&&label` and `goto *address`.
#include <stdio.h>

static int add(int a, int b) { return a + b; }

static int run(const unsigned char *code) {
    static const void *const steps[] = {&&push, &&add, &&twice, &&stop};
    int stack[8], *top = stack;
#define NEXT goto *steps[*code++]
    NEXT;
push:
    *top++ = *code++;
    NEXT;
add:
    top--;
    top[-1] = add(top[-1], *top);
    NEXT;
twice: {
    int copy[1] = {top[-1]}, *again = copy;
    top[-1] += *again;
    NEXT;
}
stop:
    return top[-1];
}

static void by_distance(int which) {
    static const int distances[] = {&&zero - &&zero, &&one - &&zero, &&two - &&zero};
    goto *(&&zero + distances[which]);
zero: printf("zero ");
one: printf("one ");
two: puts("two");
}

// A jump inside a block leaves the block's variables alive.
static int inside_a_block(int rounds) {
    for (;;) {
        int total = 0, *pointer = &total;
        void *next = &&again;
    again:
        *pointer += rounds;
        if (--rounds == 0) next = &&done;
        goto *next;
    done:
        return total;
    }
}

int main(void) {
    printf("%d\n", run((unsigned char[]){0, 3, 0, 4, 1, 2, 3}));
    for (int i = 0; i < 3; i++) by_distance(i);
    printf("%d\n", inside_a_block(4));
}
