#include <stdlib.h>

int numbers[800];

int main(void) {
    int n = 800;
    for (int i = 0; i < n; i++)
        numbers[i] = rand() % 10000;
    for (int i = 0; i < n; i++)
        for (int j = 0; j + 1 < n - i; j++)
            if (numbers[j] > numbers[j + 1]) {
                int larger = numbers[j];
                numbers[j] = numbers[j + 1];
                numbers[j + 1] = larger;
            }
    return 0;
}
