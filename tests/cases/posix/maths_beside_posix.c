// The built-in <math.h> stands among the system's headers.
#include <unistd.h>
#include <math.h>
#include <complex.h>
#include <stdio.h>
#include <stdlib.h>
#include <math.h>

int main(void) {
    double_t root = sqrt(getpid() > 0 ? 2 : 3);
    printf("%.4f %.4f %.1f\n", root, M_PI, cabs(3 + 4 * I));
    printf("%d %d %d\n", isnan(NAN) != 0, fpclassify(root) == FP_NORMAL, abs(-2));
}
