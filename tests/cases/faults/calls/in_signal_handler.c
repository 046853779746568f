// The handler runs on a stack that the program has allocated.
#include <signal.h>
#include <sys/resource.h> // Only a system that has this has `sigaltstack` too.
#include <stdlib.h>
#include <string.h>

static void handle(int number) {
    char name[4];
    strcpy(name, number == SIGUSR1 ? "first" : "2nd"); //~ fault strcpy
}

int main(void) {
    sigaltstack(&(stack_t){.ss_sp = malloc(1 << 17), .ss_size = 1 << 17}, NULL);
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = handle, .sa_flags = SA_ONSTACK}, NULL);
    raise(SIGUSR1);
}
