#include <complex.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#define SHOW(z) show(#z, z, sizeof(z))

static void show(const char *text, long double complex z, size_t size) {
    printf("%s = %.12Lg %.12Lg (%zu)\n", text, creall(z), cimagl(z), size);
}

struct Wave { char tag; float complex small; double complex large[2]; };

static double complex folded[] = {
    2, I, 1 + 2 * I, -I, (1 + 2 * I) * (3 - 4 * I), (1 + 2.0 * I) / (3 - 4 * I), CMPLX(0.5, -0.0), 1 - (2.0 + 0 * I),
};
static struct Wave wave = {'w', 0.1 + I, {1, -2.5L * I}};
static const double real = (double)(3 + I);

static float complex twice(float complex z) { return z + z; }
static long double complex mix(int a, long double complex z, double b, double complex w) { return a * z - w / b; }

static double complex total(int count, ...) {
    va_list list;
    va_start(list, count);
    double complex sum = va_arg(list, float complex);
    while (count--) sum += va_arg(list, double complex);
    sum -= va_arg(list, long double complex);
    va_end(list);
    return sum;
}

int main(void) {
    for (int i = 0; i < 8; i++) SHOW(folded[i]);
    SHOW(wave.small); SHOW(wave.large[1]); SHOW(real);
    printf("%zu %zu %zu\n", sizeof wave, _Alignof(float complex), _Alignof(long double _Complex));

    volatile double x = 1.5, y = -2;
    double complex z = x + y * I, w = CMPLX(y, 0.25), flat = x;
    float complex f = z;
    _Complex long double l = w;
    SHOW(z + w); SHOW(z - w); SHOW(z * w); SHOW(z / w); SHOW(-z); SHOW(+z);
    SHOW(f * f); SHOW(f / 2); SHOW(f / (f + 1)); SHOW(f + 1.0); SHOW(l * z); SHOW(z / l); SHOW(-l);
    SHOW(2 * z); SHOW(x / z); SHOW(x - flat); SHOW(flat - x); SHOW(-flat); SHOW(x > 1 ? 3 : z);
    printf("%d %d %d %d %d %d\n", z == w, z != w, flat == x, !z, z - z ? 1 : 2, (_Bool)(y * I));
    printf("%d %g %Lg %d\n", (int)w, (double)f, (long double)l, l == w && z);
    SHOW(z += w); SHOW(z *= I); SHOW(z /= 2); SHOW(f -= z); SHOW(l *= l);
    double scaled = x;
    scaled *= z;
    SHOW(scaled);
    SHOW(CMPLX(1e300, x * 1e300) / CMPLX(1e300, 1e300));

    printf("%d\n", isinf(cabs(CMPLX(INFINITY, NAN) * w)) != 0);
    SHOW(creal(z)); SHOW(cimag(w)); SHOW(crealf(f)); SHOW(cimagf(f));
    SHOW(twice(f)); SHOW(mix(2, l, 4, z)); SHOW(total(5, f, z, w, z, w, flat, l));
    SHOW(cabs(z)); SHOW(carg(z)); SHOW(conj(z)); SHOW(csqrt(y)); SHOW(cexp(z)); SHOW(cpow(z, w));
    SHOW(cabsf(f)); SHOW(conjf(f)); SHOW(csqrtl(l)); SHOW(cpowl(l, 2));
    struct Wave copy = wave, *pointer = &copy;
    pointer->large[0] = pointer->small * 2;
    SHOW(copy.large[0]);
    puts(_Generic(f * 1.0, double complex: "double", default: "other"));
}
