typedef struct Token {
    int code;
    int line;
    int number; /* counted from 1 */
    struct Token *next;
} Token;

Token *iTk;        /* the cursor */
Token *consumedTk; /* the token that consume() took last, for use in actions */

/* While an alternative is in doubt, another may still succeed where it fails. */
int doubts;
Token *furthestTk;
const char *furthestMessage;

/* Reports the failure that got furthest and stops; in doubt, only remembers this one. */
void tkerr(const char *message) {
    if (!furthestTk || iTk->number > furthestTk->number || (iTk == furthestTk && !doubts)) {
        furthestTk = iTk;
        furthestMessage = message;
    }
    if (doubts) return;
    fprintf(stderr, "error in line %d, at token %d: %s\n", furthestTk->line, furthestTk->number,
            furthestMessage);
    exit(EXIT_FAILURE);
}

bool consume(int code) {
    if (iTk->code != code) return false;
    consumedTk = iTk;
    iTk = iTk->next;
    return true;
}

/* A stand-in for a lexer: at each place it takes the longest text in `spellings`. */
Token *tokenize(const char *text) {
    Token *first = NULL, **link = &first;
    int line = 1, lastLine = 1, number = 0;
    for (;;) {
        int code = *text ? TK_UNKNOWN : TK_END_OF_INPUT;
        size_t length = 0;
        for (int i = 0; spellings[i].text; i++) {
            size_t candidate = strlen(spellings[i].text);
            if (candidate > length && strncmp(text, spellings[i].text, candidate) == 0) {
                code = spellings[i].code;
                length = candidate;
            }
        }
        if (length || !isspace((unsigned char)*text)) {
            Token *token = calloc(1, sizeof(Token));
            if (!token) exit(EXIT_FAILURE);
            token->code = code;
            if (*text) lastLine = line; /* the input ends where its last token is */
            token->line = lastLine;
            token->number = ++number;
            *link = token;
            link = &token->next;
        }
        if (!*text) return first;
        if (*text == '\n') line++;
        text += length ? length : 1;
    }
}

char *readInput(void) {
    size_t length = 0, capacity = 0;
    char *text = NULL;
    for (;;) {
        int c = getchar();
        if (length == capacity) {
            capacity = 2 * capacity + 64;
            text = realloc(text, capacity);
            if (!text) exit(EXIT_FAILURE);
        }
        text[length++] = c == EOF ? '\0' : (char)c;
        if (c == EOF) return text;
    }
}
