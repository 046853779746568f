#include <setjmp.h>
#include <signal.h>
#include <stdio.h>

static sigjmp_buf buffer;

static void leave(int number) { siglongjmp(buffer, number); }

int main(void) {
    // Each round needs the signal mask to be restored.
    for (volatile int round = 0; round < 3; round++) {
        signal(SIGUSR1, leave);
        int number = sigsetjmp(buffer, 1);
        if (number == 0) raise(SIGUSR1);
        printf("%d\n", number == SIGUSR1);
    }
}
