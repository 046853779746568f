// Three mistakes. Two have a fix below the editor.
// Run the program to find the third.
#include <stdio.h>

int main(void)
{
    int marks[3] = {7, 9, 10}, count = 3, total = 0
    for (int i = 0; i <= count; i++)
        total += marks[i];
    printf("%d\n", totl / count);
    return 0;
}
