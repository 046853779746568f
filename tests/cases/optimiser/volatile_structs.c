// Each copy of a volatile struct, or of a struct with a volatile field, reads it again.
#include <signal.h>
#include <stdio.h>
#include <sys/types.h>
#include <unistd.h>

struct State { int done, code; };
struct Outer { struct State inner; };
struct Marked { volatile int done; };

static volatile struct State state;
static volatile struct Outer outer;
static struct Marked marked;

static void ring(int number) { state.done = outer.inner.done = marked.done = 1; }
static unsigned done_of(struct State copy) { return copy.done; }

static void ring_soon(void) {
    pid_t parent = getpid();
    state = outer.inner = (struct State){0, 7};
    marked = (struct Marked){0};
    if (fork() == 0) {
        usleep(20000);
        kill(parent, SIGUSR1);
        _exit(0);
    }
}

// Each condition depends on the last one, so only `volatile` keeps the loop reading.
#define WAIT_FOR(test) ring_soon(); for (unsigned seen = 0; seen < 3;) seen = 2 * seen + (test)

int main(void) {
    struct State copy;
    struct Marked other;
    signal(SIGUSR1, ring);
    WAIT_FOR((copy = state).done);
    WAIT_FOR((copy = outer.inner).done);
    WAIT_FOR((other = marked).done);
    WAIT_FOR(done_of(state));
    WAIT_FOR(done_of(outer.inner));
    printf("%d %d\n", copy.done, copy.code);
}
