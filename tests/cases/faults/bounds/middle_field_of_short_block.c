#include <stdlib.h>

struct box { long width, height, depth; };
void *volatile kept;

int main(void) {
    kept = malloc(sizeof(struct box *));
    struct box *box = kept;
    box->width = 1;
    box->height = 2; //~ fault box
    box->depth = 3;
}
