#include <dlfcn.h>
#include <shapes.h>
#include <stdlib.h>
#include <string.h>

static int first_letter(const char *text) { return text[0]; }
static struct label global = {"global", NULL, first_letter};

static void visit(const struct point *corner, const char *name, void *data) {
    *(float *)data = corner->x + corner->y;
    printf("%s %c\n", name, name[4]);
}

static char *stars(int count) { return memset(calloc(count + 1, 1), '*', count); }

static void print(const char *format, ...) {
    va_list list;
    va_start(list, format);
    print_list(format, list);
    va_end(list);
}

int main(void) {
    char *answer = realloc(ask(), 20);
    strcat(answer, " grown");
    printf("%s %s %d %s\n", version(), answer, calls, colours[1]);
    keep(answer);
    drop();

    struct point point = moved((struct point){1, 2}, (struct point){10, 20});
    printf("%g %g %d\n", point.x, point.y, pen_width(default_pen()));
    float sum;
    each_corner(visit, &sum);
    printf("%g\n", sum);
    print_made(stars);

    char name[] = "local";
    struct label local = {name, &global, first_letter};
    output = stdout;
    print_labels(&local);
    for (struct label *label = first_label; label; label = label->next)
        fprintf(output, "%s %d\n", label->text, label->measure(name));

    print("%s %s %s %s %s %s %s %s %s %Lg\n", name, "b", "c", "d", "e", "f", "g", "h", name, 2.5L);
    printf("%d\n", total_length(name, "", "", "", "", "", "", "", name, name));
    size_t (*found)(const char *) = (size_t (*)(const char *))dlsym(dlopen(NULL, RTLD_LAZY), "strlen");
    printf("%zu\n", found(name));
}
