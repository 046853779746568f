// The library's structs are passed in the platform's way, also between checked functions.
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void dirty_the_stack(void) {
    char unset[2000];
    char *volatile kept = unset;
    kept[0] = 0;
}

static struct timespec later(struct timespec moment, div_t by) {
    moment.tv_sec += by.quot;
    return moment;
}

static struct tm next_year(struct tm date, ...) {
    va_list list;
    va_start(list, date);
    date.tm_year += va_arg(list, ldiv_t).rem;
    va_end(list);
    return date;
}

int main(void) {
    struct timespec (*volatile step)(struct timespec, div_t) = later;
    div_t (*volatile divide)(int, int) = div;
    dirty_the_stack();
    struct timespec moment = step((struct timespec){5, 6}, divide(7, 2));
    dirty_the_stack();
    struct tm date = next_year(*gmtime(&moment.tv_sec), ldiv(7, 3));
    printf("%d %ld %d %s\n", date.tm_sec, moment.tv_nsec, date.tm_year, date.tm_zone);
}
