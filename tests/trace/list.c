#include <stdio.h>
#include <stdlib.h>

typedef struct Node {
    int value;
    struct Node *next;
} Node;

Node *push(Node *head, int value) {
    Node *node = malloc(sizeof *node);
    node->value = value;
    node->next = head;
    return node;
}

Node *reverse(Node *list) {
    Node *done = NULL;
    while (list != NULL) {
        Node *rest = list->next;
        list->next = done;
        done = list;
        list = rest;
    }
    return done;
}

int main(void) {
    Node *head = NULL;
    for (int i = 1; i <= 4; i++)
        head = push(head, i * i);
    head = reverse(head);
    for (Node *p = head; p; p = p->next)
        printf("%d ", p->value);
    head = head->next;
    return 0;
}
