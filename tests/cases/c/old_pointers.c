// atomc: -std=gnu89 -w
#include <stdio.h>
#include <stdlib.h>

struct node { int value; };

compare(a, b) int *a, *b; { return *a - *b; }
long number(text) char *text; { return text; }

main() {
    static int numbers[] = {3, 1, 2};
    struct node *first = numbers;
    char *bytes = &numbers[1], *small = 5;
    long back = small;
    qsort(numbers, 3, sizeof(int), compare);
    printf("%d %d %ld %d\n", first->value, *bytes, back, bytes == numbers + 1);
    printf("%d %d\n", small == 5, number(bytes) == (long)bytes);
    return 0;
}
