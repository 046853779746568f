#include <stdlib.h>
#include <string.h>

struct entry { char *word; struct entry *next; } *buckets[4];
struct student { char name[20]; int age; } class[] = {{"Ana", 22}, {"Ștefan", 19}};

int length(const char *text) {
    const char *end = text;
    while (*end)
        end++;
    return end - text;
}

int main(void) {
    const char *words[] = {"three", "of", "a", "kind", "or"};
    for (int i = 0; i < 5; i++) {
        struct entry *entry = malloc(sizeof *entry), **bucket = &buckets[strlen(words[i]) % 4];
        *entry = (struct entry){strdup(words[i]), *bucket};
        *bucket = entry;
    }
    return length(class[0].name) - 3;
}
