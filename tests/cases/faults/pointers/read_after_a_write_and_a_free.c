#include <stdlib.h>

int *volatile kept;

int main(void) {
    kept = malloc(2 * sizeof(int));
    int *p = kept;
    p[0] = p[1] = 1;
    free(kept);
    return p[1]; //~ fault free
}
