// Only the third thread goes too far.
#include <pthread.h>
#include <stdio.h>

static int sums[2];

static void add(int slot, int amount) {
    sums[slot] += amount; //~ fault sums
}

static void *work(void *argument) {
    add(*(int *)argument, 5);
    return NULL;
}

int main(void) {
    for (int i = 0; i < 3; i++) {
        pthread_t thread;
        printf("starting %d\n", i);
        pthread_create(&thread, NULL, work, &i);
        pthread_join(thread, NULL);
    }
}
