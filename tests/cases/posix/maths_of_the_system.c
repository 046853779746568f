// Only the system's <math.h> has these names.
#include <unistd.h>
#include <math.h>
#include <stdio.h>

int main(void) {
    int sign = 0;
    double logarithm = lgamma_r(-0.5, &sign);
    printf("%.4f %d %.1f\n", logarithm, sign, significand(getpid() > 0 ? 12 : 0));
}
