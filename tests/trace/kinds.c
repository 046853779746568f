#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum suit { CLUBS, HEARTS };
struct point { float x, y; };
struct person { char name[16]; int age; struct point home; struct person *friend; };
struct text { int length; char letters[]; };
int counts[100000];

int twice(int n) { static int calls; calls++; return 2 * n; }
struct point origin(void) { return (struct point){0.1f, -2}; }
int *escape(void) { int local = 7, *p = &local; return p; }

int main(int argc, char **argv) {
    enum suit suit = HEARTS;
    bool flag = true;
    unsigned long big = -1;
    long double wide = 1.5;
    struct { int low : 3; unsigned high : 5; } bits = {-2, 17};
    union { int number; unsigned char bytes[4]; } both = {258};
    int (*function)(int) = twice;
    struct person ann = {"Ann", function(10)};
    ann.home = origin();
    int n = argc + 1, grid[n][n + 1], pair[2];
    grid[1][2] = 5;
    int copy = pair[0];
    counts[54321] = 9;
    int *middle = &counts[54321], *end = pair + 2, *stale = escape();
    const char *word = "word";
    int **rows = malloc(2 * sizeof *rows);
    rows[0] = calloc(3, sizeof **rows);
    rows[0] = realloc(rows[0], 4 * sizeof **rows);
    void *any = malloc(8);
    *(double *)any = 2.5;
    struct text *text = malloc(sizeof *text + 3);
    strcpy(text->letters, "hi");
    return 0;
}
