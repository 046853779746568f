// atomc: check --error-format=short
// Habits from other languages, and constructs that are half done.
#include <stdio.h>
#define N 10

void square(int N) {} //~ error macro

int python(void): //~ error between
    return 1;

void swap(int *a, int *b);

int main(void) {
    int a = 1, b = 2;
    char text[9] = "";
    swap(a, b); //~ error argument
    puts(text[]); //~ error index
    printf("%d %d", %a, %b); //~ error without
    scanf("%d". &a); //~ error `,`
    a > b ? puts("a"); //~ error `:`
    printf("%d", a > b ? ); //~ error `:`
    for (a < 3; a++) b++; //~ error three
    if (a = 0; a < 3; a++) b++; //~ error condition
    a > b ? return 1 : return 0; //~ error part
}
