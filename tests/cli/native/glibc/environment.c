// Arithmetic, conversions and text in each direction of rounding, with the flags that they raise.
#include <fenv.h>
#include <float.h>
#include <math.h>

#include "random.h"

static double number(void) {
    static const double edges[] = {0, 1, -1, 2.5, -3.5, 4, DBL_MAX, 1e-300, 1e30, INFINITY};
    return below(4) ? ((int)below(2000) - 1000) / (1.0 + below(70)) : PICK(edges);
}

#define SHOW(type, format, flags, expression)                                  \
    do {                                                                       \
        feclearexcept(FE_ALL_EXCEPT);                                          \
        volatile type result = expression;                                     \
        int raised = fetestexcept(flags);                                      \
        printf(#expression " " format " %x\n", result, raised);                \
    } while (0)
#define EXACT(type, format, expression) SHOW(type, format, FE_ALL_EXCEPT, expression)
// ISO C leaves open whether a function raises FE_INEXACT.
#define ROUGH(expression) SHOW(int, "%d", FE_ALL_EXCEPT & ~FE_INEXACT, (expression, 0))

static void arithmetic(void) {
    volatile double x = number(), y = number();
    volatile float f = number(), g = number();
    volatile long double l = x, m = y;
    volatile long n = below(1 << 30) * 0x123456789L;
    printf("%a %a %a %a\n", x, y, f, g);
    EXACT(double, "%a", x + y);
    EXACT(double, "%a", x - y);
    EXACT(double, "%a", x * y);
    EXACT(double, "%a", x / y);
    EXACT(float, "%a", f * g);
    EXACT(float, "%a", f / g);
    EXACT(long double, "%La", l * m);
    EXACT(long double, "%La", l / m);
    EXACT(float, "%a", x);
    EXACT(double, "%a", l / 3);
    EXACT(float, "%a", n);
    EXACT(double, "%a", -n);
    EXACT(double, "%a", sqrt(x));
    EXACT(float, "%a", sqrtf(f));
    EXACT(long double, "%La", sqrtl(l));
    EXACT(double, "%a", fma(x, y, 0.1));
    EXACT(double, "%a", rint(x));
    EXACT(double, "%a", nearbyint(x));
    EXACT(long, "%ld", lrint(x));
    if (fabs(x) < 1e9) EXACT(int, "%d", x);
    printf("%.2f %.0f %.3e %g %.1a %.0f\n", x, x, x, x, x, x / 1e9);
    char *text = random_text("0123456789", 25), signed_text[40];
    sprintf(signed_text, "%c.%s", "+-"[below(2)], text);
    printf("%a %a\n", strtod(signed_text, 0), strtof(signed_text, 0));
    free(text);
}

static void functions(void) {
    volatile double x = below(2) ? (int)below(5) - 2 : below(2) ? 2000 : -2000;
    printf("%g\n", x);
    ROUGH(log(x));
    ROUGH(log1p(x));
    ROUGH(exp(x));
    ROUGH(asin(x));
    ROUGH(atanh(x));
    ROUGH(pow(x, -301));
    ROUGH(cosh(x));
    ROUGH(lgamma(x));
}

static void show_environment(void) {
    printf("%x %x\n", fegetround(), fetestexcept(FE_ALL_EXCEPT));
}

int main(void) {
    static const int directions[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (int i = 0; i < 50; i++) functions();
    for (int i = 0; i < 300; i++) {
        fesetround(PICK(directions));
        arithmetic();
    }
    fenv_t saved;
    fexcept_t flags;
    printf("%d\n", fesetround(5) != 0);
    fesetenv(FE_DFL_ENV), show_environment();
    fesetround(FE_UPWARD), feraiseexcept(FE_INVALID), show_environment();
    fegetexceptflag(&flags, FE_ALL_EXCEPT);
    feholdexcept(&saved), show_environment();
    fesetround(FE_DOWNWARD), feraiseexcept(FE_DIVBYZERO), show_environment();
    feupdateenv(&saved), show_environment();
    fesetexceptflag(&flags, FE_DIVBYZERO), show_environment();
    fegetenv(&saved), fesetenv(FE_DFL_ENV), fesetenv(&saved), show_environment();
}
