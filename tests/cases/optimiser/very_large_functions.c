// Functions so large that the optimiser keeps some of their values in memory.
#include <stdio.h>
#include <stdlib.h>

#define TEN(f, n) f(n##0) f(n##1) f(n##2) f(n##3) f(n##4) f(n##5) f(n##6) f(n##7) f(n##8) f(n##9)
#define HUNDRED(f, n) TEN(f, n##0) TEN(f, n##1) TEN(f, n##2) TEN(f, n##3) TEN(f, n##4) \
    TEN(f, n##5) TEN(f, n##6) TEN(f, n##7) TEN(f, n##8) TEN(f, n##9)
#define MANY(f) HUNDRED(f, 1) HUNDRED(f, 2) HUNDRED(f, 3) HUNDRED(f, 4) HUNDRED(f, 5) \
    HUNDRED(f, 6) HUNDRED(f, 7)

static unsigned seed = 1;
static unsigned next(void) { return (seed = seed * 69069 + 1) >> 12; }

#define MAKE(n) unsigned *p##n = malloc(4); *p##n = next(); double d##n = next();
#define SPEND(n) sum = sum * 3 + *p##n + (unsigned)d##n; free(p##n);
static unsigned many_values(unsigned sum) {
    HUNDRED(MAKE, 1)
    HUNDRED(SPEND, 1)
    return sum;
}

#define DECLARE(n) unsigned v##n = n;
#define CASE(n) case n: v##n += sum++; break;
#define ADD(n) sum = sum * 3 + v##n;
static unsigned many_variables_and_edges(unsigned sum) {
    MANY(DECLARE)
    for (int i = 0; i < 2000; i++)
        switch (next() % 900) { MANY(CASE) }
    MANY(ADD)
    return sum;
}

#define BACK(n) label##n: sum = sum * 3 + n; if (next() % 400 == 0) goto label100;
#define AGAIN(n) if (sum++ % 7 == 0 && fuel-- > 0) goto label##n;
static unsigned many_jumps_back(unsigned sum) {
    int fuel = 50;
    HUNDRED(BACK, 1) HUNDRED(BACK, 2)
    HUNDRED(AGAIN, 2) HUNDRED(AGAIN, 1)
    return sum;
}

int main(void) {
    printf("%u\n", many_values(next()));
    printf("%u\n", many_variables_and_edges(next()));
    printf("%u\n", many_jumps_back(next()));
}
