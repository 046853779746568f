// atomc: check
// The suggested conversion keeps a width or a precision only where it keeps its meaning.
#include <stdio.h>

void convert(double real, long big, int whole) {
    scanf("%1f", &real); //~ warning %lf
    scanf("%3d", &big); //~ warning %3ld
    scanf("%d", real); //~ warning &real
    scanf("%s", whole); //~ warning W0501
    printf("%1d", big); //~ warning %ld
    printf("%6.2f", whole); //~ warning %6d
    printf("%d", &real); //~ warning W0501
}
