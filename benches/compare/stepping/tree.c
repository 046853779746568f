#include <stdlib.h>

struct tree {
    int key;
    struct tree *left, *right;
};

struct tree *insert(struct tree *t, int key) {
    if (t == NULL) {
        t = calloc(1, sizeof *t);
        t->key = key;
    } else if (key < t->key)
        t->left = insert(t->left, key);
    else
        t->right = insert(t->right, key);
    return t;
}

int main(void) {
    struct tree *root = NULL;
    for (int i = 0; i < 10000; i++)
        root = insert(root, rand() % 100000);
    return 0;
}
