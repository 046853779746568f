#include <poll.h>

int main(void) {
    struct pollfd files[2] = {{0}};
    return poll(files, 3, 0); //~ fault `files` has 16 bytes
}
