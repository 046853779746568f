#include <stddef.h>

struct link { struct link *next; };
struct item { long key; struct link link; };
struct item *volatile first;

int main(void) {
    struct link head = {&head};
    first = (struct item *)((char *)&head - offsetof(struct item, link));
    struct item *item = first;
    head.next = item->link.next;
    return item->key; //~ fault item
}
