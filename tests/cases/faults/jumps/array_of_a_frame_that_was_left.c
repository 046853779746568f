#include <setjmp.h>

static jmp_buf buffer;
static int *kept;

static void fail(int count) {
    int numbers[count];
    numbers[0] = 1;
    kept = numbers;
    longjmp(buffer, 1);
}

int main(void) {
    int own[get_i() + 1];
    own[0] = 0;
    if (setjmp(buffer) == 0) fail(7);
    int *pointer = own;
    if (*pointer) return 1;
    return kept[0]; //~ fault numbers
}
