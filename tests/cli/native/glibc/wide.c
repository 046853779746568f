// Wide and multibyte characters, in both locales that every system has.
#include "random.h"
#include <ctype.h>
#include <uchar.h>
#include <wchar.h>
#include <wctype.h>

static const wchar_t letters[] = L"aabZ1 ,\tăÎßж€—\u2003漢😀";

static wchar_t *random_wide(unsigned longest, unsigned alphabet) {
    wchar_t *text = calloc(longest + 1, sizeof *text);
    for (int i = below(longest + 1); i--;) text[i] = letters[below(alphabet)];
    return text;
}

static void at(const wchar_t *found, const wchar_t *start) { printf(" %ld", found ? found - start : -1); }
static int sign(int number) { return (number > 0) - (number < 0); }

static void classify(wint_t c) {
    static const char *classes[] = {"alnum", "alpha", "blank", "cntrl", "digit", "graph", "lower", "print",
                                    "punct", "space", "upper", "xdigit", "none"};
    for (int i = 0; i < COUNT(classes); i++) printf("%d", !iswctype(c, wctype(classes[i])));
    printf(" %d %x %x %x", !iswalpha(c), towlower(c), towupper(c), towctrans(c, wctrans("toupper")));
    printf(" %d %d %d %d\n", wctob(c), btowc(c & 255), toupper((char)c), isalpha((char)c));
}

static void strings(wchar_t *a, const wchar_t *b) {
    wchar_t both[40] = {0}, *state, *end;
    printf("%zu %zu %d", wcsspn(a, b), wcscspn(a, b), sign(wcscoll(a, b)));
    at(wcsrchr(a, b[0]), a), at(wcspbrk(a, b), a), at(wcsstr(a, b), a), at(wmemchr(a, b[0], wcslen(a)), a);
    wmemmove(wmemset(both, L'x', 3) + 1, a, wcslen(a) / 2);
    printf(" %zu", wcslen(wcsncat(both, b, 2)));
    printf(" %d", sign(wmemcmp(both + 1, a, 3)));
    printf(" %ld %g", wcstol(a, &end, 16), wcstod(a, NULL)), at(end, a);
    for (wchar_t *word = wcstok(a, b, &state); word; word = wcstok(NULL, b, &state)) at(word, a);
    putchar('\n');
}

static void convert(const wchar_t *text) {
    char bytes[80] = {0};
    wchar_t back[20] = {0};
    mbstate_t state = {0};
    const wchar_t *from = text;
    printf("%zd", wcsrtombs(bytes, &from, below(30), &state)), at(from, text);
    printf(" %zd %s %d", wcstombs(NULL, text, 0), bytes, snprintf(NULL, 0, "%5ls", text));
    if (!below(4)) bytes[below(4)] = '\xff';
    const char *rest = bytes;
    long length = mbsrtowcs(back, &rest, 1 + below(12), &state);
    printf(" %ld %ld %x", length, rest && length >= 0 ? rest - bytes : -1, back[0]);
    state = (mbstate_t){0};
    for (size_t done = 0, count; bytes[done]; done += count == -3 ? 0 : 1) {
        char16_t unit = 0;
        printf(" %zd", count = mbrtoc16(&unit, bytes + done, 1, &state));
        if (count == -1) break;
        printf(":%x:%d", unit, !mbsinit(&state));
    }
    putchar('\n');
}

static void stream(const wchar_t *text) {
    FILE *file = fopen("text", "w");
    printf("%d ", fwide(file, 0));
    printf("%d ", fwprintf(file, L"%3ls|%.2s|%c\n", text, "ăbc", 'x'));
    printf("%d ", fprintf(file, "lost"));
    fputws(text, file), fputwc(L'é', file), fclose(file);
    wchar_t line[30] = {0}, word[20] = {0};
    char narrow[80] = {0};
    file = fopen("text", "r");
    printf("%x ", ungetwc(fgetwc(file), file));
    printf("%ls", fgetws(line, 30, file));
    printf("%d ", fwscanf(file, L"%2ls%s", word, narrow));
    printf("%d %ls %s ", fwide(file, 0), word, narrow);
    printf("%d ", swscanf(line, L"%l[^|]", word));
    printf("%d ", sscanf(narrow, "%2ls", line));
    printf("%ls %ls\n", word, line);
    fclose(file);
}

int main(void) {
    for (int is_utf8 = 0; is_utf8 < 2; is_utf8++) {
        printf("%s ", setlocale(LC_ALL, is_utf8 ? "C.UTF-8" : "POSIX"));
        printf("%zu %d\n", MB_CUR_MAX, !setlocale(LC_ALL, "no such locale"));
        for (int i = 0; i < COUNT(letters); i++) classify(letters[i]);
        for (int round = 0; round < 150; round++) {
            wchar_t *a = random_wide(12, 9), *b = random_wide(3, 9);
            strings(a, b);
            convert(random_wide(8, COUNT(letters) - 1));
            if (is_utf8) stream(random_wide(8, COUNT(letters) - 1));
        }
    }
}
