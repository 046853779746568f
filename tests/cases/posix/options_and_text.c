// Constant tables of pointers, pointers into the arguments, and the library's own data structures.
#define _GNU_SOURCE
#include <getopt.h>
#include <iconv.h>
#include <pwd.h>
#include <regex.h>
#include <search.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static int verbose;
static const struct option options[] = {
    {"size", required_argument, NULL, 's'},
    {"verbose", no_argument, &verbose, 1},
    {0},
};

static int compare(const void *left, const void *right) { return strcmp(left, right); }

static void show(const void *node, VISIT order, int depth) {
    if (order == postorder || order == leaf) printf("%s:%d ", *(char *const *)node, depth);
}

static char *format(const char *pattern, ...) {
    va_list list;
    va_start(list, pattern);
    char *text;
    vasprintf(&text, pattern, list);
    va_end(list);
    return text;
}

int main(void) {
    char *words[] = {"tool", "input", "--size=12", "-s", "7", "--verbose", NULL};
    for (int option; (option = getopt_long(6, words, "s:", options, NULL)) != -1;)
        if (option == 's') printf("size %s\n", optarg);
    int *index = &optind;
    printf("%d %s", verbose, words[*index]);
    *index = 1;
    printf(" %d\n", optind);

    regex_t pattern;
    regmatch_t groups[3];
    regcomp(&pattern, "([a-z]+)=([0-9]+)", REG_EXTENDED);
    if (!regexec(&pattern, "; width=80", 3, groups, 0))
        printf("%d %d %zu\n", groups[1].rm_so, groups[2].rm_eo, pattern.re_nsub);
    regfree(&pattern);
    char reason[80];
    regerror(regcomp(&pattern, "(", REG_EXTENDED), &pattern, reason, sizeof reason);
    puts(reason);

    void *tree = NULL;
    for (int i = 0; i < 3; i++) tsearch(strdup(words[i]), &tree, compare);
    twalk(tree, show);
    tdestroy(tree, free);
    hcreate(8);
    hsearch((ENTRY){"key", "value"}, ENTER);
    puts(hsearch((ENTRY){"key"}, FIND)->data);

    char *text = format("%s %s %s %s %s %s %s %g", "a", "b", "c", "d", "e", "f", "g", 1.5);
    puts(text);
    free(text);

    char narrow[] = "hi", wide[8], *from = narrow, *to = wide;
    size_t left = 2, room = sizeof wide;
    iconv_t converter = iconv_open("UCS-4LE", "UTF-8");
    iconv(converter, &from, &left, &to, &room);
    printf("%d %c%c\n", (int)(to - wide), wide[0], to[-4]);
    iconv_close(converter);

    struct termios terminal = {.c_lflag = ECHO};
    cfmakeraw(&terminal);
    printf("%d %d\n", terminal.c_lflag & ECHO, tcgetattr(-1, &terminal));
    struct passwd *root = getpwuid(0);
    printf("%s %d\n", root->pw_name, root->pw_uid);
    setenv("TZ", "EET-2", 1);
    tzset();
    struct tm date;
    localtime_r(&(time_t){0}, &date);
    printf("%s %s %d\n", tzname[0], date.tm_zone, date.tm_hour);
}
