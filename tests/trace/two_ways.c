// The names of these links do not say which of them lead back.
#include <stdlib.h>

struct link { int value; struct link *l, *r; };
struct node { int key, height; struct node *left, *right, *p; };

struct node *join(int key, struct node *left, struct node *right) {
    struct node *node = calloc(1, sizeof *node);
    *node = (struct node){key, 1, left, right};
    if (left) left->p = node;
    if (right) right->p = node;
    return node;
}

int main(void) {
    struct { struct link *head, *tail; int size; } list = {0};
    for (int i = 1; i <= 3; i++) {
        struct link *link = malloc(sizeof *link);
        *link = (struct link){i, list.tail};
        *(list.tail ? &list.tail->r : &list.head) = link;
        list.tail = link;
        list.size++;
    }
    struct node *one = join(1, NULL, NULL);
    struct node *root = join(2, one, join(3, NULL, join(4, NULL, NULL)));
    return 0;
}
