#include <signal.h>

static int counts[4];

static void count(int number) {
    counts[number]++; //~ fault `counts`
}

int main(void) {
    signal(SIGUSR1, count);
    raise(SIGUSR1);
}
