// atomc: check
#include <stdio.h>

int main(void) {
    printf("%qd %Zu %'d %#B\n", 1LL, sizeof(int), 1000, 5);
    printf("%2$s %1$d\n", 1, "numbered");
    printf("%2$d %1$d\n", 1, "numbered"); //~ warning %2$d
    printf("%b\n"); //~ warning %b
}
