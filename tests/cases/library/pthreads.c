#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { WORKERS = 4, ROUNDS = 40000 };

struct job {
    struct job *next;
    char name[12];
    int size;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_key_t key;
static struct job *jobs;
static int producers = WORKERS, destroyed;
static sem_t done;

static int keep(int value, int is_set) {
    return is_set ? value % 7 : 0;
}

static int (*volatile pass)(int, int) = keep;

// Locals, fields, blocks of all sizes and unset values, in all threads at once.
static void *produce(void *argument) {
    int unset[2];
    for (int i = 0; i < ROUNDS; i++) {
        struct job local = {0};
        strcpy(local.name, "job");
        unset[0] = i;
        struct job *job = malloc(sizeof *job + (i % 50 ? 0 : i));
        strcpy(job->name, local.name);
        job->size = pass(unset[i % 2], i % 2 == 0);
        pthread_mutex_lock(&lock);
        job->next = jobs;
        jobs = job;
        producers -= i == ROUNDS - 1;
        pthread_cond_broadcast(&changed);
        pthread_mutex_unlock(&lock);
    }
    return argument;
}

static void *consume(void *unused) {
    long *total = calloc(1, sizeof *total);
    for (;;) {
        pthread_mutex_lock(&lock);
        while (!jobs && producers)
            pthread_cond_wait(&changed, &lock);
        struct job *job = jobs;
        jobs = job ? job->next : NULL;
        pthread_mutex_unlock(&lock);
        if (!job)
            pthread_exit(total);
        *total += job->size + strlen(job->name);
        free(job);
    }
}

static void destroy(void *value) {
    char copy[8];
    destroyed += strlen(strcpy(copy, value));
    free(value);
}

static void *own_data(void *unused) {
    pthread_setspecific(key, strdup("mine"));
    errno = 0;
    close(-1);
    printf("%s %d\n", (char *)pthread_getspecific(key), errno == EBADF);
    return NULL;
}

static void *post(void *unused) {
    sem_post(&done);
    return NULL;
}

static void *wait_for_post(void *argument) {
    sem_wait(&done);
    return argument;
}

static void *large_frame(void *unused) {
    volatile char bytes[30 << 20];
    bytes[0] = 3;
    return (void *)(intptr_t)bytes[0];
}

static void *start_process(void *unused) {
    int status;
    fflush(stdout);
    if (fork() == 0)
        _exit(strlen(strdup("child")));
    wait(&status);
    return (void *)(intptr_t)WEXITSTATUS(status);
}

static intptr_t run(void *function(void *), pthread_attr_t *attributes) {
    pthread_t thread;
    void *result;
    pthread_create(&thread, attributes, function, NULL);
    pthread_join(thread, &result);
    return (intptr_t)result;
}

static void *outlive(void *first) {
    void *result;
    if (pthread_join((pthread_t)first, &result) == 0)
        puts(result);
    return NULL;
}

int main(void) {
    static pthread_t threads[600];
    long total = 0, numbers = 0;
    void *result;
    for (intptr_t i = 0; i < 2 * WORKERS; i++)
        pthread_create(&threads[i], NULL, i % 2 ? consume : produce, (void *)(i << 40));
    for (int i = 0; i < 2 * WORKERS; i++) {
        pthread_join(threads[i], &result);
        if (i % 2)
            total += *(long *)result;
        else
            numbers += (intptr_t)result >> 40;
    }
    printf("%ld %ld\n", total, numbers);

    pthread_key_create(&key, destroy);
    run(own_data, NULL);
    printf("%d\n", destroyed);

    // Many threads at once, and more in a row than there is room for stacks.
    int started = 0;
    sem_init(&done, 0, 0);
    for (int i = 0; i < 600; i++)
        started += pthread_create(&threads[i], NULL, wait_for_post, NULL) == 0;
    for (int i = 0; i < 600; i++)
        sem_post(&done);
    for (int i = 0; i < 600; i++)
        pthread_join(threads[i], NULL);
    for (int i = 0; i < 4000 && pthread_create(threads, NULL, post, NULL) == 0; i++) {
        started += pthread_detach(threads[0]) == 0;
        sem_wait(&done);
    }
    printf("%d\n", started);

    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 31 << 20);
    printf("%d\n", (int)run(large_frame, &attributes));
    printf("%d\n", (int)run(start_process, NULL));

    pthread_create(threads, NULL, wait_for_post, NULL);
    pthread_cancel(threads[0]);
    pthread_join(threads[0], &result);
    printf("%d\n", result == PTHREAD_CANCELED);

    pthread_create(threads, NULL, outlive, (void *)pthread_self());
    pthread_exit("after main");
}
