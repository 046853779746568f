//! Warnings about expressions and library calls: W04xx and W05xx.

atomc_diagnostics::codes! {
    /// `=` stores and `==` compares. An assignment has a value too, so `if (pin = 1234)` is legal:
    /// it overwrites `pin`, and is always true.
    ASSIGNMENT_IN_CONDITION = "W0401" "assignment-in-condition" => r#"
        int main() {
            int pin;
            pin = get_i();
    -       if (pin = 1234)
    +       if (pin == 1234)
                put_s("welcome");
            return 0;
        }
    "#;

    /// `1 <= m <= 12` is read as `(1 <= m) <= 12`. The first comparison gives 0 or 1, and both are
    /// below 12. A range needs two comparisons and `&&`.
    CHAINED_COMPARISON = "W0402" "chained-comparison" => r#"
        int main() {
            int month;
            month = get_i();
    -       if (1 <= month <= 12)
    +       if (1 <= month && month <= 12)
                put_s("valid");
            return 0;
        }
    "#;

    /// An expression such as `n + 1` computes a new value and leaves `n` as it was. A statement
    /// matters only if it assigns, or calls something.
    NO_EFFECT = "W0403" "no-effect" => "
        int main() {
            int n;
            n = get_i();
    -       n + 1;
    +       n = n + 1;
            put_i(n);
            return 0;
        }
    ";

    /// `/` looks only at its two operands. If both are integers, so is the result: `7 / 2` is 3,
    /// and storing it in a `double` afterwards does not bring the half back.
    INTEGER_DIVISION = "W0404" "integer-division" => "
        int main() {
            double mean;
    -       mean = (get_i() + get_i()) / 2;
    +       mean = (get_i() + get_i()) / 2.0;
            put_d(mean);
            return 0;
        }
    ";

    /// Indices start at 0, so the last element of `int v[10]` is `v[9]`.
    INDEX_OUT_OF_RANGE = "W0405" "array-bounds" => "
        int marks[10];

        int main() {
    -       marks[10] = 7;
    +       marks[9] = 7;
            return 0;
        }
    ";

    /// Dividing an integer by zero has no result, and stops the program. A divisor such as `1 / 2`
    /// is zero too, since it is an integer.
    DIVISION_BY_ZERO = "W0406" "division-by-zero" => "
        int main() {
    -       put_i(get_i() / (1 / 2));
    +       put_i(get_i() * 2);
            return 0;
        }
    ";

    /// Each side of `&&` and `||` is a whole condition. In `c == 'y' || 'Y'` the right side is just
    /// a character, which is not zero and so is true. Likewise every number passes
    /// `n != 1 || n != 2`.
    CONSTANT_CONDITION = "W0407" "constant-condition" => r#"
        int main() {
            char c;
            c = get_c();
    -       if (c == 'y' || 'Y')
    +       if (c == 'y' || c == 'Y')
                put_s("yes");
            return 0;
        }
    "#;

    /// AtomC allows a real number as an index, a cast to an array type, and a struct without
    /// fields. C does not, so other compilers may refuse the program.
    ATOMC_ONLY = "W0408" "atomc-only" => "
        int marks[3];

        int main() {
    -       put_i(marks[1.5]);
    +       put_i(marks[1]);
            return 0;
        }
    ";

    /// Each integer type has a range: a `char` holds up to 127, and an `int` up to 2147483647. A
    /// result beyond it loses its high bits. The type of the operands decides, not where the result
    /// is stored.
    OVERFLOW = "W0409" "overflow" => "
        int main() {
    -       long big = 100000 * 100000;
    +       long big = 100000L * 100000;
            put_d(big);
            return 0;
        }
    ";

    /// A shift must be by less than the width of its left operand, which is 32 bits for an `int`.
    /// The type that receives the result does not count.
    SHIFT_COUNT = "W0410" "shift-count" => "
        int main() {
    -       long big = 1 << 40;
    +       long big = 1L << 40;
            put_d(big);
            return 0;
        }
    ";

    /// The course's samples call `puts` and `putc` for `put_s` and `put_c`, and declare arrays
    /// without a size, which get one element. In C, `puts` adds a line break, `putc` needs a file,
    /// and such an array is an error. A file without any `#include` gets AtomC's meaning.
    ATOMC_READING = "W0411" "atomc-reading" => r#"
        void main() {
    -       puts("done");
    +       put_s("done");
        }
    "#;

    /// `printf` and `scanf` learn the types of their arguments only from the format. `%d` is for an
    /// `int`, `%c` a character, `%s` a string and `%f` a `double`. `scanf` needs the address of
    /// each variable, and `%lf` for a `double`.
    FORMAT = "W0501" "format" => r#"
        #include <stdio.h>

        int main() {
            double area = 19.6;
    -       printf("%d\n", area);
    +       printf("%f\n", area);
            return 0;
        }
    "#;

    /// A string stands for the address of its first character, so `==` asks whether two strings are
    /// in the same place. `strcmp` compares their text, and gives 0 if it is equal.
    STRING_COMPARISON = "W0502" "string-comparison" => r#"
        #include <string.h>

        int main() {
            char answer[16];
            get_s(answer);
    -       if (answer == "yes")
    +       if (strcmp(answer, "yes") == 0)
                put_s("saved");
            return 0;
        }
    "#;

    /// An array parameter is really a pointer to the first element, whatever its brackets say. Its
    /// length does not travel with it.
    SIZEOF_ARRAY_PARAMETER = "W0503" "sizeof-array-parameter" => "
    -   int last(int v[]) {
    -       return v[sizeof v / sizeof v[0] - 1];
    +   int last(int v[], int length) {
    +       return v[length - 1];
        }
    ";

    /// A pointer to `const` promises not to change what it points to. Copying it to a plain pointer
    /// would break that promise without a trace.
    DISCARDED_QUALIFIER = "W0504" "discarded-qualifiers" => "
        char initial(const char *name) {
    -       char *first = name;
    +       const char *first = name;
            return *first;
        }
    ";

    /// `&`, `|` and `^` bind more loosely than comparisons, so `n & 1 == 0` means `n & (1 == 0)`.
    PRECEDENCE = "W0505" "precedence" => r#"
        int main() {
    -       if (get_i() & 1 == 0)
    +       if ((get_i() & 1) == 0)
                put_s("even");
            return 0;
        }
    "#;

    /// `system("pause")`, `system("cls")` and `fflush(stdin)` do their job only on Windows. A
    /// program that is run from a terminal needs no pause at its end.
    NOT_PORTABLE = "W0506" "not-portable" => r#"
        #include <stdlib.h>

        int main() {
            put_s("done");
    -       system("pause");
            return 0;
        }
    "#;

    /// C has no operator for powers. `^` combines bits, so `10 ^ 3` is 9.
    XOR_AS_POWER = "W0507" "xor-as-power" => "
        int main() {
    -       put_i(10 ^ 3);
    +       put_i(1000);
            return 0;
        }
    ";

    /// `malloc` takes a number of bytes. `sizeof p` is the size of the pointer; the size of what it
    /// points to is `sizeof *p`.
    ALLOCATION_SIZE = "W0508" "allocation-size" => "
        #include <stdlib.h>

        struct Box { double width; double height; };

        int main() {
    -       struct Box *box = malloc(sizeof box);
    +       struct Box *box = malloc(sizeof *box);
            free(box);
            return 0;
        }
    ";

    /// `int` and `unsigned int` are different types, and so are pointers to them: the same bits
    /// read as different numbers. C forbids mixing such pointers without a cast, so this warning
    /// stops the build unless it is hidden.
    POINTER_SIGN = "W0509" "pointer-sign" => "
        int main() {
            unsigned count = 1;
    -       int *view = &count;
    +       unsigned *view = &count;
            return *view;
        }
    ";

    /// `+` does not join a number to a string. A string stands for the address of its first
    /// character, and adding to that skips characters, or leaves the string altogether.
    STRING_PLUS_NUMBER = "W0510" "string-plus-int" => r#"
        int main() {
    -       put_s("age: " + get_i());
    +       put_s("age: ");
    +       put_i(get_i());
            return 0;
        }
    "#;

    /// A pointer does not know how many elements it points to. `sizeof` gives the size of a whole
    /// array only where that array is declared.
    SIZEOF_POINTER = "W0511" "sizeof-pointer-div" => "
    -   int last(int *v) {
    -       return v[sizeof v / sizeof v[0] - 1];
    +   int last(int *v, int length) {
    +       return v[length - 1];
        }
    ";

    /// To compare a signed number with an unsigned one, C makes both unsigned, and -1 becomes the
    /// largest number there is. `strlen` and `sizeof` give unsigned numbers.
    SIGN_COMPARE = "W0512" "sign-compare" => "
        int is_longer(unsigned length) {
            int longest = -1;
    -       return length > longest;
    +       return (int)length > longest;
        }
    ";

    /// A macro pastes text; it computes nothing. So its body and each use of a parameter need
    /// parentheses, and an argument such as `i++` runs as often as the body names it.
    MACRO_TEXT = "W0513" "macro-text" => "
    -   #define DAY 24 * 60
    +   #define DAY (24 * 60)

        int days(int minutes) {
            return minutes / DAY;
        }
    ";

    /// A pointer is not a number, and pointers to different types are not alike. A few functions,
    /// such as `shmat`, give the address -1 when they fail, and most give `NULL`. No address is
    /// below 0. With `-std=gnu89`, other such mixtures get this warning too, in place of an error.
    MIXED_POINTERS = "W0520" "incompatible-pointer-types" => "
        int main() {
            int count = 1;
            int *place = &count;
    -       return place == -1;
    +       return place == (int *)-1;
        }
    ";
}
