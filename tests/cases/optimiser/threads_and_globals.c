// What one thread stores in a global, another sees: after a lock, after an atomic step, and in a
// loop that waits for it.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int stage, message, answer, plain_flag;
static atomic_int published;

static void *listen_to_main(void *unused) {
    pthread_mutex_lock(&mutex);
    stage = 1;
    pthread_cond_signal(&changed);
    // The condition counts, so only the call makes the loop read `stage` again.
    for (int seen = 0; (seen = seen / 4 + stage) < 2;) pthread_cond_wait(&changed, &mutex);
    pthread_mutex_unlock(&mutex);
    while (!atomic_load(&published)) {}
    answer = message;
    while (!plain_flag) {}
    return NULL;
}

static atomic_long sum;
static _Atomic double real;
static atomic_flag lock = ATOMIC_FLAG_INIT;
static int guarded;

static void *count(void *unused) {
    for (int i = 0; i < 20000; i++) {
        sum += i;
        real += 0.5;
        while (atomic_flag_test_and_set(&lock)) {}
        guarded++;
        atomic_flag_clear(&lock);
    }
    return NULL;
}

int main(void) {
    pthread_t threads[2];
    pthread_create(&threads[0], NULL, listen_to_main, NULL);
    pthread_mutex_lock(&mutex);
    while (stage < 1) pthread_cond_wait(&changed, &mutex);
    stage = 2;
    pthread_cond_signal(&changed);
    pthread_mutex_unlock(&mutex);
    message = 42;
    published = 1;
    plain_flag = 1;
    pthread_join(threads[0], NULL);

    for (int i = 0; i < 2; i++) pthread_create(&threads[i], NULL, count, NULL);
    for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
    printf("%d %ld %g %d\n", answer, (long)sum, (double)real, guarded);
}
