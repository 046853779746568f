// atomc: -w
#include <pthread.h>

static void *work(void *argument) {
    return argument;
}

int main(void) {
    pthread_t threads[2];
    for (int i = 0; i <= 2; i++)
        pthread_create(&threads[i], NULL, work, NULL); //~ fault threads
}
