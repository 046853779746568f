// atomc: check --error-format=short
// A macro pastes text. The lines without a marker give the value that they seem to.

#define HOUR 60 * 60
#define SIZE 9 + 1
#define LAST 10 - 1
#define AREA(s) s * s
#define LARGER(a, b) (a) > (b) ? (a) : (b)
#define TWICE(v) ((v) + (v))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define EITHER(c, v) ((c) ? (v) : -(v))
#define APPLY(a, op, b) a op b * 2
#define AND &&
#define SWAP(a, b) a ^= b; b ^= a; a ^= b
#define RESET(a) a = 0;

int harmless(int n) {
    n += n * HOUR + HOUR / 2 - HOUR + -HOUR;
    n += n + SIZE + 1 + (n < SIZE);
    n += AREA(n) + AREA((n + 1)) + AREA(2 * n) + TWICE(n + 1);
    n += APPLY(n, +, 3) + (n > 1 AND n < 5);
    int m = EITHER(n > 0, n++);
    return LARGER(n, m);
}

int torn(int n) {
    n += n / HOUR; //~ warning W0513
    n += SIZE * 2; //~ warning W0513
    n += 1 + n * LAST; //~ warning W0513
    n += AREA(n + 2); //~ warning W0513
    n += LARGER(n, 3) + 1; //~ warning W0513
    return n;
}

int repeated(int n) {
    int sum = TWICE(n++); //~ warning W0513
    return sum + MAX(--n, 3); //~ warning W0513
}

int statements(int a, int b) {
    SWAP(a, b);
    if (a) RESET(a);
    if (a > b) { SWAP(a, b); }
    if (a > b) SWAP(a, b); //~ warning W0513
    return MAX(get_i(), a); //~ warning W0513
}
