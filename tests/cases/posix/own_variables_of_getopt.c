// Old programs leave out `extern`. The library must then use the program's variables.
#include <stdio.h>
#include <unistd.h>

char *optarg;
int optind, optopt, opterr = 0;

int main(void) {
    char *words[] = {"sort", "-n", "3", "-x", "file", NULL};
    for (int option; (option = getopt(5, words, "n:")) != -1;) {
        if (option == 'n') printf("n is %s\n", optarg);
        else printf("%c is unknown\n", optopt);
    }
    printf("%s is left\n", words[optind]);
}
