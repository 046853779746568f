#include <stdio.h>

#define MAX(a, b) ({ typeof(a) one = (a); __auto_type other = (b); one > other ? one : other; })
#define TRY(call) ({ int result = (call); if (result < 0) return result; result; })

struct Point { int x, y; };

int calls;
int next(void) { return ++calls; }
void keep(int *pointer) { calls += *pointer; }

int sum_or_error(int a, int b) { return TRY(a) + TRY(b); }

const char *kind(long c) {
    switch (c) {
    case '0' ... '9': return "digit";
    case 'a' ... 'f': case 'A' ... 'F': return "hex";
    case -5000000000 ... -1: return "negative";
    case 'g': return "g";
    default: return "other";
    }
}

int table[10] = {[0 ... 9] = -1, [2 ... 4] = 7, [3] = 0};
struct Point points[] = {[1 ... 2] = {1, 2}, {3}, [0 ... 1].y = 9};
const char *names[2][3] = {[0 ... 1][1 ... 2] = "x"};
int fallback = 0 ?: 4;

int main(void) {
    int larger = MAX(next(), 0);
    printf("%d %d %g %d\n", larger, calls, MAX(1.5, MAX(1, 2)), MAX(MAX(1, 5), MAX(3, 4)));
    printf("%d %d\n", sum_or_error(1, 2), sum_or_error(1, -3));
    printf("%d\n", ({ struct Point p = {3, 4}; p.y++; p; }).y);
    printf("%d\n", 100 + ({ int total = 0; for (int i = 0; i < 5; i++) total += i; total; }));

    // Jumps out of an expression, past a local whose address is taken.
    int i = 0;
    for (;;) i = ({ int copy = i; keep(&copy); if (i == 3) break; if (i == 1) { i++; continue; } i + 1; });
    i += ({ int n = 0, kept = 1; keep(&kept); again: if (++n < 3) goto again; n; });
    ({ int room[i]; room[0] = 1; if (room[0]) goto done; });
    puts("skipped");
done:
    printf("%d %d %zu\n", i, calls, sizeof({ char c = 0; c; }));

    const char *missing = NULL;
    calls = 0;
    int first = next() ?: 50;
    printf("%d %d %s %g %d\n", first, calls, missing ?: "default", 0 * calls ?: 2.5, fallback);

    printf("%s %s %s %s %s %s\n", kind('5'), kind('F'), kind('g'), kind(-4000000000), kind(0), kind(':'));

    for (i = 0; i < 10; i++) printf("%d ", table[i]);
    for (i = 0; i < 4; i++) printf("(%d %d) ", points[i].x, points[i].y);
    char letters[8] = {[0 ... 2] = 'a' + i, 'z', [5 ... 6] = 0};
    printf("%zu %s %s %d\n", sizeof points, letters, names[1][2], !names[1][0]);
    printf("%d %d\n", __builtin_types_compatible_p(const int, typeof(i)), __builtin_types_compatible_p(long, int));
}
