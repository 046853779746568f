#include <stdlib.h>

int main(void) {
    int *counts = malloc(2 * sizeof *counts);
    __atomic_store_n(counts, 0, __ATOMIC_SEQ_CST);
    __sync_fetch_and_add(counts, 1);
    __sync_fetch_and_add(counts + 1, 1);  //~ fault
}
