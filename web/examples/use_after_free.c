// Frees a list in the wrong order.
// Run it, and then step back from the fault.
#include <stdlib.h>

struct Node {
    int value;
    struct Node *next;
};

int main(void)
{
    struct Node *list = NULL;
    for (int value = 1; value <= 3; value++) {
        struct Node *node = malloc(sizeof *node);
        node->value = value;
        node->next = list;
        list = node;
    }
    for (struct Node *node = list; node != NULL; node = node->next)
        free(node);
    return 0;
}
