#include <unistd.h>

int main(void) {
    char name[] = "tool", option[] = "-nab", *words[] = {name, option, 0};
    getopt(2, words, "n:");
    return optarg[3]; //~ fault `option`
}
