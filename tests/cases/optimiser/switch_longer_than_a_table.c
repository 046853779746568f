// 1,024 cases, five apart, need more than one table of jumps.
#include <stdio.h>

#define CASE(n) case (n) * 5 - 700: return (n) * 7 % 1001;
#define FOUR(n) CASE(n) CASE(n + 1) CASE(n + 2) CASE(n + 3)
#define SIXTEEN(n) FOUR(n) FOUR(n + 4) FOUR(n + 8) FOUR(n + 12)
#define SIXTY_FOUR(n) SIXTEEN(n) SIXTEEN(n + 16) SIXTEEN(n + 32) SIXTEEN(n + 48)
#define MANY(n) SIXTY_FOUR(n) SIXTY_FOUR(n + 64) SIXTY_FOUR(n + 128) SIXTY_FOUR(n + 192)

int look_up(int key) {
    switch (key) { MANY(0) MANY(256) MANY(512) MANY(768) }
    return -1;
}

int main(void) {
    unsigned hash = 0;
    for (int key = -1000; key < 5000; key++) hash = hash * 31 + look_up(key);
    printf("%u\n", hash);
}
