// Arrays of pointers, variadic functions, signal handlers and imported variables.
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;
static volatile sig_atomic_t alarms;
static int *sent;

static void on_alarm(int number) { alarms += number == SIGALRM; }

static void on_value(int number, siginfo_t *cause, void *context) {
    if (number == cause->si_signo && context) sent = cause->si_value.sival_ptr;
}

static int has_variable(const char *wanted) {
    for (char **next = environ; *next; next++)
        if (!strcmp(*next, wanted)) return 1;
    return 0;
}

static int finish(pid_t child) {
    int status;
    waitpid(child, &status, WUNTRACED);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

int main(void) {
    setvbuf(stdout, NULL, _IONBF, 0);
    int ends[2];
    pipe(ends);
    pid_t child = fork();
    if (!child) {
        static char *const words[] = {"echo", "through", "a pipe", NULL};
        dup2(ends[1], STDOUT_FILENO);
        execvp(words[0], words);
    }
    char line[40];
    long size = read(ends[0], line, sizeof line);
    printf("%d %.*s", finish(child), (int)size, line);

    if (!(child = fork())) execlp("sh", "sh", "-c", "exit 3", (char *)NULL);
    printf("%d\n", finish(child));
    char *words[] = {"sh", "-c", "echo $GREETING; kill -9 $$", NULL};
    char *variables[] = {strdup("GREETING=hello"), NULL};
    posix_spawnp(&child, "sh", NULL, NULL, words, variables);
    printf("%d\n", finish(child));
    free(variables[0]);

    printf("%d", has_variable("COURSE=systems"));
    setenv("COURSE", "systems", 1);
    printf(" %d %s\n", has_variable("COURSE=systems"), getenv("COURSE"));

    struct sigaction action = {.sa_sigaction = on_value, .sa_flags = SA_SIGINFO}, old;
    sigemptyset(&action.sa_mask);
    sigaction(SIGUSR1, &action, NULL);
    int payload = 42;
    sigqueue(getpid(), SIGUSR1, (union sigval){.sival_ptr = &payload});
    sigaction(SIGUSR1, NULL, &old);
    printf("%d %d\n", *sent, old.sa_sigaction == on_value);

    sigset_t blocked, before;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGALRM);
    sigprocmask(SIG_BLOCK, &blocked, &before);
    signal(SIGALRM, on_alarm);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 100}, NULL);
    sigsuspend(&before);
    printf("%d %d\n", alarms, errno == EINTR);
    timer_t timer;
    timer_create(CLOCK_MONOTONIC, NULL, &timer);
    timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_nsec = 100000}, NULL);
    sigsuspend(&before);
    printf("%d %d %s\n", alarms, timer_delete(timer), strsignal(SIGALRM));

    struct rlimit limit;
    struct rusage usage;
    getrlimit(RLIMIT_NOFILE, &limit);
    getrusage(RUSAGE_SELF, &usage);
    printf("%d %d\n", limit.rlim_cur > 3, usage.ru_utime.tv_sec < 100);
}
