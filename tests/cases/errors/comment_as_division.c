// atomc: check --error-format=short
// A `//` that is meant to divide, and comments that only look like one.
#include <stdio.h>

int half(int low, int high) {
    int middle = (low + high) // 2; //~ error divide
    return middle;
}

void stars(int n, int parts) {
    for (int i = 0; i < n // parts; i++) { //~ error divide
        putchar('*');
    }
}

void comments(int n) {
    int size = 4 // 4 items (at most) //~ error `;`
    printf("%d", size) // puts("old"); //~ error `;`
    putchar(n);
}
