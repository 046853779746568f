// `printf`, `getchar` and their kin follow an assignment to `stdout` or `stdin`.
#include <stdio.h>

static void redirect(FILE **stream, FILE *file) { *stream = file; }

int main(void) {
    FILE *terminal = stdout, *file = tmpfile();
    stdout = file;
    printf("4");
    putchar('2');
    puts("x");
    fprintf(terminal, "%ld bytes went to the file\n", ftell(stdout));
    redirect(&stdout, terminal);

    rewind(file);
    stdin = file;
    int number;
    scanf("%d", &number);
    printf("%d %c\n", number, getchar());
}
