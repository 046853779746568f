// Pointers to fields that a callee returns, or leads back to their struct, stay good.
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct entry { int number; char name[12]; int last; };

int number_of(const char *name, int depth) {
    if (depth > 0) return number_of(name, depth - 1) * 2 % 1000;
    return ((const struct entry *)(name - offsetof(struct entry, name)))->number;
}

int main(void) {
    struct entry *entries = calloc(3, sizeof *entries);
    char *ends[3], *names[3];
    for (int i = 0; i < 3; i++) {
        entries[i].number = i + 5;
        names[i] = strcpy(entries[i].name, i ? "12ab" : "7xyz");
        strtol(entries[i].name, &ends[i], 10);
    }
    for (int i = 0; i < 3; i++)
        printf("%s %s %d %zu\n", names[i], ends[i], number_of(entries[i].name, i), strlen(entries[i].name));
}
