// A machine with states, cases that are tested as bits, and an interpreter with rare calls.
#include <stdio.h>

static int kind(long c) {
    switch (c) {
    case -3: case 0: case 9: case 10: case 60:
        return 1;
    case -2: case 1: case 2: case 59:
        return 2;
    case 1000:
        return 3;
    }
    return 0;
}

static int number(const char *text) {
    enum { START, WHOLE, POINT, FRACTION, WRONG } state = START;
    for (; *text && state != WRONG; text++) {
        int is_digit = *text >= '0' && *text <= '9';
        switch (state) {
        case START: state = is_digit ? WHOLE : WRONG; break;
        case WHOLE:
            if (*text == '.') state = POINT;
            else if (!is_digit) state = WRONG;
            break;
        case POINT:
            if (is_digit) state = FRACTION;
            else state = WRONG;
            break;
        default:
            if (!is_digit) state = WRONG;
        }
    }
    return state;
}

static double run(const unsigned char *pc) {
    static void *arms[] = {&&add, &&twice, &&half, &&show, &&again, &&stop};
    double total = 0;
    int rounds = 3;
    goto *arms[*pc++];
add: total += *pc++; goto *arms[*pc++];
twice: total *= 2; goto *arms[*pc++];
half: total *= 0.25; goto *arms[*pc++];
show: printf("%g\n", total); goto *arms[*pc++];
again: pc += --rounds ? -*pc : 1; goto *arms[*pc++];
stop: return total;
}

int main(void) {
    for (long c = -70; c < 1100; c++)
        if (kind(c) + kind(c + (1L << 32)))
            printf("%ld:%d ", c, kind(c));
    const char *texts[] = {"", "12", "1.", "1.50", "1.5x", ".5", "1x2", "1..2"};
    for (int i = 0; i < 8; i++)
        printf("%d", number(texts[i]));
    printf("\n%g\n", run((const unsigned char[]){0, 5, 1, 3, 2, 4, 6, 5}));
}
