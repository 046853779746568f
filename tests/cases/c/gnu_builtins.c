#include <limits.h>
#include <stdio.h>
#include <string.h>

void *alloca(unsigned long size);

#define TRY(operation, type, a, b) do { \
        type result; \
        int overflows = __builtin_##operation##_overflow(a, b, &result); \
        printf("%d:%lld ", overflows, (long long)result); \
    } while (0)
#define ALL(type, a, b) TRY(add, type, a, b); TRY(sub, type, a, b); TRY(mul, type, a, b)

// Each block lasts until the function returns, and not only until the loop goes round.
int sum_of_copies(int count) {
    int *copies[8], total = 0;
    for (int i = 0; i < count; i++) {
        copies[i] = i % 2 ? alloca(sizeof(int)) : __builtin_alloca(100);
        *copies[i] = i;
    }
    for (int i = 0; i < count; i++)
        total += *copies[i];
    return count ? total + *copies[count - 1] : -1;
}

int sign(int n) {
    if (__builtin_expect(n >= 0, 1)) return n > 0;
    if (n < 0) return -1;
    __builtin_unreachable();
}

int main(void) {
    volatile unsigned long samples[] = {1, 12, 0x80000000, 0xf0f0f0f0f0f0f0f1, -1};
    for (int i = 0; i < 5; i++) {
        unsigned long x = samples[i];
        printf("%d %d %d %d ", __builtin_popcount(x), __builtin_popcountll(x), __builtin_parity(x), __builtin_ffs(x));
        printf("%d %d %d %d ", __builtin_clz(x), __builtin_clzl(x), __builtin_ctz(x), __builtin_ctzll(x));
        printf("%x %x %lx\n", __builtin_bswap16(x), __builtin_bswap32(x), __builtin_bswap64(x));
    }

    long edges[] = {0, -1, 100, INT_MAX, LONG_MAX, LONG_MIN};
    for (int i = 0; i < 6; i++) {
        for (int j = 1; j < 6; j += 2) {
            ALL(signed char, edges[i], edges[j]);
            ALL(int, (int)edges[i], (unsigned)edges[j]);
            ALL(long, edges[i], edges[j]);
            ALL(unsigned long, (unsigned long)edges[i], edges[j]);
            puts("");
        }
    }
    TRY(sadd, int, INT_MAX, 1);
    TRY(umull, unsigned long, -1, 2);
    TRY(usub, unsigned, 1, 2);

    char word[6];
    __builtin_memcpy(word, "hello", 6);
    __builtin_prefetch(word, 0, 3);
    __builtin_printf("\n%s %zu %zu\n", word, __builtin_strlen(word), strlen(word));
    printf("%d %d ", __builtin_constant_p(2 + 3), __builtin_constant_p(samples[0]));
    printf("%s %d\n", __builtin_choose_expr(sizeof(int) == 4, "four", 8), sign(-5));
    printf("%d %d %d\n", __builtin_isnan(0.0 / 0.0), __builtin_isinf(1e308), !!__builtin_signbit(-0.0));
    printf("%d %d %d\n", sum_of_copies(0), sum_of_copies(3), sum_of_copies(8));
    printf("%d %x %g %d\n", 1'000'000, 0xdead'beef, 1'0.2'5e1, 0b1010'0101);
}
