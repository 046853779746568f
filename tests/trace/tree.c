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
    int keys[] = {50, 30, 70, 20, 40, 80, 35};
    struct tree *root = NULL;
    for (int i = 0; i < 7; i++)
        root = insert(root, keys[i]);
    return 0;
}
