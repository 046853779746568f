// A signal handler's stores are seen by a loop that waits for them, and after a call that waits.
#include <signal.h>
#include <stdio.h>
#include <sys/types.h>
#include <unistd.h>

static int rang, broken;
static struct { int count; } box;

static void ring(int number) { rang = box.count = 1; }
static void note_broken_pipe(int number) { broken++; }
static int has_rung(void) { return box.count > 0; }

static void ring_soon(void) {
    pid_t parent = getpid();
    rang = box.count = 0;
    if (fork() == 0) {
        usleep(20000);
        kill(parent, SIGUSR1);
        _exit(0);
    }
}

int main(void) {
    signal(SIGUSR1, ring);
    ring_soon();
    while (!rang) {}
    ring_soon();
    for (unsigned spins = 0; !has_rung(); spins++) {}

    int ends[2];
    signal(SIGPIPE, note_broken_pipe);
    if (pipe(ends) != 0) return 1;
    close(ends[0]);
    FILE *nowhere = fdopen(ends[1], "w");
    setvbuf(nowhere, NULL, _IONBF, 0);
    broken = 0;
    fputc('x', nowhere);
    printf("%d %d\n", rang, broken);
}
