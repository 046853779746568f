#include <sys/msg.h>

int main(void) {
    struct { long type; char text[8]; } message = {1, "hello"};
    return msgsnd(-1, &message, sizeof message, 0); //~ fault would read 24 bytes
}
