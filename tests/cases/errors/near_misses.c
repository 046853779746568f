// atomc: check --error-format=short
// Slips that throw the rest of a line or of the file into confusion. Each gets one error.
#include <stdio.h>
#define int SIZE 10 //~ error type
#define SQUARE (x) ((x) * (x)) //~ error space

int quote(int c) {
    return c == ''' || c == '"'; //~ error quotes
}

int cut(void) {
    int a; b; c = 2, d; //~ error declared
    a = b = d = SIZE;
    return a + b + c + d;
}

void not_cut(void) {
    int n = 3;
    for (k = 0; k < n; k++) putchar('*'); //~ error declared
}

int squares(int n) {
    int one = SQUARE(n);
    return one + SQUARE(2);
}

int steps(int n) {
    for (int i = 0; i < n; i++2) putchar('*'); //~ error number
    return n--1; //~ error number
}

void text(int n) {
    printf("n is " n " now"); //~ error strings
}

int length(char text[]) {
    return len(text); //~ error Python
}
