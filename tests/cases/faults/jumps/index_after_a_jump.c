#include <setjmp.h>

static jmp_buf buffer;

static void count(int *counts, int code) {
    counts[code]++; //~ fault counts
}

int main(void) {
    int counts[3] = {0};
    int code = setjmp(buffer);
    count(counts, code);
    longjmp(buffer, code + 1);
}
