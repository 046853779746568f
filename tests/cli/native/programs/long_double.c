#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

#define SHOW(x) printf("%s = %La\n", #x, (long double)(x))

struct Mixed { char tag; long double value; va_list list; int last; };

static long double folded[] = {
    1, 0.1, 0.1L, -1 / 3.0L, 1e4000L * 2, 0x1.8p-16440L, ULONG_MAX, 1 - LDBL_EPSILON, -0.0L, HUGE_VALL,
};
static const double narrowed = 1 / 3.0L + 1e-17L;
static char sized[(int)2.9L];
_Static_assert(LDBL_MAX > DBL_MAX, "it is wider");

static long double factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }

static long double sum(int count, ...) {
    va_list list;
    va_start(list, count);
    long double total = 0;
    while (count--) {
        total += va_arg(list, int);
        total *= va_arg(list, long double);
    }
    va_end(list);
    return total;
}

static void say(const char *format, ...) {
    va_list list;
    va_start(list, format);
    vprintf(format, list);
    va_end(list);
}

int main(void) {
    printf("%zu %zu %zu %zu %zu %a\n", sizeof(long double), _Alignof(long double), sizeof(va_list),
           offsetof(struct Mixed, last), sizeof sized, narrowed);
    printf("%d %d %d %d\n", LDBL_MANT_DIG, LDBL_DIG, DECIMAL_DIG, LDBL_MIN_10_EXP);
    SHOW(LDBL_MAX); SHOW(LDBL_MIN); SHOW(LDBL_TRUE_MIN); SHOW(LDBL_EPSILON);
    for (size_t i = 0; i < sizeof folded / sizeof *folded; i++) SHOW(folded[i]);
    printf("%Lg %lld\n", factorial(200), (long long)powl(3, 39));

    volatile long double values[] = {0, -0.0L, 2.5, -7.75, 1 / 3.0L, 1e18L + 1, 1e-4940L, INFINITY, NAN};
    for (int i = 0; i < 9; i++) {
        long double a = values[i];
        printf("%d %d %d %d %d %d %d\n", !a, a ? 1 : 2, (_Bool)a, a && 1, fpclassify(a), !isfinite(a), !signbit(a));
        for (int j = 0; j < 9; j++) {
            long double b = values[j];
            printf("%d%d%d%d%d%d ", a == b, a != b, a < b, a <= b, a > b, a >= b);
            if (i < 7 && j > 1 && j < 7) printf("%La %La %La %La\n", a + b, a - b, a * b, a / b);
        }
        if (i < 7) printf("%La %a %a %ld\n", -a, (double)a, (float)a, (long)a);
    }

    volatile unsigned long large = ULONG_MAX - 2;
    volatile long small = LONG_MIN + 1;
    volatile unsigned char byte = 200;
    volatile float single = 0.1f;
    SHOW(large); SHOW(small); SHOW(byte); SHOW(single); SHOW((signed char)byte);
    long double x = large, zero = {0}, many[3] = {[1] = 4};
    printf("%lu %lu %u %d\n", (unsigned long)x, (unsigned long)(x / 4), (unsigned)(x / 0x1p32L), (char)(x / x));
    x = 1.5;
    SHOW(x++); SHOW(--x); SHOW(x *= 3); SHOW(x -= 0.1f); SHOW(zero + many[0] + many[1]);
    int whole = 7;
    whole *= 1.5L;
    struct Mixed one = {.value = whole}, other = one, *pointer = &other;
    pointer->value /= 3;
    SHOW(whole > 3 ? other.value : 1);

    SHOW(sum(10, 1, .1L, 2, .2L, 3, .3L, 4, .4L, 5, .5L, 6, .6L, 7, .7L, 8, .8L, 9, .9L, 10, 1.1L));
    say("%d %.25Lf %f %Le %s\n", 1, 0.1L, 0.1, x, "end");
    long double (*function)(long double) = sqrtl, part;
    int exponent;
    SHOW(function(x)); SHOW(sinl(x)); SHOW(fmal(x, x, x)); SHOW(frexpl(x, &exponent) + 0); SHOW(exponent);
    SHOW(modfl(x, &part)); SHOW(part); SHOW(nexttowardf(1, x)); SHOW(strtold("1e-4000", NULL));
    long double read[2];
    printf("%d\n", sscanf("0.1 1e400", "%Lf %Lg", read, read + 1));
    SHOW(read[0]); SHOW(read[1]);
}
