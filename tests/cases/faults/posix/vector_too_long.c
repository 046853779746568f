#include <sys/uio.h>

int main(void) {
    char text[4] = "abc";
    struct iovec part = {text, 40};
    return writev(1, &part, 1); //~ fault `text` has 4 bytes
}
