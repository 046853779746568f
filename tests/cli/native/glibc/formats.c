// The start of a program whose `main` is random uses of these macros. Each prints one line.
#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

static char text[8000];
static wchar_t wide[80];
static long cells[12];
static union { char bytes[320]; long align; } targets[5];

static void show(int line, int result, const void *bytes, size_t size) {
    printf("line %d gives %d:", line, result);
    for (const unsigned char *at = bytes; size--; at++)
        if (*at != '~') printf(*at >= ' ' && *at < 127 ? "%c" : "\\%o", *at);
    for (int i = 0; i < 12; i++)
        if (cells[i]) printf(" %d=%ld", i, cells[i]);
    putchar('\n');
}

static void reset(void) {
    memset(text, '~', sizeof text);
    memset(wide, '~', sizeof wide);
    memset(targets, '~', sizeof targets);
    memset(cells, 0, sizeof cells);
}

static int print_list(size_t size, const char *format, ...) {
    va_list list;
    va_start(list, format);
    int result = vsnprintf(text, size, format, list);
    va_end(list);
    return result;
}

static int scan_list(const char *input, const char *format, ...) {
    va_list list;
    va_start(list, format);
    int result = vsscanf(input, format, list);
    va_end(list);
    return result;
}

#define TARGETS targets + 0, targets + 1, targets + 2, targets + 3, targets + 4

// Also says how much of the input was read.
static int scan_file(const char *input, size_t size, const char *format) {
    FILE *file = tmpfile();
    fwrite(input, 1, size, file);
    rewind(file);
    int result = fscanf(file, format, TARGETS);
    cells[0] = ftell(file);
    fclose(file);
    return result;
}

#define SHOW(call, place) reset(), show(__LINE__, call, place, sizeof place)
#define SPRINTF(size, ...) SHOW(sprintf(text, __VA_ARGS__), text)
#define SNPRINTF(size, ...) SHOW(snprintf(text, size, __VA_ARGS__), text)
#define VSNPRINTF(size, ...) SHOW(print_list(size, __VA_ARGS__), text)
#define PRINTF(size, ...) SHOW(printf(__VA_ARGS__), text)
#define SWPRINTF(size, format, ...) SHOW(swprintf(wide, size, L"" format, __VA_ARGS__), wide)
#define SSCANF(input, format) SHOW(sscanf(input, format, TARGETS), targets)
#define VSSCANF(input, format) SHOW(scan_list(input, format, TARGETS), targets)
#define FSCANF(input, format) SHOW(scan_file(input, sizeof input - 1, format), targets)

