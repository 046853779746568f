#include "shapes.h"
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

struct pen { int width; };
static int length(const char *text) { return strlen(text); }
static struct label last = {"last", NULL, length}, first = {"first", &last, length};
static char *kept, *early;

int calls = 40;
const char *colours[] = {"red", "green"};
struct label *first_label = &first;
FILE *output;

// This block is made before the program's heap exists.
__attribute__((constructor)) static void begin(void) { early = strdup("1.0"); }
__attribute__((destructor)) static void end(void) { free(early); }

const char *version(void) { return early; }
char *ask(void) { return calls++, strdup("answer"); }
void keep(char *block) { kept = block; }
void drop(void) { free(kept); }
void describe(char *text, double size, const char *word) { sprintf(text, "%g %s", size, word); }
struct point moved(struct point point, struct point by) { return (struct point){point.x + by.x, point.y + by.y}; }
pen *default_pen(void) { static pen thin = {3}; return &thin; }
int pen_width(pen *pen) { return pen->width; }

void each_corner(void (*visit)(const struct point *, const char *, void *), void *data) {
    struct point corner = {1, 2};
    visit(&corner, "top left", data);
}

void print_labels(const struct label *label) {
    for (; label; label = label->next) fprintf(output, "%s %d\n", label->text, label->measure(label->text));
}

void in_thread(void *(*work)(void *)) {
    pthread_t thread;
    pthread_create(&thread, NULL, work, NULL);
    pthread_join(thread, NULL);
}

void print_made(char *(*make)(int)) {
    char *text = make(5);
    puts(text);
    free(text);
}

void print_list(const char *format, va_list list) { vprintf(format, list); }

int total_length(const char *a, const char *b, const char *c, const char *d, const char *e,
                 const char *f, const char *g, const char *h, const char *i, ...) {
    va_list list;
    va_start(list, i);
    int total = strlen(a) + strlen(i) + strlen(va_arg(list, char *));
    va_end(list);
    return total;
}
