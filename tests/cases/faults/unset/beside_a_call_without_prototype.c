// The pointer is still in a register at the call, but it is no argument.
// atomc: -std=gnu89 -w
#include <stdlib.h>
#include <string.h>

long lrand48();

int main(void) {
    int *numbers = malloc(400);
    memset(numbers, 0, lrand48() * 0 + 8);
    lrand48();
    return numbers[50] > 0; //~ fault numbers
}
