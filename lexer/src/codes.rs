//! The codes of this crate's errors and warnings, each with its lesson.

atomc_diagnostics::codes! {
    /// Outside strings and comments, a program is made of names, numbers and operators. This
    /// character is part of none of them. It is often a typing error, or text that was meant
    /// to be inside quotes.
    STRAY_CHARACTER = "E0101" "stray-character" => "
        int main() {
    -       put_i(5 @ 2);
    +       put_i(5 * 2);
            return 0;
        }
    ";

    /// Word processors, slides and web pages replace quotes, hyphens and spaces by typographic
    /// ones. They look much the same, but only the plain characters of the keyboard are code.
    /// `atomc fix` changes them back.
    LOOKALIKE = "E0102" "lookalike-character" => r#"
        int main() {
    -       put_s(“hello”);
    +       put_s("hello");
            return 0;
        }
    "#;

    /// A string starts and ends with a double quote, on one line. A line break inside it is written
    /// `\n`, and a quote `\"`.
    UNCLOSED_STRING = "E0103" "unclosed-string" => r#"
        int main() {
    -       put_s("hello);
    +       put_s("hello");
            return 0;
        }
    "#;

    /// Single quotes hold exactly one character, such as `'a'` or `'\n'`. Longer text is a string,
    /// and goes in double quotes.
    BAD_CHARACTER = "E0104" "bad-character-literal" => r#"
        int main() {
    -       put_s('hello');
    +       put_s("hello");
            return 0;
        }
    "#;

    /// A comment that starts with `/*` runs until the next `*/`, over any number of lines. Without
    /// one it swallows the rest of the file.
    UNCLOSED_COMMENT = "E0105" "unclosed-comment" => r#"
        int main() {
    -       /* say hello
    +       /* say hello */
            put_s("hello");
            return 0;
        }
    "#;

    /// In a string or character, a backslash starts an escape sequence, such as `\n` for a line
    /// break or `\t` for a tab. A backslash that stands for itself is written twice.
    BAD_ESCAPE = "E0106" "bad-escape" => r#"
        int main() {
    -       put_s("C:\data");
    +       put_s("C:\\data");
            return 0;
        }
    "#;

    /// In AtomC, a number with a point has at least one digit on each side of it.
    NO_FRACTION = "E0107" "no-digit-after-point" with "--std=atomc-2026" => "
        int main() {
    -       put_d(3.);
    +       put_d(3.0);
            return 0;
        }
    ";

    /// An `e` in a number means "times ten to the power of", so a whole number must follow it. The
    /// sign is optional.
    NO_EXPONENT = "E0108" "no-digit-in-exponent" => "
        int main() {
    -       put_d(3e+);
    +       put_d(3e+8);
            return 0;
        }
    ";

    /// A number that starts with `0` is octal and has only the digits 0 to 7. One that starts with
    /// `0x` is hexadecimal and needs at least one digit after that. Do not pad decimal numbers with
    /// zeros.
    BAD_DIGIT = "E0109" "bad-digit" => "
        int main() {
    -       put_i(09);
    +       put_i(9);
            return 0;
        }
    ";

    /// What starts with a digit must be a number. A name cannot start with a digit, and a product
    /// needs its `*`, unlike in mathematics.
    MALFORMED_NUMBER = "E0110" "malformed-number" => "
        int main() {
            int x = 4;
    -       put_i(2x);
    +       put_i(2 * x);
            return 0;
        }
    ";

    /// Integers have a fixed size: an `int` has 32 bits and a `long` 64. A `double` holds far
    /// larger numbers, but keeps only about 16 digits of them.
    INTEGER_TOO_LARGE = "E0111" "integer-too-large" => "
        int main() {
    -       put_d(602214076000000000000000);
    +       put_d(6.02214076e23);
            return 0;
        }
    ";

    /// Each edition of AtomC is a small part of C. None has the preprocessor or suffixes on
    /// numbers, and only the classic one has `/* */` comments and hexadecimal numbers. `--std=full`
    /// accepts them all.
    NOT_IN_DIALECT = "E0112" "not-in-dialect" with "--std=atomc-2026" => r#"
        int main() {
    -       /* say hello */
    +       // say hello
            put_s("hello");
            return 0;
        }
    "#;

    /// AtomC has `&&` for "and" and `||` for "or". A single `&` or `|` starts no token of the
    /// language.
    SINGLE_LOGICAL_SIGN = "E0113" "single-logical-sign" with "--std=atomc-2026" => "
        int main() {
    -       put_i(1 & 0);
    +       put_i(1 && 0);
            return 0;
        }
    ";

    /// Strings that stand side by side are joined into one. A prefix such as `L` or `u` chooses the
    /// type of the elements, so the parts cannot have two different ones.
    MIXED_STRINGS = "E0114" "mixed-strings" => r#"
        int main() {
    -       return sizeof(L"a" u"b");
    +       return sizeof(L"a" L"b");
        }
    "#;

    /// The file is full of bytes that text never has. It may be a compiled program, an archive or a
    /// word processor's document. Source code is saved as plain text.
    NOT_TEXT = "E0115" "not-text";

    /// A file and its includes may have 64 MiB of text, macros may produce 8 million tokens, and
    /// includes, macro arguments and conditions may nest 256 deep. A program that passes a limit
    /// nearly always has headers that include each other without `#pragma once`, or macros that
    /// double at each level.
    LIMIT = "E0116" "preprocessor-limit";

    /// A line that starts with `#` is an order to the preprocessor, such as `#include`, `#define`
    /// or `#if`. The name is in lower case. Comments start with `//`, not `#`.
    UNKNOWN_DIRECTIVE = "E0120" "unknown-directive" => "
    -   #inlcude <stdio.h>
    +   #include <stdio.h>
        int main() {
            return 0;
        }
    ";

    /// Each directive has a fixed form and ends with its line: `#include <name>`,
    /// `#include "name"`, `#define NAME value`, `#ifdef NAME`.
    MALFORMED_DIRECTIVE = "E0121" "malformed-directive" => "
    -   #include stdio.h
    +   #include <stdio.h>
        int main() {
            return 0;
        }
    ";

    /// Every `#if`, `#ifdef` and `#ifndef` needs an `#endif` in the same file. Between them may
    /// come any number of `#elif`, and last one `#else`.
    UNBALANCED_CONDITIONAL = "E0122" "unbalanced-conditional" => "
        #ifndef SIZE
        #define SIZE 10
    +   #endif
        int main() {
            return 0;
        }
    ";

    /// The condition of `#if` is worked out before the program is compiled. It may use whole
    /// numbers, characters, macros, `defined NAME` and C's operators, but no variables, reals,
    /// strings or `sizeof`.
    BAD_CONDITION = "E0123" "bad-condition" => "
    -   #if LEVEL = 2
    +   #if LEVEL == 2
        #endif
        int main() {
            return 0;
        }
    ";

    /// `#include <name>` brings in a standard header, one that is installed on the system, or one
    /// from a folder given with `-I`.
    /// `#include "name"` first looks beside the file that has the line. Upper and lower case differ
    /// in file names.
    MISSING_HEADER = "E0124" "missing-header" => "
    -   #include <studio.h>
    +   #include <stdio.h>
        int main() {
            return 0;
        }
    ";

    /// With `-std=c99` and its like, the standard headers declare only what ISO C has, and leave all
    /// other names to the program. A macro such as `_DEFAULT_SOURCE` or `_POSIX_C_SOURCE`, defined
    /// before the first `#include`, asks for more. So does `-std=gnu99`.
    HIDDEN_NAME = "E0131" "name-hidden-by-standard" with "-std=c99" => "
    +   #define _DEFAULT_SOURCE
        #include <math.h>
        int main(void) {
            return M_PI < 3;
        }
    ";

    /// atomc has the headers of ISO C, and reads those of POSIX and of libraries where the system
    /// has installed them. The headers of Windows, Turbo C and C++ cannot be used.
    UNSUPPORTED = "E0125" "unsupported-header" => "
    -   #include <conio.h>
    +   #include <stdio.h>
        int main() {
    -       getch();
    +       getchar();
            return 0;
        }
    ";

    /// A macro's parameters have different names. In its body, `#` stands before a parameter and
    /// turns the argument into a string, and `##` stands between two things and glues them. In
    /// strict C, a macro is defined again only after `#undef`.
    BAD_MACRO = "E0126" "bad-macro" => "
    -   #define NAME_OF(x) #y
    +   #define NAME_OF(x) #x
        int main() {
            return 0;
        }
    ";

    /// A macro with parameters takes one argument for each. Any comma outside parentheses starts a
    /// new argument, even one inside braces.
    MACRO_ARGUMENTS = "E0127" "macro-arguments" => "
        #define TWICE(x) (2 * (x))
        int main() {
    -       return TWICE(1, 2);
    +       return TWICE(1 + 2);
        }
    ";

    /// `##` glues two tokens into a single one, as `item ## 1` gives `item1`. Tokens that merely
    /// follow each other need no glue.
    BAD_PASTE = "E0128" "bad-paste" => "
    -   #define NEGATE(x) - ## x
    +   #define NEGATE(x) -x
        int main() {
            return NEGATE(0);
        }
    ";

    /// `#error` stops the build with the author's own message. It usually stands in an `#if` that
    /// checks a setting; the message says what to change.
    ERROR_DIRECTIVE = "E0129" "error-directive" => "
    +   #define SIZE 10
        #ifndef SIZE
        #error define SIZE first
        #endif
        int main() {
            return 0;
        }
    ";

    /// `#define` is not a statement. The whole rest of its line replaces the name, so an `=` or a
    /// `;` there is copied into every use. No type comes before the name, and no space between
    /// the name and the `(` of its parameters.
    DEFINE_AS_STATEMENT = "E0130" "define-as-statement" => "
    -   #define DAYS 7;
    +   #define DAYS 7
        int main() {
            int rain[DAYS] = {0};
            return rain[0];
        }
    ";

    /// A second `#define` of a name replaces the first from that line on, so the name means two
    /// things in one program. If that is meant, say so with `#undef`.
    MACRO_REDEFINED = "W0101" "macro-redefined" => "
        #define SIZE 10
    +   #undef SIZE
        #define SIZE 20
        int main() {
            return 0;
        }
    ";

    /// The whole rest of a `#define` line replaces the name, with any `=` or `;`. After
    /// `#define N 7;`, the statement `x = N + 1;` reads `x = 7; + 1;` and stores 7.
    ODD_DEFINE = "W0102" "define-punctuation" => "
    -   #define DAYS 7;
    +   #define DAYS 7
        int main() {
            int days = DAYS;
            return days - 7;
        }
    ";

    /// Single quotes are for one byte. C packs several into one `int`, which equals no `char`. A
    /// letter with an accent takes two or more bytes, so it needs a string too.
    SEVERAL_CHARACTERS = "W0103" "multichar" => r"
        int main() {
    -       put_i('/n');
    +       put_i('\n');
            return 0;
        }
    ";

    /// A backslash in a string starts an escape sequence. Before a mark that needs none, the
    /// backslash is simply lost. To keep it, write it twice.
    UNKNOWN_ESCAPE = "W0104" "unknown-escape" => r#"
        int main() {
    -       put_s("/\_/");
    +       put_s("/\\_/");
            return 0;
        }
    "#;

    /// `#warning` shows the author's own message, and the build goes on.
    WARNING_DIRECTIVE = "W0105" "cpp" => "
    -   #warning not finished
    +   // finished
        int main() {
            return 0;
        }
    ";

    /// A directive ends with its line, not with `;`. Whatever else stands on the line is ignored.
    EXTRA_TOKENS = "W0106" "extra-tokens" => "
    -   #include <stdio.h>;
    +   #include <stdio.h>
        int main() {
            return 0;
        }
    ";

    /// A backslash at the very end of a line joins the next line to it, even in a `//` comment. The
    /// code on that line then silently becomes part of the comment.
    COMMENT_CONTINUES = "W0107" "comment" => r#"
        int main() {
    -       // saved in C:\data\
    +       // saved in C:\data
            put_s("saved");
            return 0;
        }
    "#;

    /// A `double` reaches about 1.8e308 and a `float` about 3.4e38. A larger number becomes
    /// infinity.
    REAL_TOO_LARGE = "W0108" "real-too-large" => "
        int main() {
    -       put_d(1e50f);
    +       put_d(1e50);
            return 0;
        }
    ";

    /// By the rules of AtomC, a zero byte ends the program just as the end of the file does. One in
    /// the middle of a file usually means that the file is damaged.
    TEXT_AFTER_NUL = "W0109" "text-after-nul";

    /// A comment that starts with `/*` runs to the first `*/`. If its own end is forgotten, the end
    /// of the next comment closes it, and the code between the two is lost.
    COMMENT_IN_COMMENT = "W0110" "nested-comment" => r#"
        int main() {
    -       put_s("one"); /* first
    +       put_s("one"); /* first */
            put_s("two"); /* second */
            return 0;
        }
    "#;

    /// In C89, a function may be called before it is declared. It is then taken to return `int`, and
    /// its arguments are not checked. Later standards forbid this.
    IMPLICIT_FUNCTION = "W0111" "implicit-function-declaration" with "-std=gnu89" => "
    +   #include <stdio.h>
        int main() {
            return puts(\"hello\") < 0;
        }
    ";
}
