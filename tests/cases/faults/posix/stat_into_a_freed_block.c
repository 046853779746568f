#include <stdlib.h>
#include <sys/stat.h>

int main(void) {
    struct stat *status = malloc(sizeof *status);
    free(status);
    return stat(".", status); //~ fault use after free
}
