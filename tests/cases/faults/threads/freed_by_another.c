#include <stdlib.h>
#include <string.h>
#include <threads.h>

static int work(void *text) {
    return strlen(text); //~ fault freed
}

static int release(void *text) {
    free(text);
    thrd_t reader;
    thrd_create(&reader, work, text);
    return thrd_join(reader, NULL);
}

int main(void) {
    thrd_t thread;
    thrd_create(&thread, release, calloc(8, 1));
    thrd_join(thread, NULL);
}
