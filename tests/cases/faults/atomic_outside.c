#include <stdlib.h>

int main(void) {
    int *counts = calloc(2, sizeof *counts);
    __sync_fetch_and_add(&counts[1], 1);
    __sync_fetch_and_add(&counts[2], 1);  //~ fault
}
