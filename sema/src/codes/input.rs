//! Warnings about reading input: W06xx.

atomc_diagnostics::codes! {
    /// The line break that Enter sends is a character too. `%d`, `%f` and `%s` stop before it, so
    /// the next `%c` or `fgets` finds it. `fgets` stores it with the line. White space in a format
    /// skips all white space, so at the end of a format it waits for the next word.
    LEFTOVER_INPUT = "W0601" "line-break" => r#"
        #include <stdio.h>

        int main() {
            int age;
            char initial;
            scanf("%d", &age);
            printf("Initial: ");
    -       scanf("%c", &initial);
    +       scanf(" %c", &initial);
            return 0;
        }
    "#;

    /// The end of the input shows in the result of a read. `EOF` is only a number, -1, which
    /// `getchar` returns besides all 256 bytes, so its result needs an `int`. `feof` does not look
    /// ahead: it says whether a read has failed already.
    END_OF_FILE = "W0602" "end-of-file" => r#"
        #include <stdio.h>

        int main() {
            int n, sum = 0;
    -       while (!feof(stdin)) {
    -           scanf("%d", &n);
    +       while (scanf("%d", &n) == 1) {
                sum += n;
            }
            return sum;
        }
    "#;
}
