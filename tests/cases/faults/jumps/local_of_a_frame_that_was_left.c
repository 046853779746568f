#include <setjmp.h>
#include <stdio.h>

static jmp_buf buffer;
static char *message;

static void fail(int code) {
    char text[20];
    sprintf(text, "error %d", code);
    message = text;
    longjmp(buffer, 1);
}

int main(void) {
    if (setjmp(buffer) == 0) fail(7);
    return message[0]; //~ fault text
}
