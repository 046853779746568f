// atomc: check --error-format=short
// Stores to a copy of the variable that was meant. The functions without a marker are correct.
#include <stdlib.h>

struct Node { int value; struct Node *next; };

void swap(int a, int b) {
    int old = a;
    a = b; //~ warning W0313
    b = old;
}

void count(int total) { total++; } //~ warning W0313

void clear(struct Node node) { node.value = 0; } //~ warning W0313

void push(struct Node *head, struct Node *node) {
    node->next = head;
    head = node; //~ warning W0313
}

void append(struct Node *head, struct Node *node) {
    if (head == NULL) {
        head = node; //~ warning W0313
    } else {
        while (head->next) head = head->next;
        head->next = node;
    }
}

int fill(int *values, int count) {
    values = (int *)malloc(count * sizeof *values); //~ warning W0313
    if (!values) return 0;
    for (int i = 0; i < count; i++) values[i] = i;
    return values[0];
}

int *grown(int *values, int count) {
    values = realloc(values, count * sizeof *values);
    return values;
}

void linked(struct Node *last, struct Node *node) {
    if (!node) node = calloc(1, sizeof *node);
    last->next = node;
}

int scratch(int *room) {
    room = calloc(1, sizeof *room);
    int first = *room;
    free(room);
    return first;
}

void release(int *p) {
    free(p);
    p = NULL;
}

void digits(int n) {
    if (n < 0) n = -n;
    put_i(n % 10);
    n /= 10;
}

void count_down(int n) {
    while (n > 0) n = get_i();
}

int hidden(void) {
    int sum = 0;
    for (int i = 0; i < 3; i++) {
        int sum = get_i(); //~ warning W0314
        put_i(sum);
    }
    return sum;
}

int separate(void) {
    int n = get_i();
    if (n > 0) {
        int n = get_i();
        put_i(n);
    }
    return n;
}
