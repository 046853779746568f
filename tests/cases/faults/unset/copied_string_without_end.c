#include <stdio.h>

int main(void) {
    char name[4], copy[4];
    name[0] = 'A', name[1] = 'l';
    for (int i = 0; i < 4; i++) copy[i] = name[i];
    puts(copy); //~ fault name[i]
}
