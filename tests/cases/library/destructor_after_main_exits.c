// The destructor of a key still needs the stack of `main`, so the exit handlers must wait for it.
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int *kept;
pthread_key_t key;

void destroy(void *value) {
    usleep(20000);
    puts(value);
}

void at_exit(void) {
    char large[100000];
    snprintf(large, sizeof large, "%s", "exit");
    puts(large);
}

int main(void) {
    kept = &errno;
    atexit(at_exit);
    pthread_key_create(&key, destroy);
    pthread_setspecific(key, "destructor");
    pthread_exit(NULL);
}
