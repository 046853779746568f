#include <semaphore.h>

int main(void) {
    struct { sem_t lock; int count; } queue;
    sem_init(&queue.lock, 0, 1);
    return queue.count + 1; //~ fault before it was set
}
