#include <pthread.h>
#include <stdio.h>
#include <string.h>

struct Tally { char name[8]; long counts[3]; };

_Thread_local int counter = 5;
static __thread struct Tally tally = {"none", {1, 2, 3}};
static _Thread_local const char *greeting = "hello";
_Thread_local _Alignas(64) char aligned[100];
extern _Thread_local int counter;

static int next(void) {
    static _Thread_local int calls;
    return ++calls;
}

static void *work(void *main_counter) {
    for (int i = 0; i < 3; i++) tally.counts[i] += counter++ + next();
    printf("%d %s %ld %s %d", counter, tally.name, tally.counts[2], greeting, aligned[99]++);
    printf(" %d %d\n", main_counter == &counter, (int)((unsigned long)aligned % 64));
    strcpy(tally.name, "used");
    greeting = "again";
    return NULL;
}

int main(void) {
    work(&counter);
    for (int i = 0; i < 2; i++) {
        pthread_t thread;
        pthread_create(&thread, NULL, work, &counter);
        pthread_join(thread, NULL);
    }
    work(&counter);
}
