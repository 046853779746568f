#ifndef PART
#define PART 0
#endif
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

struct Link { struct Link *next; };
struct Entry { int key; char name[8]; int value; struct Link link; };
struct Block { long size; char data[64]; };

struct Entry *from_value(int *value), *from_link(struct Link *link), *from_name(void *name);
int key_before(char *name);
long size_of_block(void *data);
struct Block *from_data(char *data);
void release(int *value);

#if PART != 2
int main(void) {
    struct Entry entry = {1, "a", 2, {0}}, *block = malloc(sizeof *block);
    struct Block storage = {64, ""};
    printf("%d %d\n", from_link(&entry.link)->key, from_value(&entry.value)->key);
    printf("%d %d\n", from_name(entry.name)->value, key_before(entry.name));
    printf("%ld\n", size_of_block(storage.data));
    printf("%ld\n", from_data(storage.data)->size);
    release(&block->value);
}
#endif

#if PART != 1
struct Entry *from_value(int *value) { return (struct Entry *)((char *)value - offsetof(struct Entry, value)); }
struct Entry *from_link(struct Link *link) { return (struct Entry *)((char *)link - offsetof(struct Entry, link)); }

struct Entry *from_name(void *name) {
    char *bytes = name;
    bytes -= offsetof(struct Entry, name);
    return (void *)bytes;
}

int key_before(char *name) { return *((int *)name - 1); }
long size_of_block(void *data) { return ((long *)data)[-1]; }
// This struct starts before the field, but ends in it.
struct Block *from_data(char *data) { return (struct Block *)(data - offsetof(struct Block, data)); }
void release(int *value) { free((char *)value - offsetof(struct Entry, value)); }
#endif
