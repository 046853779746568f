// The library changes memory that it was given earlier, and a second return from `setjmp` sees
// the globals as they were at the jump.
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

static jmp_buf back;
static int attempts;

int main(void) {
    char words[] = "a b c";
    strtok(words, " ");
    words[3] = ' ';
    strtok(NULL, " ");
    printf("%d\n", words[3]);

    attempts = 0;
    setjmp(back);
    printf("%d\n", attempts);
    if (++attempts < 3) longjmp(back, 1);
}
