// The functions of <math.h> and <complex.h>. The last digits are left out, as they may differ.
#include "random.h"
#include <complex.h>
#include <math.h>

static const double edges[] = {0, -0.0, 1, -1, 2, -2, 0.5, -2.5, 3, 7, 1000, -1000, INFINITY, -INFINITY, NAN};

static double any(int round) { return round < COUNT(edges) ? edges[round] : ((int)below(20001) - 10000) / 997.0; }

#define SHOW(format, call) (errno = 0, printf(" " format, call), printf("/%d", errno))
#define EXACT(name, ...) \
    printf(#name " %g %g", x, y), SHOW("%a", name(__VA_ARGS__)), SHOW("%a", name##f(__VA_ARGS__)), \
    printf(" %La\n", name##l(__VA_ARGS__))
#define NEAR(name, ...) \
    printf(#name " %g %g", x, y), SHOW("%.11g", name(__VA_ARGS__)), SHOW("%.3g", name##f(__VA_ARGS__)), \
    printf(" %.15Lg\n", unsigned_nan(name##l(__VA_ARGS__)))
#define WHOLE(name) printf(#name " %g %ld %ld %ld\n", x, (long)name(x), (long)name##f(x), (long)name##l(x))
#define COMPLEX(name, ...) show_complex(#name, z, name(__VA_ARGS__), name##l(__VA_ARGS__))

static long double unsigned_nan(long double x) { return x == x ? x : NAN; }

static void show_complex(const char *name, double complex z, double complex plain, long double complex wide) {
    printf("%s %g %g: %.9f %.9f", name, creal(z), cimag(z), creal(plain), cimag(plain));
    printf(" %.12Lf %.12Lf\n", creall(wide), cimagl(wide));
}

static void real(double x, double y) {
    NEAR(acos, x), NEAR(asin, x), NEAR(atan, x), NEAR(atan2, x, y), NEAR(cos, x), NEAR(sin, x), NEAR(tan, x);
    NEAR(acosh, x), NEAR(asinh, x), NEAR(atanh, x), NEAR(cosh, x), NEAR(sinh, x), NEAR(tanh, x);
    NEAR(exp, x), NEAR(exp2, x), NEAR(expm1, x), NEAR(log, x), NEAR(log10, x), NEAR(log1p, x), NEAR(log2, x);
    NEAR(cbrt, x), NEAR(hypot, x, y), NEAR(pow, x, y), NEAR(erf, x), NEAR(erfc, x), NEAR(lgamma, x), NEAR(tgamma, x);
    EXACT(sqrt, x), EXACT(ceil, x), EXACT(floor, x), EXACT(nearbyint, x), EXACT(round, x), EXACT(trunc, x);
    EXACT(fmod, x, y), EXACT(remainder, x, y), EXACT(copysign, x, y), EXACT(fdim, x, y), EXACT(logb, x);
    EXACT(fmax, x, y), EXACT(fmin, x, y), EXACT(ldexp, x, -3), EXACT(scalbln, x, 2000);
    WHOLE(lrint), WHOLE(llround), WHOLE(ilogb);
    if (!isfinite(x) || !isfinite(y) || x == 0 || y == 0) return;
    EXACT(nextafter, x, y), EXACT(nexttoward, x, y), EXACT(fma, x, y, 0.1);
    int exponent, quotient;
    long double whole, fraction = frexpl(x, &exponent), part = modfl(x, &whole), rest = remquo(x, y, &quotient);
    printf("%La %d %La %La %La %d\n", fraction, exponent, part, whole, rest, quotient % 8);
    long double third = x / 3.0L;
    printf("%La %La %ld %d %d\n", third, third * y - x, (long)(third * 1e9), third < y, fpclassify(x * 1e-310));
}

static void imaginary(double complex z, double complex w) {
    COMPLEX(cexp, z), COMPLEX(clog, z), COMPLEX(csqrt, z), COMPLEX(cpow, z, w / 8), COMPLEX(conj, z);
    COMPLEX(csin, z), COMPLEX(ccos, z), COMPLEX(ctan, z), COMPLEX(csinh, z), COMPLEX(ccosh, z), COMPLEX(ctanh, z);
    COMPLEX(casin, z), COMPLEX(cacos, z), COMPLEX(catan, z), COMPLEX(casinh, z), COMPLEX(cacosh, z);
    COMPLEX(catanh, z), COMPLEX(cabs, z), COMPLEX(carg, z), COMPLEX(cproj, z);
    show_complex("operators", z, z / w, (long double complex)z * w / (w + 20));
}

int main(void) {
    for (int round = 0; round < 60; round++) {
        double x = any(round), y = any(round < 30 ? below(COUNT(edges)) : round);
        real(round > 45 ? x / 10 : x, y);
    }
    for (int round = 0; round < 12; round++) {
        double parts[4];
        for (int i = 0; i < 4; i++) parts[i] = any(99) / 3;
        imaginary(CMPLX(parts[0], round < 4 ? 0 : parts[1]), CMPLX(parts[2], parts[3]));
    }
    // Programs cast these to integers, so they must be exact.
    for (int power = 0; power < 19; power++)
        printf("%a %a %a %La %La\n", pow(10, power), log10(pow(10, power)), log2(1L << power), powl(11, power), log2l(1 << power));
    for (int n = 2; n < 200; n++)
        printf("%d %d %d\n", (int)pow(n * n * n, 1.0 / 3), (int)(log(n * n * n) / log(n)), (int)exp(log(n)));
    printf("%f %f %f\n", acos(-NAN), sin(-NAN), exp(-NAN));
    printf("%La %La\n", acosl(-1), sinl(acosl(-1)));
}
