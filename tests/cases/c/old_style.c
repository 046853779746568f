// atomc: -std=gnu89 -w
static count;
double half();

main(argc, argv)
char **argv;
{
    register i;
    char *copy = malloc(strlen(argv[0]) + 1);
    for (i = 0; i < argc + 2; i++) tally(i);
    printf("%d %d %.2f %.1f\n", count, power(2, 10), half(5.0f, 'a' + 256), sqrt(16));
    finish(copy);
    exit(0);
}

void tally(n) { count += n; }

power(base, n)
int n; /* at least 0 */
{
    return n ? base * power(base, n - 1) : 1;
}

double half(x, letter)
    char letter;
    float x;
{
    return x / 2 + letter;
}

finish(text)
char *text;
{
    if (!text) return;
    free(text);
}
