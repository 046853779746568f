#include <stdio.h>
#include <stdlib.h>

static int *table;

__attribute__((constructor)) static void second(void) { puts("second"), table[0] = 5; }
static void first(void) __attribute__((constructor(101)));
static void first(void) { puts("first"), table = malloc(sizeof *table); }
void __attribute__((constructor)) third(void) { printf("third %d\n", table[0]++); }

__attribute__((destructor(200))) static void last(void) { puts("last"), free(table); }
__attribute__((__destructor__)) static void later(void) { printf("later %d\n", table[0]); }
__attribute__((destructor)) static void sooner(void) { puts("sooner"); }

static void handler(void) { puts("handler"); }

int main(int count, char **words) {
    atexit(handler);
    printf("main %d %d %d\n", table[0]++, count, words[0] != NULL);
}
