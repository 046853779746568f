// Reads, writes and moves at random in a file that is opened in every mode.
#include "random.h"

static void step(FILE *file, int is_writing) {
    char bytes[6000];
    int size = below(4) ? below(12) : below(sizeof bytes), number = -1;
    switch (below(4) + 4 * is_writing) {
    case 0: printf(" getc %d", number = getc(file));
        if (number != EOF && below(2)) printf(" %d", ungetc(number, file));
        break;
    case 1: printf(" gets %zu", fgets(bytes, size + 1, file) ? strlen(bytes) : 9999); break;
    case 2: printf(" read %zu", fread(bytes, 2, size / 2, file)); break;
    case 3: printf(" scan %d", fscanf(file, "%3d", &number)), printf(" %d", number); break;
    case 4: printf(" putc %d", putc("7 \n"[below(3)], file)); break;
    case 5: printf(" puts %d", fputs("12 a\n", file)); break;
    case 6: printf(" write %zu", fwrite(memset(bytes, '5', size), 1, size, file)); break;
    case 7: printf(" print %d", fprintf(file, "%d ", size)); break;
    }
    printf(" at %ld %d%d", ftell(file), feof(file), ferror(file));
}

int main(void) {
    static const char *modes[] = {"r", "r", "rb+", "r+", "w", "w+", "a", "a+", "wx", "z"};
    for (int round = 0; round < 300; round++) {
        const char *mode = PICK(modes);
        errno = 0;
        FILE *file = fopen("data", mode);
        printf("%s %d\n", mode, file ? 0 : errno);
        for (int run = 0; file && run < 3; run++) {
            for (int count = below(4), is_writing = below(2); count--;) step(file, is_writing);
            // C asks for this between reading and writing.
            long offset = (int)below(20) - 5;
            printf(" flush %d", fflush(file));
            printf(" seek %d\n", fseek(file, offset > 0 ? 0 : offset, below(3)));
            if (below(2)) clearerr(file);
            else if (below(2)) rewind(file);
        }
        if (file) fclose(file);
        if (!below(20)) printf("%d", rename("data", "old")), printf(" %d\n", remove("old"));
    }
    remove("data");

    char buffer[16] = "unchanged";
    FILE *memory = fmemopen(buffer, sizeof buffer, "w");
    fputs("new", memory);
    fclose(memory);
    freopen("input", "w", stderr);
    errno = ENOENT;
    perror(buffer);
    fflush(NULL);
    freopen("input", "r", stdin);
    printf("%s\n", fgets(buffer, sizeof buffer, stdin));
}
