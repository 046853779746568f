// The built-in functions of gcc that can be written in C. This text comes before a program that
// mentions one of them, and no macro is expanded in it.

// Other names for functions of the library.
_Noreturn void __builtin_abort(void) __asm__("abort");
_Noreturn void __builtin_trap(void) __asm__("abort");
_Noreturn void __builtin_unreachable(void) __asm__("abort");
_Noreturn void __builtin_exit(int status) __asm__("exit");
void *__builtin_malloc(unsigned long size) __asm__("malloc");
void *__builtin_calloc(unsigned long count, unsigned long size) __asm__("calloc");
void *__builtin_realloc(void *block, unsigned long size) __asm__("realloc");
void __builtin_free(void *block) __asm__("free");
void *__builtin_memcpy(void *to, const void *from, unsigned long size) __asm__("memcpy");
void *__builtin_memmove(void *to, const void *from, unsigned long size) __asm__("memmove");
void *__builtin_memset(void *to, int byte, unsigned long size) __asm__("memset");
int __builtin_memcmp(const void *one, const void *other, unsigned long size) __asm__("memcmp");
unsigned long __builtin_strlen(const char *text) __asm__("strlen");
int __builtin_strcmp(const char *one, const char *other) __asm__("strcmp");
int __builtin_strncmp(const char *one, const char *other, unsigned long size) __asm__("strncmp");
char *__builtin_strcpy(char *to, const char *from) __asm__("strcpy");
char *__builtin_strchr(const char *text, int character) __asm__("strchr");
int __builtin_printf(const char *format, ...) __asm__("printf");
int __builtin_sprintf(char *to, const char *format, ...) __asm__("sprintf");
int __builtin_snprintf(char *to, unsigned long size, const char *format, ...) __asm__("snprintf");
int __builtin_puts(const char *text) __asm__("puts");
int __builtin_putchar(int character) __asm__("putchar");
int __builtin_abs(int number) __asm__("abs");
long __builtin_labs(long number) __asm__("labs");
long long __builtin_llabs(long long number) __asm__("llabs");
double __builtin_fabs(double number) __asm__("fabs");
float __builtin_fabsf(float number) __asm__("fabsf");
double __builtin_sqrt(double number) __asm__("sqrt");
float __builtin_sqrtf(float number) __asm__("sqrtf");
double __builtin_floor(double number) __asm__("floor");
double __builtin_ceil(double number) __asm__("ceil");
double __builtin_pow(double base, double exponent) __asm__("pow");

// Hints, which atomc has no use for.
static inline void __builtin_prefetch(const volatile void *address, ...) {}
static inline void *__builtin_assume_aligned(const void *address, unsigned long alignment, ...) {
    return (void *)address;
}

static inline int __builtin_isnan(double x) { return x != x; }
static inline int __builtin_isfinite(long double x) { return x - x == 0; }
static inline int __builtin_isinf(long double x) { return x == x && x - x != 0; }
static inline int __builtin_signbit(double x) {
    return (union { double real; unsigned long bits; }){x}.bits >> 63;
}

// The bits are added up in pairs, then in fours, and then in bytes.
static inline int __builtin_popcountl(unsigned long x) {
    x -= x >> 1 & 0x5555555555555555;
    x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
    return ((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}
static inline int __builtin_popcountll(unsigned long long x) { return __builtin_popcountl(x); }
static inline int __builtin_popcount(unsigned x) { return __builtin_popcountl(x); }
static inline int __builtin_parityl(unsigned long x) { return __builtin_popcountl(x) & 1; }
static inline int __builtin_parityll(unsigned long long x) { return __builtin_parityl(x); }
static inline int __builtin_parity(unsigned x) { return __builtin_parityl(x); }

// The zeros below the lowest 1, and those above the highest. For 0 that is all the bits.
static inline int __builtin_ctzl(unsigned long x) { return __builtin_popcountl(~x & (x - 1)); }
static inline int __builtin_ctzll(unsigned long long x) { return __builtin_ctzl(x); }
static inline int __builtin_ctz(unsigned x) { return __builtin_popcountl(~x & (x - 1)); }
static inline int __builtin_clzl(unsigned long x) {
    x |= x >> 1, x |= x >> 2, x |= x >> 4, x |= x >> 8, x |= x >> 16, x |= x >> 32;
    return __builtin_popcountl(~x);
}
static inline int __builtin_clzll(unsigned long long x) { return __builtin_clzl(x); }
static inline int __builtin_clz(unsigned x) { return __builtin_clzl(x) - 32; }
static inline int __builtin_ffsl(long x) { return x ? __builtin_ctzl(x) + 1 : 0; }
static inline int __builtin_ffsll(long long x) { return __builtin_ffsl(x); }
static inline int __builtin_ffs(int x) { return __builtin_ffsl(x); }

static inline unsigned short __builtin_bswap16(unsigned short x) { return x << 8 | x >> 8; }
static inline unsigned __builtin_bswap32(unsigned x) {
    return x << 24 | (x & 0xff00) << 8 | (x >> 8 & 0xff00) | x >> 24;
}
static inline unsigned long __builtin_bswap64(unsigned long x) {
    return (unsigned long)__builtin_bswap32(x) << 32 | __builtin_bswap32(x >> 32);
}

// The checker turns __builtin_add_overflow and its like into this, and adds what the types say.
// It computes in 128 bits, as a low and a high half.
static inline _Bool __builtin_overflow(char sign, unsigned long a, _Bool a_has_sign,
                                       unsigned long b, _Bool b_has_sign,
                                       void *result, int size, _Bool has_sign) {
    unsigned long a_high = a_has_sign ? (long)a >> 63 : 0, b_high = b_has_sign ? (long)b >> 63 : 0;
    unsigned long low, high;
    if (sign == '+') {
        low = a + b;
        high = a_high + b_high + (low < a);
    } else if (sign == '-') {
        low = a - b;
        high = a_high - b_high - (a < b);
    } else {
        unsigned long a0 = (unsigned)a, a1 = a >> 32, b0 = (unsigned)b, b1 = b >> 32;
        unsigned long middle = a1 * b0 + (a0 * b0 >> 32), other = a0 * b1 + (unsigned)middle;
        low = a * b;
        high = a1 * b1 + (middle >> 32) + (other >> 32) + a_high * b + a * b_high;
    }
    if (size == 1) *(unsigned char *)result = low;
    if (size == 2) *(unsigned short *)result = low;
    if (size == 4) *(unsigned *)result = low;
    if (size == 8) *(unsigned long *)result = low;
    int spare = 64 - 8 * size;
    unsigned long kept = has_sign ? (long)(low << spare) >> spare : low << spare >> spare;
    return kept != low || high != (has_sign ? (long)kept >> 63 : 0);
}

// A function that calls alloca() or __builtin_alloca() keeps a list of its blocks, and frees them
// when it returns. Each node of the list is two pointers: to the next node, and to its block.
static inline void **__builtin_push_block(void **list, void *block) {
    void **node = __builtin_malloc(2 * sizeof *node);
    node[0] = list;
    node[1] = block;
    return node;
}
static inline void __builtin_free_blocks(void **list) {
    while (list) {
        void **next = list[0];
        __builtin_free(list[1]);
        __builtin_free(list);
        list = next;
    }
}
