// Prints and reads numbers of every size, and sorts and draws some.
#include "random.h"

static unsigned long bits(void) {
    unsigned long high = below(1 << 30), middle = below(1 << 30), low = below(16);
    unsigned long all = high << 34 | middle << 4 | low;
    return below(3) ? all : all << below(64);
}

static const char *format_for(const char *length) {
    static const char *flags[] = {"", "", "#", "+", "012", "-9", "# 030"};
    static const char *precisions[] = {"", "", ".0", ".1", ".2", ".3", ".15", ".17", ".40"};
    static char format[20];
    const char *flag = PICK(flags), *precision = PICK(precisions);
    sprintf(format, "%%%s%s%s%c|", flag, precision, length, "feEgGaA"[below(7)]);
    return format;
}

static void print(void) {
    static const double edges[] = {0, -0.0, 0.5, 1.5, 2.5, 0.125, 9.5, 0.05, 99.995, 1e-4, 1e6, 1e22,
                                   4.9e-324, 1.7976931348623157e308, 1.0 / 0};
    union { unsigned long bits; double real; } any = {bits()};
    union { unsigned long words[2]; long double real; } wide = {{bits() | 1UL << 63}};
    wide.words[1] = below(40) ? 16383 - 70 + below(140) : 1 + below(32766);
    double small = below(2000) / 16.0, edge = PICK(edges);
    double numbers[] = {any.real, small, edge};
    for (int i = 0; i < 3; i++) {
        printf(format_for(""), numbers[i]);
        if (numbers[i] == numbers[i]) printf(format_for("L"), (long double)numbers[i]);
    }
    printf(format_for("L"), -wide.real);
    int number = below(70);
    printf("%#b %#.0o %.0d\n", number, number % 2, number % 3);
}

static void parse(const char *text) {
    char *end;
    errno = 0;
    printf("%s: %a", text, strtod(text, &end));
    printf(" %d %d", (int)(end - text), errno);
    errno = 0;
    printf(" %a", strtof(text, &end));
    printf(" %d", errno);
    printf(" %La", strtold(text, &end));

    static const char *formats[] = {"%lf%n", "%3lf%n", "%2lf%n", "%li%n", "%2lx%n", "%lu %n", "%lo%n"};
    unsigned long value = 0;
    int used = -1, count = sscanf(text, PICK(formats), &value, &used);
    printf(" %d %lx %d\n", count, value, used);
}

static int by_tens(const void *a, const void *b) {
    printf(" %d?%d", *(const short *)a, *(const short *)b);
    return *(const short *)a / 10 - *(const short *)b / 10;
}

static void sort(void) {
    short items[20], wanted = below(60);
    int count = below(20);
    for (int i = 0; i < count; i++) items[i] = below(60);
    qsort(items, count, sizeof *items, by_tens);
    short *found = bsearch(&wanted, items, count, sizeof *items, by_tens);
    for (int i = 0; i < count; i++) printf(" %d%s", items[i], items + i == found ? "!" : "");
    putchar('\n');
}

static void draw(unsigned seed) {
    srand(seed);
    srand48(seed);
    for (int i = 0; i < 40; i++) rand();
    printf("%d %a %d", rand(), drand48(), rand_r(&seed));
    printf(" %ld %ld %u\n", random(), lrand48(), seed);
}

int main(void) {
    static const char *texts[] = {"infinity", "-INFx", "infi", "nan()x", "nan(", "-nan", "na", "0x", "0x.p1",
                                  "1e99999999999999999999", "1e-400", "2.4703282292062328e-324", "1e-310",
                                  "0x1p-1074", "0x1.fffffffffffff8p1023", "9007199254740993", "-.", "0e999999"};
    printf("%d %a\n", rand(), drand48());
    for (int i = 0; i < COUNT(texts); i++) parse(texts[i]);
    for (int round = 0; round < 600; round++) {
        print();
        parse(random_text(round % 2 ? "0123456789999.e-" : "000xx1f8.p-+ ", 12));
    }
    for (int round = 0; round < 40; round++) sort(), draw(round ? bits() >> 32 : 0);
    for (int error = -1; error < 136; error++) puts(strerror(error));
}
