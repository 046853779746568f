// Data to compress: words, of which a few are common and most are rare, with some numbers.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned next_random(void) {
    static unsigned seed = 1;
    seed = seed * 1103515245 + 12345;
    return seed >> 8;
}

static char *make_text(int size) {
    static char words[4096][12];
    for (int word = 0; word < 4096; word++)
        for (int at = 0, length = 2 + next_random() % 9; at < length; at++)
            words[word][at] = "eeetttaaooiinnsshrdlcumwfgypbvk"[next_random() % 31];
    char *text = malloc(size + 20);
    for (int at = 0; at < size;) {
        unsigned kind = next_random() % 16, word = next_random() % (2u << next_random() % 12);
        at += kind == 0 ? sprintf(text + at, "%u.\n", word) : sprintf(text + at, "%s ", words[word]);
    }
    return text;
}
