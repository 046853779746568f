// Guess the number. Type each guess in the console.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(void)
{
    srand(time(NULL));
    int secret = 1 + rand() % 100, guess;
    printf("Guess my number, from 1 to 100: ");
    for (int tries = 1; scanf("%d", &guess) == 1; tries++) {
        if (guess == secret) {
            printf("Yes! That was try number %d.\n", tries);
            break;
        }
        printf("Too %s. Again: ", guess < secret ? "small" : "large");
    }
    return 0;
}
