#include <stdlib.h>
#include <string.h>

int main(void) {
    char *path = realpath("/", NULL);
    strcat(path, "name"); //~ fault has 2 bytes
}
