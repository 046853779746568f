#include <stddef.h>
#include <sys/mman.h>

int main(void) {
    char *page = mmap(NULL, 100, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    munmap(page, 100);
    return page[0]; //~ fault unmapped
}
