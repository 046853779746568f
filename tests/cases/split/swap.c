#ifndef PART
#define PART 0
#endif
#include <stdio.h>
#include <string.h>

struct Record { char letter; int value; char name[10]; };
void swap(char *a, char *b, size_t size);

#if PART != 2
int main(void) {
    struct Record a, b;
    a.letter = 1, a.value = 2, strcpy(a.name, "a");
    b.letter = 3, b.value = 4, strcpy(b.name, "b");
    swap((char *)&a, (char *)&b, sizeof a);
    printf("%d %s\n", a.value, a.name);
}
#endif

#if PART != 1
void swap(char *a, char *b, size_t size) {
    while (size--) {
        char t = *a;
        *a++ = *b;
        *b++ = t;
    }
}
#endif
