// Calls the wrappers on random text, in blocks of just the right size that start out unset.
#include "random.h"
#include <strings.h>
#include <time.h>
#include <wchar.h>

char *strcasestr(const char *, const char *);

static int sign(int number) { return (number > 0) - (number < 0); }
static void at(const void *found, const char *start) { printf(" %ld", found ? (const char *)found - start : -1); }

static void search(const char *a, const char *b) {
    size_t n = below(45), size = strlen(a) + 1;
    int c = "ab\0\xe9"[below(4)];
    printf("%zu %zu %zu %zu", strlen(a), strnlen(a, n), strspn(a, b), strcspn(a, b));
    printf(" %d %d %d", sign(strcmp(a, b)), sign(strncmp(a, b, n)), sign(strcoll(a, b)));
    printf(" %d %d", sign(strcasecmp(a, b)), sign(strncasecmp(a, b, n)));
    at(strchr(a, c), a), at(strrchr(a, c), a), at(memchr(a, c, size), a);
    at(strstr(a, b), a), at(strcasestr(a, b), a), at(strpbrk(a, b), a);
    putchar('\n');
}

static void copy(const char *a, const char *b) {
    size_t n = below(45);
    char *both = malloc(strlen(a) + strlen(b) + 1), *padded = malloc(n + 1), *state;
    printf("%s ", strcat(strcpy(both, a), b));
    at(stpcpy(both, a), both);
    printf(" %s %.*s", strncat(both, b, n), (int)n, strncpy(padded, a, n));
    size_t needed = strxfrm(padded, a, n);
    printf(" %zu %s %s", needed, needed < n ? padded : "", strndup(a, n));
    for (char *word = strtok(strdup(a), b); word; word = strtok(NULL, b)) printf(" <%s>", word);
    for (char *word = strtok_r(strdup(a), b, &state); word; word = strtok_r(NULL, b, &state))
        printf(" (%s)", word);
    for (state = strdup(a); state;) printf(" [%s]", strsep(&state, b));
    putchar('\n');
}

static void numbers(const char *text) {
    char *end;
    int base = (int[]){0, 2, 10, 16, 36}[below(5)];
    errno = 0;
    printf("%ld", strtol(text, &end, base)), at(end, text);
    printf(" %llu", strtoull(text, &end, base)), at(end, text);
    printf(" %a", strtod(text, &end)), at(end, text);
    printf(" %a", strtof(text, &end)), at(end, text);
    printf(" %d", errno);
    printf(" %d %ld %a\n", atoi(text), atol(text), atof(text));
}

static void bytes(const char *start, long count) {
    for (long i = 0; i < count; i++) printf("%02x", start[i] & 255);
    putchar(' ');
}

// Each `0` of the text becomes a zero byte.
static void lines(char *text) {
    long size = strlen(text), before = 0, length;
    for (long i = 0; i < size; i++) text[i] = text[i] == '0' ? 0 : text[i];
    FILE *file = tmpfile();
    fwrite(text, 1, size, file);
    rewind(file);
    int room = 2 + below(9);
    for (char *line; fgets(line = malloc(room), room, file); before = ftell(file))
        bytes(line, ftell(file) - before + 1);
    rewind(file);
    char *line = below(2) ? NULL : malloc(3);
    size_t capacity = line ? 3 * below(2) : 7;
    while ((length = getline(&line, &capacity, file)) >= 0) bytes(line, length + 1);
    printf("%d %zu ", line != NULL, capacity);
    rewind(file);
    line = malloc(3 * room);
    bytes(line, 3 * fread(line, 3, room, file));
    printf("%d\n", feof(file));
    fclose(file);
}

// A count that is larger than the buffer is no fault while the result fits.
static void conversions(const char *text) {
    size_t length = mbstowcs(NULL, text, 0);
    if (length != (size_t)-1) {
        wchar_t *wide = malloc((length + 1) * sizeof *wide);
        char *back = malloc(strlen(text) + 1);
        printf("%zu ", mbstowcs(wide, text, 1000));
        printf("%zu ", wcstombs(back, wide, 1000));
        printf("%zu %s %.3ls ", wcslen(wide), back, wide);
    }
    char date[40];
    time_t moment = below(2000000000);
    struct tm *parts = gmtime(&moment);
    printf("%d %zu ", mblen(text, 8), strftime(date, 100, "%F %T %a %-j %Z", parts));
    printf("%s %s", date, asctime(parts));
}

int main(void) {
    setlocale(LC_ALL, "C.UTF-8");
    for (int round = 0; round < 300; round++) {
        char *a = random_text("aabA ,", 40), *b = random_text("abA ,", round % 5 ? 3 : 20);
        search(a, b);
        copy(a, b);
        numbers(random_text("00199999x.e- ", 24));
        lines(random_text("aaaab0\n", 30));
        conversions(random_text("aaa\xc4\x83", 5));
    }
}
