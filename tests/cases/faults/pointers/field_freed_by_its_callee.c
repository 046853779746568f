#include <stdlib.h>

struct account { int number; int history[4]; int balance; };
struct account *current;

int total(const int *history, int count) {
    if (count == 2) free(current);
    return count ? total(history, count - 1) / 2 + history[count - 1] : 0; //~ fault history
}

int main(void) {
    for (int count = 0; count < 3; count++) {
        current = calloc(1, sizeof *current);
        total(current->history, count);
    }
}
