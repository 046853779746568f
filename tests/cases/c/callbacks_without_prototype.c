// atomc: -w
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/shm.h>

void stop() { puts("stopped"); }
void *work() { return "worked"; }
int seven() { return 7; }

int main(void) {
    signal(SIGUSR1, stop);
    raise(SIGUSR1);
    printf("%d\n", signal(SIGUSR1, &stop) == stop);

    pthread_t thread;
    void *result;
    pthread_create(&thread, NULL, &work, NULL);
    pthread_join(thread, &result);
    puts(result);

    static int (*table[])(int, char *) = {seven};
    int (*one)(double) = seven;
    printf("%d %d\n", table[0](1, "a"), one(2.0));

    char *failed = shmat(-1, NULL, 0), *text = "a";
    printf("%d %d %d %d\n", failed == -1, -1 != text, text > 0, text < 0);
    return 0;
}
