#include <pthread.h>
#include <semaphore.h>

static sem_t go;

static void *work(void *argument) {
    sem_wait(&go);
    int *number = argument;
    return *number ? NULL : argument; //~ fault number
}

static pthread_t start(int number) {
    pthread_t thread;
    pthread_create(&thread, NULL, work, &number);
    return thread;
}

int main(void) {
    sem_init(&go, 0, 0);
    pthread_t thread = start(7);
    sem_post(&go);
    pthread_join(thread, NULL);
}
