// atomc: check --error-format=short
// What a read leaves for the next one. The functions without a marker are correct.
#include <stdio.h>
#include <string.h>

int n;
char c, line[80];
void skip_line(void);

void letter_after_number(void) {
    scanf("%d", &n);
    printf("Letter: ");
    scanf("%c", &c); //~ warning W0601
}

void line_after_word(void) {
    if (scanf("%79s", line) != 1) return;
    puts("Your address?");
    fgets(line, sizeof line, stdin); //~ warning W0601
}

void key_after_number(void) {
    do {
        scanf("%d", &n);
        printf("Again? ");
        c = getchar(); //~ warning W0601
    } while (c == 'y');
}

void menu(void) {
    while (c != 'q') {
        printf("Choice: ");
        scanf("%c", &c); //~ warning W0601
        printf("Amount: ");
        scanf("%d", &n);
    }
}

void in_atomc(void) {
    n = get_i();
    put_s("Name: ");
    get_s(line); //~ warning W0601
}

void counted_lines(void) {
    scanf("%d", &n);
    for (int i = 0; i < n; i++) fgets(line, sizeof line, stdin); //~ warning W0601
}

void letter_with_no_prompt(void) {
    scanf("%d", &n);
    scanf("%c", &c); //~ warning W0601
    printf("%d %c\n", n, c);
}

void line_with_no_prompt(void) {
    scanf("%d", &n);
    fgets(line, sizeof line, stdin); //~ warning W0601
    puts(line);
}

void not_taken_for_an_answer(void) {
    scanf("%d", &n);
    fgets(line, sizeof line, stdin);
    fgets(line, sizeof line, stdin);
    puts(line);
    scanf("%d", &n);
    scanf("%c", &c);
    scanf("%d", &n);
    putchar(c);
    scanf("%9s", line);
    fgets(line, sizeof line, stdin);
    puts(line);
}

void looks_for_the_break(void) {
    scanf("%d", &n);
    scanf("%c", &c);
    if (c == '\n') puts("end");
}

void one_message_for_a_missing_address(void) {
    int count;
    scanf("%d", count); //~ warning address
}

void sum_on_one_line(void) {
    printf("Sum: ");
    scanf("%d", &n);
    scanf("%c", &c);
}

void skipped_in_four_ways(void) {
    int rest;
    scanf("%d", &n);
    printf("Letter: ");
    scanf(" %c", &c);
    printf("Name: ");
    scanf("%c", &c);
    scanf("%[^\n]", line);
    scanf("%d", &n);
    printf("Name: ");
    while ((rest = getchar()) != '\n' && rest != EOF) {}
    fgets(line, sizeof line, stdin);
    scanf("%d", &n);
    skip_line();
    printf("Name: ");
    fgets(line, sizeof line, stdin);
}

void on_other_paths(void) {
    if (n > 0) {
        scanf("%d", &n);
    } else {
        printf("Letter: ");
        scanf("%c", &c);
    }
}

void waits(void) {
    scanf("%d\n", &n); //~ warning W0601
    printf("%d\n", n);
}

void reads_on(void) {
    scanf("%d\n", &n);
    scanf("%d", &n);
    printf("%d\n", n);
}

int keeps_break(void) {
    char word[20];
    fgets(word, sizeof word, stdin);
    return strcmp(word, "stop") == 0; //~ warning W0601
}

int cuts_break(void) {
    char word[20], other[20];
    fgets(word, sizeof word, stdin);
    fgets(other, sizeof other, stdin);
    word[strlen(word) - 1] = '\0';
    return strcmp(word, "stop") == 0 || strcmp(other, "stop\n") == 0;
}

void once_too_often(FILE *file) {
    while (feof(file) == 0) fscanf(file, "%c", &line[n++]); //~ warning W0602
    while (!feof(file)) { //~ warning W0602
        fgets(line, sizeof line, file);
        puts(line);
    }
    while (!feof(file)) { //~ warning W0602
        int byte = fgetc(file);
        putchar(byte);
    }
}

void tested_in_time(FILE *file) {
    fgets(line, sizeof line, file);
    while (!feof(file)) {
        puts(line);
        fgets(line, sizeof line, file);
    }
    while (!feof(file)) {
        fscanf(file, "%d", &n);
        if (feof(file)) break;
        printf("%d", n);
    }
}

int ends(void) {
    int wide;
    while ((c = getchar()) != EOF) n++; //~ warning W0602
    while ((wide = getchar()) != EOF) n++;
    while ((wide = getchar() != EOF)) n++; //~ warning W0505
    while (getchar() != '\n' && !EOF) n++; //~ warning W0602
    return wide;
}

void key_with_no_prompt(void) {
    scanf("%d", &n);
    c = getchar(); //~ warning W0601
    if (c == 'y') puts("yes");
}

void key_that_is_not_stored(void) {
    scanf("%d", &n);
    printf("Again? ");
    if (getchar() == 'y') puts("yes"); //~ warning W0601
    scanf("%d", &n);
    printf("Sign: ");
    switch (getchar()) { //~ warning W0601
    case '-': n = -n;
    }
}

void marks_after_numbers(void) {
    do {
        scanf("%d", &n);
        scanf("%c", &c);
    } while (c == ',');
    scanf("%d", &n);
    c = getchar();
    if (c == '+') puts("sum");
    scanf("%d", &n);
    puts("Thanks");
    c = getchar();
    if (c != '\n') puts("There was more");
}

void reads_until_it_suits(void) {
    scanf("%d", &n);
    printf("Yes or no? ");
    do scanf("%c", &c);
    while (c != 'y' && c != 'n');
    scanf("%d", &n);
    printf("Name: ");
    do fgets(line, sizeof line, stdin);
    while (line[0] == '\n');
}

void shows_the_bad_text(void) {
    if (scanf("%d", &n) != 1) {
        printf("Not a number: ");
        fgets(line, sizeof line, stdin);
        puts(line);
    }
}

void no_room_for_the_break(void) {
    char answer[4];
    fgets(answer, sizeof answer, stdin);
    if (strcmp(answer, "yes") == 0) puts("yes");
}
