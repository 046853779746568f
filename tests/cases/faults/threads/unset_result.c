// The mask of an unset value crosses calls in any thread.
#include <pthread.h>
#include <stdlib.h>

static int is_odd(int number) {
    return number % 2; //~ fault number
}

int (*volatile test)(int) = is_odd;

static void *work(void *argument) {
    int *numbers = argument;
    return test(numbers[1]) ? argument : NULL;
}

int main(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, work, malloc(8));
    pthread_join(thread, NULL);
}
