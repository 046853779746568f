#include <unistd.h>

int main(void) {
    char line[10];
    return read(0, line, 100); //~ fault `read` is told that it may write 100 bytes, but `line` has 10
}
