// The blocks around it have waited long enough to be used again, but it has not.
#include <stdlib.h>

enum { COUNT = 200000 };
long *blocks[COUNT];

int main(void) {
    for (int i = 0; i < COUNT; i++) blocks[i] = calloc(1, sizeof(long));
    long *late = blocks[7];
    for (int i = 0; i < COUNT; i++)
        if (i != 7) free(blocks[i]);
    free(late);
    for (int i = 0; i < COUNT; i++) blocks[i] = calloc(1, sizeof(long));
    return *late; //~ fault free
}
