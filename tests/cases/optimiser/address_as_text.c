// An address that was printed can be read back, and then leads to its object.
#include <stdio.h>

static int global;

int main(void) {
    int local = 1;
    char text[64];
    void *back, *other;
    sprintf(text, "%p %p", (void *)&local, (void *)&global);
    sscanf(text, "%p %p", &back, &other);
    local = global = 2;
    *(int *)back = 5;
    *(int *)other = 6;
    printf("%d %d\n", local, global);
}
