#include <stdio.h>
#include <readline/history.h>
#include <readline/readline.h>
#include <stdlib.h>
#include <string.h>

static char *next_word(const char *start, int state) {
    return !state && !strncmp("hello", start, strlen(start)) ? strdup("hello") : NULL;
}

static char **complete(const char *text, int start, int end) {
    return rl_completion_matches(text, next_word);
}

int main(void) {
    rl_readline_name = "test";
    rl_attempted_completion_function = complete;
    for (char *line; (line = readline("> ")); free(line)) {
        add_history(line);
        printf("[%s]\n", strtok(line, " "));
    }
    for (HIST_ENTRY **entry = history_list(); *entry; entry++) printf("<%s>\n", (*entry)->line);
    printf("done %c\n", rl_library_version[1]);
}
