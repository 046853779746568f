#include <stdlib.h>

int main(void) {
    unsigned char *bits = malloc(1);
    *bits |= 1;
    *bits &= ~2;
    if ((*bits & 3) != 1) return 1;
    if (*bits & 4) return 2; //~ fault bits
}
