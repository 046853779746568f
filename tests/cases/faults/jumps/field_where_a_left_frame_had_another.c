#include <setjmp.h>

#define APART __attribute__((noinline))

static jmp_buf buffer;

struct person { char name[8], town[8]; };
struct book { char title[8], author[8]; };

APART void cut(char *text, int length) {
    text[length] = '\0'; //~ fault book->title
    longjmp(buffer, 1);
}

APART void cut_name(struct person *person, int length) { cut(person->name, length); }
APART void cut_title(struct book *book, int length) { cut(book->title, length); }

/* The two locals get the same address. */
APART void new_person(int length) { struct person person; cut_name(&person, length); }
APART void new_book(int length) { struct book book; cut_title(&book, length); }

int main(int count, char **words) {
    if (!setjmp(buffer)) new_person(count);
    if (!setjmp(buffer)) new_book(count + 7);
}
