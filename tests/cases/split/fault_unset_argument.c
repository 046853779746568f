#ifndef PART
#define PART 0
#endif
int square(int number), twice_square(int unused, int number);

#if PART != 2
int main(void) {
    int sides[3];
    sides[0] = 2;
    if (twice_square(sides[1], sides[0]) != 8) return 1;
    return twice_square(sides[0], sides[2]);
}
#endif

#if PART != 1
int square(int number) { return number * number; } //~ fault sides[2]
int twice_square(int unused, int number) { return 2 * square(number); }
#endif
