// try and catch, as an interpreter writes them. The throws use more records than the pool has.
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct Handler { struct Handler *outer; jmp_buf buffer; volatile int status; };
static struct Handler *current;

static void throw(int status) {
    current->status = status;
    longjmp(current->buffer, 1);
}

static int protect(void (*body)(int), int argument) {
    struct Handler handler;
    handler.outer = current, handler.status = 0;
    current = &handler;
    if (setjmp(handler.buffer) == 0) {
        char note[8];
        strcpy(note, "try");
        body(argument + (note[0] != 't'));
    }
    current = handler.outer;
    return handler.status;
}

static void with_array(int length) {
    char text[length];
    memset(text, 7, 16);
    throw(text[3]);
}

static int refuse(const void *a, const void *b) {
    throw(*(const int *)a + *(const int *)b);
    return 0;
}

static void sort(int first) {
    int numbers[2] = {first, 2};
    qsort(numbers, 2, sizeof *numbers, refuse);
}

static void rethrow(int levels) {
    int kept[2] = {levels, 1}, *pointer = kept;
    int status = levels ? protect(rethrow, levels - 1) : protect(with_array, 16);
    throw(status + pointer[0] * pointer[1]);
}

int main(void) {
    long total = 0;
    for (int i = 0; i < 20000; i++) total += protect(rethrow, 3);
    printf("%ld %d %d\n", total, protect(sort, 40), protect(sort, 1));
}
