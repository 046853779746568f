#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

struct shared {
    sem_t written;
    char text[20];
    char *word;
};

static volatile sig_atomic_t signals, stop;

static void count(int number, siginfo_t *cause, void *context) {
    char name[8];
    strcpy(name, "usr1");
    signals += cause->si_signo == SIGUSR1 && strlen(name) == 4;
}

// Signals and forks arrive while this thread is inside the runtime's lock.
static void *churn(void *unused) {
    while (!stop) {
        struct shared local = {0};
        free(strdup(local.text));
    }
    return NULL;
}

int main(void) {
    struct shared *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    sem_init(&shared->written, 1, 0);
    sigaction(SIGUSR1, &(struct sigaction){.sa_sigaction = count, .sa_flags = SA_SIGINFO}, NULL);
    pthread_t thread;
    pthread_create(&thread, NULL, churn, NULL);
    int length = 0;
    for (int i = 0; i < 20; i++) {
        pthread_kill(thread, SIGUSR1);
        while (signals == i)
            usleep(100);
        if (fork() == 0) {
            strcpy(shared->text, strdup("from the child"));
            shared->word = shared->text + 9;
            sem_post(&shared->written);
            _exit(0);
        }
        sem_wait(&shared->written);
        length += strlen(shared->word);
        wait(NULL);
    }
    stop = 1;
    pthread_join(thread, NULL);
    printf("%s %d %d\n", shared->text, length, signals);
}
