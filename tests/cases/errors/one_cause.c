// atomc: check --error-format=short
// Each mistake is named once, by its cause.
#include <stdio.h>

{} //~ error block

int larger(char a[], char b[]) {
    if (a[0] > b[0]) return a; //~ error larger
    return b;
}

int smaller(a, b) { //~ error type
    int a, b;
    return a < b ? a : b;
}

int chosen(char a[], char b[]) {
    int best;
    best = a; //~ error best
    best = b;
    return best == a;
}

int early(void) {
    enum State state = OUTSIDE; //~ error State
    return state == INSIDE;
}

enum State { OUTSIDE, INSIDE };

void statements(int a, int b) {
    scanf("%d %d", %a, %b); //~ error &
    if (a > b) a = b; else () b = a; //~ error else
    for (a = 0; b = 9; a < b; a++; b--) putchar('.'); //~ error parts
    for () putchar('.'); //~ error parts
    for (int k 0; k < 3; k++) putchar('.'); //~ error =
    if a > b: a = 0; //~ error if
    if (a != int) a = 0; //~ error type
    printf(%d, a); //~ error quotes
    scanf("%d" &a); //~ error ,
    printf("%d" % a); //~ error ,
    putchar(\n); //~ error quotes
    a = b + "ab"; //~ error store
}

void declarations(void) {
    int v = [10]; //~ error =
    int c, //~ error ,
    c = getchar();
}

int names(float x) {
    int top score = 1; //~ error space
    int 3n; //~ error digit
    top_score = x % 2; //~ error %
    top_score = x % 3;
    return n;
}

void listing(void) {
7   putchar('a'); //~ error stray
8   putchar('b');
}
