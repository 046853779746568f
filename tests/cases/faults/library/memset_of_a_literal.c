#include <string.h>

int main(void) {
    char *word = "abcdefgh";
    memset(word, 'x', 4); //~ fault word
}
