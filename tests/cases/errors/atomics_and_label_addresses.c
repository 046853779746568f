// atomc: check
#include <stdatomic.h>

_Atomic struct Pair { int a, b; } pair;  //~ error _Atomic
void *nowhere = &&outside;  //~ error function

void atomics(const atomic_int *fixed, _Atomic double *real, atomic_int count, long wide) {
    atomic_store(fixed, 1);  //~ error address
    atomic_fetch_add(count, 1);  //~ error address
    atomic_fetch_add(real, 1);  //~ error double
    atomic_compare_exchange_strong(&count, &wide, 1);  //~ error int
}

void labels(int number) {
    goto *&&missing;  //~ error missing
    goto *number;  //~ error label
}
