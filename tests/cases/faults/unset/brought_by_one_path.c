#include <stdio.h>
#include <stdlib.h>

int *volatile kept;

int main(void) {
    kept = malloc(3 * sizeof(int));
    kept[0] = 1;
    for (int i = 0; i < 3; i++) {
        int chosen = 5;
        if (i != 1) chosen = kept[i];
        printf("%d\n", chosen + 1); //~ fault chosen
    }
}
