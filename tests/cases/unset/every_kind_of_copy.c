// Unset values are copied in every way, and only the set ones are used.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct Item { bool used; char letter; int number; double weight; struct Item *next; unsigned low : 3, high : 5; };

int global[8], last;
struct Item saved;

static int get(const int *values, int i) { return values[i]; }
static void put(int *values, int i, int value) { values[i] = value; }
static void fetch(const int *values, int i, int *out) { *out = values[i]; }
static double half_if(bool wanted, double number) { return wanted ? number / 2 : 0; }
static int pass_down(int depth, int value) { return depth ? pass_down(depth - 1, value) : value; }
static int (*getter)(const int *, int) = get;

static void copy_fields(struct Item *to, const struct Item *from) {
    to->used = from->used;
    to->letter = from->letter;
    to->number = from->number;
    to->weight = from->weight;
    to->next = from->next;
    to->low = from->low;
    to->high = from->high;
}

int main(void) {
    int a[8], b[8] = {0}, c[8];
    long wide[8];
    double real[8];
    char small[8];
    a[0] = 7, a[5] = 9;

    for (int i = 0; i < 8; i++) {
        int t = a[i], u;
        u = t;
        b[i] = c[i] = u;
        wide[i] = a[i];
        real[i] = wide[i];
        small[i] = (char)real[i];
    }
    printf("%d %d %ld %g %d\n", b[0], c[5], wide[5], real[0], small[5]);

    for (int i = 0; i < 8; i++) put(b, 7 - i, get(a, i));
    for (int i = 0; i < 8; i++) c[i] = pass_down(i, getter(b, i));
    printf("%d %d %g\n", c[7], c[2], half_if(false, real[3]));

    for (int i = 0; i < 8; i++) {
        int out;
        fetch(a, i, &out);
        last = i % 2 ? out : b[i];
        global[i] = last;
    }
    memcpy(c, global, sizeof c);
    printf("%d %d\n", global[5], c[2]);
    for (int i = 0; i < 8; i++) global[i] = i;
    int *through = global;
    printf("%d\n", through[3] + global[4]);

    struct Item *item = malloc(sizeof *item), copy;
    item->number = 4;
    item->high = 17;
    copy_fields(&copy, item);
    struct Item listed = {copy.used, copy.letter, copy.number, .high = copy.high};
    saved = listed;
    printf("%d %d\n", saved.number, saved.high);
    free(item);
}
