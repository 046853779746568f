// atomc: -std=gnu89 -w
#include <stdio.h>

main() {
    char line[5];
    gets(line); //~ fault line
    return 0;
}
