#ifndef PART
#define PART 0
#endif
#include <stddef.h>

struct Entry { int key; char name[4]; int value; };
void clear(char *text, int count);
struct Entry *owner(int *value);

#if PART != 2
int main(void) {
    struct Entry entry = {0};
    clear(owner(&entry.value)->name, 5);
}
#endif

#if PART != 1
struct Entry *owner(int *value) { return (struct Entry *)((char *)value - offsetof(struct Entry, value)); }

void clear(char *text, int count) {
    for (int i = 0; i < count; i++) text[i] = 0; //~ fault name
}
#endif
