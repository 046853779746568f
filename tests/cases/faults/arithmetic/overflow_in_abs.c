#include <limits.h>
#include <stdlib.h>

int main(void) {
    int least = INT_MIN + get_i();
    return abs(least) < 0; //~ fault overflow
}
