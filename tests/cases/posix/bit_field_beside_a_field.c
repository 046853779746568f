// A bit-field and a plain field are different objects, even within one word.
#include <pthread.h>
#include <stdio.h>

volatile struct {
    unsigned char before;
    long wide : 37;
    int narrow : 3;
    unsigned short after;
} shared;
_Atomic int done;

void *flip(void *unused) {
    do {
        shared.wide = -68719476735;
        shared.narrow = -3;
    } while (!done);
    return unused;
}

int main(void) {
    pthread_t other;
    pthread_create(&other, NULL, flip, NULL);
    while (shared.narrow == 0) continue;
    for (int i = 0; i < 3000001; i++) {
        shared.before++;
        shared.after++;
    }
    done = 1;
    pthread_join(other, NULL);
    printf("%d %d %ld %d\n", shared.before, shared.after, (long)shared.wide, shared.narrow);
}
