// atomc: -w
// Such a program runs `main` in a second thread, which the report must not show.
#include <errno.h>

static int descend(int *error) {
    return descend(error) + *error; //~ fault stack overflow
}

int main(void) {
    return descend(&errno);
}
