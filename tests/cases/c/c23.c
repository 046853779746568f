#include <limits.h>
#include <stdarg.h>
#include <stdckdint.h>
#include <stdio.h>

struct Point { int x, y; };

constexpr int ROWS = 3;
constexpr double HALF = 0.5;
constexpr struct Point CORNER = {ROWS, ROWS + 1};
int grid[CORNER.x][CORNER.y];
static_assert(ROWS * 2 == 6);
static_assert(alignof(long) == 8, "a message is optional");

enum Small : unsigned char { LOW, HIGH = 255 };
enum Big : long;
enum Big : long { FAR = 1L << 40, FARTHER };
enum : short { MINUS = -1 };
struct Tagged { enum Small kind; enum Small : 4; };

auto scale = 2.5f;

[[nodiscard("it is the result")]] static int twice([[maybe_unused]] int unused, int n) { return 2 * n; }
[[noreturn]] void exit(int);
struct [[deprecated]] Old { int field [[deprecated]]; };

int second(...) {
    va_list list;
    va_start(list);
    va_arg(list, int);
    int value = va_arg(list, int);
    va_end(list);
    return value;
}

int classify(int n) {
    switch (n) {
    case ROWS:
        int doubled = n * 2;
        return doubled;
    case 1:
        n++;
        [[fallthrough]];
    case 2:
        if (n == 2) goto end;
    default:
    }
    {
        goto end;
    end:
    }
    return n;
}

#define KIND(x) _Generic((x), int: "int", unsigned char: "uchar", long: "long", float: "float", \
    double: "double", char *: "text", const int *: "const", int *: "pointer", default: "other")

int main(void) {
    int n = 3, zeros[4] = {}, varying[n] = {}, none = {};
    struct Point origin = {};
    printf("%d %d %d %d %d\n", zeros[3], varying[2], none, origin.y, (struct Point){}.x);

    const int fixed = 7;
    typeof(fixed) same = 8;
    typeof_unqual(fixed) changing = 9;
    typeof(int[2]) pair = {1, 2};
    typeof(twice) *function = twice;
    typeof(varying) again;
    changing++;
    printf("%s %s %zu %d %zu\n", KIND(&same), KIND(&changing), sizeof pair, function(0, 4), sizeof again);

    auto count = n + 1L;
    const auto text = "abc";
    auto copy = origin;
    static auto calls = 5;
    for (auto i = 0; i < 2; i++) copy.x += i + calls;
    printf("%s %s %s %s %d\n", KIND(count), KIND(text), KIND(scale), text, copy.x);

    constexpr unsigned MASK = (1 << ROWS) - 1;
    int masked[MASK] = {1};
    alignas(32) char aligned = 0;
    printf("%zu %zu %g %d %lu\n", sizeof grid, sizeof masked, HALF * CORNER.y, *&ROWS, (unsigned long)&aligned % 32);

    enum Small small = HIGH;
    small++;
    printf("%d %zu %zu %s %ld %d %zu\n", small, sizeof small, sizeof FAR, KIND(HIGH), FARTHER, MINUS, sizeof(struct Tagged));

    printf("%s %d\n", KIND(u8'a'), u8'a');

    int sum;
    bool overflows = ckd_add(&sum, INT_MAX, 1);
    printf("%d %d %d %d %d %d\n", overflows, sum, second(1, 2), classify(1), classify(3), classify(9));
}
