#ifndef PART
#define PART 0
#endif
// atomc: -w
int sign(int number);

#if PART != 2
int main(void) {
    int (*function)(int) = sign;
    return function(1) + function(0); //~ fault function
}
#endif

#if PART != 1
int sign(int number) {
    if (number > 0) return 1;
}
#endif
