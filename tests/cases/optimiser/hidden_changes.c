// atomc: -fwrapv -w
// Memory that changes behind a call, and counters that wrap.
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int compared, *kept, table[40];
static volatile int opaque;

static int compare(const void *a, const void *b) { return compared++, memcmp(a, b, 1); }
static void keep(int *pointer) { kept = pointer; }
static void bump(void) { ++*kept; }
static int *counter(void) { static int count; return count++, &count; }

static void set_all(int count, ...) {
    va_list list;
    va_start(list, count);
    while (count) *va_arg(list, int *) = count--;
    va_end(list);
}

static void calls(void) {
    char letters[] = "cab", words[] = "one two", digits[] = "12x", *end;
    compared = 0;
    qsort(letters, 3, 1, compare);
    printf("%c %d\n", letters[0], compared > 0);

    int lent = 1, other = 1, *count = counter();
    keep(&lent);
    for (int i = 0; i < 3; i++) other += lent + *count, bump(), counter();
    printf("%d %d%n", lent, other, &other);
    printf(" %d\n", other);
    set_all(2, &lent, &other);
    printf("%d %d\n", lent, other);

    strtok(words, "t");
    words[5] = ' ';
    strtok(NULL, " w");
    printf("%d %d\n", words[4], (int)strlen(words));
    strtol(digits, &end, 10);
    digits[2] = 'y';
    *end = 'z';
    printf("%c\n", digits[2]);

    errno = 0;
    double root = sqrt(opaque - 1);
    printf("%d %d\n", errno == EDOM, root != root);

    int turns = 0;
    strcpy(words, "abcdef");
    for (size_t i = 0; i < strlen(words); i++, turns++)
        if (i == 1) sprintf(words, "%d", 123);
    printf("%d\n", turns);

    int *grown = NULL;
    for (int size = 1; size < 40; size++) {
        grown = realloc(grown, size * size * sizeof *grown);
        grown[size - 1] = size > 1 ? grown[size - 2] + grown[0] : 3;
    }
    printf("%d\n", grown[38]);
    free(grown);
}

static void shift(int *to, int *from, int count) {
    for (int i = 0; i < count; i++) to[i] = from[i] + 1;
}

static unsigned loops(int zero) {
    unsigned hash = 0;
    for (int gap = 0; gap < 6; gap++) shift(table + gap, table + 3, 30 + zero);
    for (int i = 0; i < 40; i++) hash = hash * 31 + table[i];
    for (int i = INT_MAX - 3 + zero; i > 0; i++) hash += table[INT_MAX - i];
    for (int i = INT_MAX - 3, k = 0; k < 8 + zero; i++, k++) hash += table[i - (INT_MAX - 9 + zero)];
    for (unsigned char c = 250; c != 4; c++) hash += c;
    for (unsigned u = 3; u < 4; u--) hash += table[u];
    for (unsigned u = UINT_MAX - 2; u > 5; u++) hash += u >> 30;

    int i = 5;
    if (!zero) goto inside;
    for (i = 1; i < 20; i++) {
        table[i] = table[i - 1] + 1;
    inside:
        hash += table[i];
    }
    for (int size = 1; size < 9 + zero; size++) {
        int sums[size];
        sums[0] = size;
        for (int k = 1; k < size; k++) sums[k] = sums[k - 1] + k;
        hash += sums[size - 1];
    }
    return hash;
}

int main(void) {
    for (int round = 0; round < 2; round++) {
        calls();
        printf("%u\n", loops(opaque));
    }
}
