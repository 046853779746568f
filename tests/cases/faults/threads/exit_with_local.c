// The locals of a thread end with it, though `pthread_exit` never returns.
#include <pthread.h>

static void *work(void *unused) {
    int answer = 42;
    void *volatile result = &answer;
    pthread_exit(result);
}

int main(void) {
    pthread_t thread;
    void *result;
    pthread_create(&thread, NULL, work, NULL);
    pthread_join(thread, &result);
    return *(int *)result; //~ fault answer
}
