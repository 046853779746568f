// atomc: check --error-format=short
// One warning names the cause, and what follows from it gets none. Functions without a marker are correct.
#include <stdio.h>

void comparison_for_start(void) {
    int i;
    for (i == 0; i < 3; i++) putchar('*'); //~ warning comparison
}

void idle_parts(int n) {
    int i = 1;
    for (i; i < n; i++) putchar('*'); //~ warning first
    for (i = 1; i < n; i * 10) putchar('*'); //~ warning thrown
}

void no_braces(int n) {
    while (n < 3) //~ warning controls
        putchar('*');
        n++;
}

void commas(int a, int b) {
    if (a == 1, b == 2) puts("both"); //~ warning join
    while (a = 1, a < b, a++) puts("loop"); //~ warning join
    while (scanf("%d", &a), a > 0) puts("more");
}

void else_with_test(int n) {
    if (n > 0) puts("more");
    else (n <= 0); //~ warning condition
}

void quotes(void) {
    int a, b, c;
    scanf("%d", "%d", a, b); //~ warning one
    scanf("%d, &c"); //~ warning inside
    printf("%d\n", "%d\n", a + b, c); //~ warning one
    printf("%s %d", "%d", a);
}

void precision(void) {
    float real = 0;
    scanf("%.2f", &real); //~ warning precision
}

void word_in_a_character(void) {
    char answer = 'yes'; //~ warning fit
    putchar(answer);
}

void end_of_lines(char line[]) {
    while (fgets(line, 9, stdin) != EOF) puts(line); //~ warning pointer
}

void rounding(void) {
    double a = 0.1, b = 0.2, sum = a + b;
    if (0.1 + 0.2 == 0.3) puts("equal"); //~ warning rounding
    if (sum != 0.3) puts("different"); //~ warning rounding
}

void no_rounding(double given) {
    double half = 0.5, changed = 0.1;
    if (half + 0.25 == 0.75 || given + 0.2 == 0.3 || half == 0.7) puts("equal");
    for (int i = 0; i < 2; i++) {
        if (changed + 0.2 == 0.3) puts("equal");
        changed = given;
    }
}

void plural(int n) {
    printf("file%s", "s" + (n == 1));
}
