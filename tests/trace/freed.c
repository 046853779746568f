#include <stdlib.h>

struct node {
    int value;
    struct node *next;
};

struct node *cons(int value, struct node *next) {
    struct node *node = malloc(sizeof *node);
    *node = (struct node){value, next};
    return node;
}

int main(void) {
    struct node *list = cons(1, cons(2, cons(3, NULL)));
    struct node *second = list->next;
    free(second);
    return list->next->value;
}
