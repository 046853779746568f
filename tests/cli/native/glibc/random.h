// Seeded random numbers and text, which are the same with every C library.
#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned below(unsigned limit) {
    static unsigned long state = 1;
    state = state * 6364136223846793005 + 1442695040888963407;
    return (state >> 33) % limit;
}

static char *random_text(const char *alphabet, unsigned longest) {
    unsigned length = below(longest + 1);
    char *text = malloc(length + 1);
    for (unsigned i = 0; i < length; i++) text[i] = alphabet[below(strlen(alphabet))];
    text[length] = 0;
    return text;
}

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PICK(array) (array)[below(COUNT(array))]
