// atomc: check --error-format=short
// Comparisons and sizes that the types decide. The lines without a marker are correct.
#include <math.h>
#include <stdio.h>
#include <string.h>

int ranges(unsigned char byte, float price) {
    for (unsigned char i = 0; i <= 255; i++) put_i(i); //~ warning W0407
    for (unsigned char i = 0; i < 255; i++) put_i(i);
    for (double x = 0; x != 1; x += 0.1) put_d(x); //~ warning W0310
    for (double x = 0; x != 1; x += 0.25) put_d(x);
    if ((unsigned char)byte != byte) return 3;
    if (byte == 300) return 1; //~ warning W0407
    if (price == 0.1) return 2; //~ warning W0407
    return price == 0.5 || price == 0.1f || byte == 200;
}

int signs(const char *text) {
    int longest = -1, found = -1;
    if (strlen(text) > longest) return 1; //~ warning W0512
    if (get_i()) found = get_i();
    return found >= 0 && found < strlen(text);
}

int sizes(int *marks, char *line) {
    int own[3] = {0};
    fgets(line, sizeof(line), stdin); //~ warning W0511
    put_i(sizeof own / sizeof own[0]);
    return sizeof marks / sizeof *marks; //~ warning W0511
}

int words(char *names[], char *end) {
    char wanted[9] = "";
    if (end == wanted) return 2;
    return names[0] == wanted; //~ warning W0502
}

double whole_parts(int seconds) {
    double minutes = seconds / 60;
    puts(seconds + "ab"); //~ warning W0510
    for (seconds = seconds; seconds % 60; seconds--) {}
    return minutes + pow(2, seconds / 2) + pow(seconds, 1 / 2); //~ warning W0404
}
