// atomc: -w
#include <setjmp.h>

static jmp_buf buffer;

static int parse(void) { longjmp(buffer, 1); }

int main(void) {
    volatile int result;
    if (setjmp(buffer) == 0) result = parse();
    return result; //~ fault result
}
