#include <stdio.h>

int *volatile kept;

int main(int count, char **words) {
    int *pointer;
    {
        int number = 1;
        pointer = &number;
        if (count > 5) puts("many");
    }
    if (count < 5) kept = pointer;
    return *kept; //~ fault number
}
