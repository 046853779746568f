#include <stdarg.h>
#include <stdio.h>

struct point { float x, y; };
struct label { const char *text; struct label *next; int (*measure)(const char *); };
typedef struct pen pen;

extern int calls;
extern const char *colours[];
extern struct label *first_label;
extern FILE *output;

const char *version(void);
char *ask(void);
void keep(char *block);
void drop(void);
void describe(char *text, double size, const char *word);
struct point moved(struct point point, struct point by);
pen *default_pen(void);
int pen_width(pen *pen);
void each_corner(void (*visit)(const struct point *, const char *, void *), void *data);
void print_labels(const struct label *labels);
void in_thread(void *(*work)(void *));
void print_made(char *(*make)(int));
void print_list(const char *format, va_list list);
int total_length(const char *a, const char *b, const char *c, const char *d, const char *e,
                 const char *f, const char *g, const char *h, const char *i, ...);
