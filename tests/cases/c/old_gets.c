// atomc: -std=gnu89 -w
#include <stdio.h>

main() {
    char line[6];
    while (gets(line))
        printf("[%s]\n", line);
    return 0;
}
