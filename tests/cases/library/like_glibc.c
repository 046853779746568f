// Corners of the library that a wrapper must get right.
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

static long written_with(char *buffer, size_t size) {
    FILE *file = tmpfile();
    setvbuf(file, buffer, _IOFBF, size);
    for (int i = 0; i < 6000; i++) fputc('x', file);
    FILE *same = fdopen(fileno(file), "r");
    fseek(same, 0, SEEK_END);
    long written = ftell(same);
    fclose(file);
    return written;
}

int main(void) {
    // The precision counts bytes, so the array needs no final zero.
    wchar_t letters[2] = {L'ă', L'î'};
    setlocale(LC_ALL, "C.UTF-8");
    printf("%.4ls\n", letters);

    float number;
    sscanf("1.5s", "%as", &number);
    printf("%g\n", number);

    char text[16];
    FILE *file = tmpfile();
    fwrite("ab\0cd\n", 1, 6, file);
    rewind(file);
    if (fscanf(file, "%15[^\n]", text) == 1) printf("%c\n", text[3]);

    char few[8] = "ZZZZZZZ";
    int count = sscanf("ab", "%5c", few);
    printf("%d [%s]\n", count, few);

    // With no capacity, the pointer is not read.
    char *line;
    size_t capacity = 0;
    printf("%zd", getline(&line, &capacity, file));
    printf(" %zu\n", capacity);
    free(line);

    static char global[1 << 16];
    char local[1 << 16];
    printf("%ld", written_with(global, sizeof global));
    printf(" %ld\n", written_with(local, sizeof local));
}
