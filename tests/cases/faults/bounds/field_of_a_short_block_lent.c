#include <stdlib.h>
#include <string.h>

struct entry { int number; char name[12]; int more; };
volatile int size = 8;

int main(void) {
    struct entry *entry = malloc(size);
    strcpy(entry->name, "abc");
    strcpy(entry->name, "abcdef"); //~ fault name
}
