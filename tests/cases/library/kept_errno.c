// A pointer to `errno` sees what the library does later, with a wrapper or without.
#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static long parse(const char *text, int *error) {
    *error = 0;
    long number = strtol(text, NULL, 10);
    return *error ? -1 : number;
}

static void greet(int number) { printf("signal %d\n", number); }

int main(int count, char **words) {
    int *error = &errno;
    printf("%ld\n", parse("99999999999999999999", error));
    printf("%d", isnan(log(-count)) != 0);
    printf(" %d\n", *error == EDOM);
    *error = ENOENT;
    printf("%m %d\n", errno == ENOENT);
    signal(SIGINT, greet);
    raise(SIGINT);
    return !words[0];
}
