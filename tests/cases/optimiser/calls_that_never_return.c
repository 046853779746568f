// None of these functions is declared `_Noreturn`. Some never return, and some only seem not to.
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf handler;

static void throw(int depth) {
    if (depth > 0)
        throw(depth - 1);
    else
        longjmp(handler, 1);
}

static void fail(const char *format, ...) {
    va_list list;
    va_start(list, format);
    vprintf(format, list);
    va_end(list);
    throw(2);
}

// These two return only by way of each other.
static int odd(int n);
static int even(int n) { return n == 0 ? 1 : odd(n - 1); }
static int odd(int n) {
    if (n < 0)
        fail("negative\n");
    return even(n - 1);
}

static int halve(int n) {
    if (n % 2)
        fail("%d is odd\n", n);
    return n / 2;
}

// It returns only after a call that does not.
static int attempt(int n) {
    if (setjmp(handler))
        return -1;
    printf("%d\n", halve(n));
    fail("done\n");
    return 0;
}

static void leave(void) { exit(0); }

int main(void) {
    for (int n = 2; n < 5; n++)
        printf("%d %d\n", attempt(n), even(2 * n));
    leave();
    puts("not reached");
}
