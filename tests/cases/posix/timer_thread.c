// The function of a timer runs in a thread of its own, with locals and a heap like any other.
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct job { sem_t done; char *text; };

static void expire(union sigval value) {
    struct job *job = value.sival_ptr;
    char text[20];
    sprintf(text, "after %d ms", 1);
    job->text = strdup(text);
    sem_post(&job->done);
}

int main(void) {
    struct job job;
    sem_init(&job.done, 0, 0);
    struct sigevent event = {.sigev_notify = SIGEV_THREAD, .sigev_notify_function = expire};
    event.sigev_value.sival_ptr = &job;
    timer_t timer;
    timer_create(CLOCK_MONOTONIC, &event, &timer);
    for (int i = 0; i < 3; i++) {
        timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_nsec = 1000000}, NULL);
        sem_wait(&job.done);
        puts(job.text);
        free(job.text);
    }
    return timer_delete(timer);
}
