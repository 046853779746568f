#include <stdio.h>
#include <unistd.h>

int main(void) {
    int ends[2];
    char line[10];
    pipe(ends);
    write(ends[1], "abc", 3);
    read(ends[0], line, sizeof line);
    puts(line); //~ fault byte 3 of `line`
}
