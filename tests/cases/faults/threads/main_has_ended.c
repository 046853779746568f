#include <pthread.h>

static pthread_t first;

static void *work(void *argument) {
    pthread_join(first, NULL);
    return *(int *)argument ? NULL : argument; //~ fault number
}

int main(void) {
    int number = 1;
    pthread_t thread;
    first = pthread_self();
    pthread_create(&thread, NULL, work, &number);
    pthread_exit(NULL);
}
