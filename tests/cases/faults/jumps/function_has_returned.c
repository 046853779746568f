#include <setjmp.h>

static jmp_buf buffer;

static int prepare(void) {
    if (setjmp(buffer)) return 1;
    return 0;
}

static void fail(void) {
    longjmp(buffer, 1); //~ fault returned
}

int main(void) {
    if (prepare() == 0) fail();
}
