// atomc: -w
#include <stdio.h>

int main(void) {
    printf("%#b\n"); //~ fault %b
}
