#include <stdio.h>

int main(void) {
    int marks[4], sorted[4];
    marks[0] = marks[1] = marks[3] = 5;
    for (int i = 0; i < 4; i++) sorted[i] = marks[i];
    for (int i = 0; i < 4; i++) printf("%d\n", sorted[i]); //~ fault marks
}
