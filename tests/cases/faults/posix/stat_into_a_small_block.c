#include <stdlib.h>
#include <sys/stat.h>

int main(void) {
    void *status = malloc(8);
    return stat(".", status); //~ fault has 8 bytes
}
