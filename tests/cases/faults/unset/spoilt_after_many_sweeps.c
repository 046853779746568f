// The array is wholly set for a long time, and then gets a copy of an unset element.
#include <stdlib.h>

volatile int length = 500;

int main(void) {
    int count = length;
    unsigned *numbers = calloc(count, sizeof *numbers), *spare = malloc(sizeof *spare), sum = 0;
    for (int sweep = 0; sweep < 200; sweep++) {
        if (sweep == 150) numbers[77] = *spare;
        for (int i = 0; i < count; i++)
            sum += numbers[i]; //~ fault numbers
    }
    return sum;
}
