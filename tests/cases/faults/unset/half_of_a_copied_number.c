#include <string.h>

int main(void) {
    int halves[2];
    long whole;
    halves[0] = 1;
    memcpy(&whole, halves, sizeof whole);
    return whole > 0; //~ fault whole
}
