#include <stdio.h>
#include <stdlib.h>

int *volatile from_one;

int main(void) {
    from_one = (int *)calloc(3, sizeof(int)) - 1;
    int *v = from_one;
    printf("%d\n", v[1] + v[3]);
    return v[0]; //~ fault v
}
