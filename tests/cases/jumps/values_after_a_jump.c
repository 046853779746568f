#include <setjmp.h>
#include <stdio.h>

static jmp_buf buffer;
static int depth;

static void fail(int code) { longjmp(buffer, code); }

static void descend(int levels) {
    char name[16];
    snprintf(name, sizeof name, "level %d", levels);
    depth++;
    if (levels == 0) fail(name[0]);
    descend(levels - 1);
}

static long mix(long a, long b) {
    printf("%ld ", a ^ b);
    return a * 3 + b;
}

// More values are live than there are registers, and the first return needs none of them.
static void crowded(long seed, double scale) {
    long a = mix(seed, 1), b = mix(a, 2), c = mix(b, 3), d = mix(c, 4), e = mix(d, 5), f = mix(e, 6);
    long g = mix(f, 7), h = mix(g, 8), i = mix(h, 9), j = mix(i, 10), k = mix(j, 11), l = mix(k, 12);
    double x = scale * a, y = scale * b;
    if (setjmp(buffer)) {
        printf("\n%ld %ld %ld %ld %ld %ld %ld %ld %ld %ld %ld %ld %g %g\n", a, b, c, d, e, f, g, h, i, j, k, l, x, y);
        return;
    }
    long m = mix(7, 1), n = mix(m, 2), o = mix(n, 3), p = mix(o, 4), q = mix(p, 5), r = mix(q, 6);
    long s = mix(r, 7), t = mix(s, 8), u = mix(t, 9), v = mix(u, 10), w = mix(v, 11), z = mix(w, 12);
    printf("%ld %ld %ld %ld %ld %ld %ld %ld %ld %ld %ld %ld", m, n, o, p, q, r, s, t, u, v, w, z);
    longjmp(buffer, 1);
}

struct Pair { long first, second, third; };

static struct Pair by_value(struct Pair pair, int *status) {
    if ((*status = setjmp(buffer)) == 0) fail(0);
    pair.first += *status;
    return pair;
}

int main(void) {
    volatile int tries = 0, late;
    int code = setjmp(buffer);
    if (tries++ < 3) {
        late = 10 * tries;
        descend(tries);
    }
    printf("%d %d %d %d\n", code, tries, late, depth);

    crowded(tries, 0.5);

    int status;
    struct Pair pair = by_value((struct Pair){1, 2, 3}, &status);
    printf("%d %ld %ld\n", status, pair.first, pair.third);

    for (volatile int round = 0; round < 3; round++) {
        switch (setjmp(buffer)) {
        case 0: fail(round + 1);
        case 1: printf("one "); break;
        default: printf("more ");
        }
    }
    puts("");
}
