// atomc: check --error-format=short -Wno-unused-variable
// Complex numbers and `_Thread_local` where C does not allow them.
#include <complex.h>

_Thread_local int mine;
extern int mine; //~ error only one
_Thread_local int function(void); //~ error `_Thread_local`
static _Thread_local int other;
int *nowhere = &other; //~ error constant

int main(void) {
    _Thread_local int local = 0; //~ error `static`
    double complex z = I;
    int complex whole; //~ error complex integers
    if (z < 1) //~ error complex numbers
        return z % 2; //~ error integers
}
