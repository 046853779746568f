#include <stdio.h>
#include <stdlib.h>
#include <threads.h>

static once_flag once = ONCE_FLAG_INIT;
static mtx_t lock;
static cnd_t changed;
static tss_t key;
static int next_to_print;

static void prepare(void) {
    puts("once");
    mtx_init(&lock, mtx_plain | mtx_timed);
    cnd_init(&changed);
    tss_create(&key, free);
}

static int work(void *argument) {
    call_once(&once, prepare);
    int *own = malloc(sizeof *own);
    *own = *(int *)argument;
    tss_set(key, own);
    mtx_lock(&lock);
    while (next_to_print != *own)
        cnd_wait(&changed, &lock);
    printf("thread %d\n", *(int *)tss_get(key));
    next_to_print++;
    cnd_broadcast(&changed);
    mtx_unlock(&lock);
    if (*own == 1)
        thrd_exit(-5);
    return *own * 10;
}

int main(void) {
    thrd_t threads[3];
    int numbers[] = {2, 0, 1}, results[3];
    for (int i = 0; i < 3; i++)
        if (thrd_create(&threads[i], work, &numbers[i]) != thrd_success)
            return 1;
    thrd_sleep(&(struct timespec){.tv_nsec = 1000}, NULL);
    thrd_yield();
    printf("%.0d", thrd_equal(threads[0], thrd_current()));
    for (int i = 0; i < 3; i++)
        thrd_join(threads[i], &results[i]);
    printf("%d %d %d\n", results[0], results[1], results[2]);

    struct timespec now;
    timespec_get(&now, TIME_UTC);
    mtx_lock(&lock);
    printf("%d %d\n", mtx_trylock(&lock) == thrd_busy, cnd_timedwait(&changed, &lock, &now) == thrd_timedout);
    mtx_unlock(&lock);
    mtx_destroy(&lock);
    cnd_destroy(&changed);
    tss_delete(key);
}
