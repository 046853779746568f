#include <unistd.h>

int main(void) {
    char *words[] = {"true", "now"};
    return execvp(words[0], words); //~ fault `words` has 16 bytes
}
