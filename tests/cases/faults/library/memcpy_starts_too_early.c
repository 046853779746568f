#include <stdlib.h>
#include <string.h>

static unsigned word_at(const char *place) {
    unsigned word;
    memcpy(&word, place, sizeof word); //~ fault place
    return word;
}

int main(void) {
    char *bytes = calloc(8, 1);
    unsigned sum = 0;
    for (int i = 4; i > -3; i--) sum += word_at(bytes + i);
    return sum;
}
