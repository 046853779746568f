#include <stdlib.h>

int main(void) {
    int *small = calloc(4, sizeof *small), *large = calloc(100000, sizeof *large);
    long far = 90000; // in `large`, if that comes next in the heap
    small[far] = 1; //~ fault small
    return large[7];
}
