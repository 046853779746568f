//! The codes of syntax errors, with the lessons that `atomc explain` prints.

atomc_diagnostics::codes! {
    /// A mark that the grammar needs is not there. Every statement and every declaration ends with
    /// `;`, and so does the definition of a struct. A `,` separates arguments.
    MISSING_TOKEN = "E0201" "missing-token" => "
        int main() {
    -       put_i(1)
    +       put_i(1);
            return 0;
        }
    ";

    /// A word or mark stands where the grammar has no place for it, and the code makes sense
    /// without it. A common one is a `;` between the header of a function and its body.
    EXTRA_TOKEN = "E0202" "extra-token" => "
    -   int main();
    +   int main()
        {
            return 0;
        }
    ";

    /// The grammar needs something else at this point. Brackets close with their own kind, and the
    /// three parts of a `for` are separated by `;`.
    WRONG_TOKEN = "E0203" "wrong-token" => "
        int v[3];

        int main() {
    -       return v[1);
    +       return v[1];
        }
    ";

    /// A whole part is left out: an operand after an operator, an operator between two values, or a
    /// type before a name.
    MISSING_PART = "E0204" "missing-part" => "
        int main() {
    -       return 6 * ;
    +       return 6 * 7;
        }
    ";

    /// Every `{` needs one `}`. The compiler cannot know which brace is the odd one, so it goes by
    /// the indentation. Indent the contents of each block, and put each `}` under the start of the
    /// line that opened it.
    BRACES = "E0205" "unmatched-brace" => "
        int main() {
            if (get_i() > 0) {
                put_i(1);
    +       }
            return 0;
        }
    ";

    /// Keywords and operators have one spelling each. Keywords are all in small letters. An
    /// operator of two characters has no space inside, and in `<=`, `>=` and `!=` the `=` comes
    /// last.
    MISSPELT = "E0206" "misspelt-keyword" => "
        int main() {
    -       retrun 0;
    +       return 0;
        }
    ";

    /// A name is used as a type, but no type of that name is defined above. The type of a struct is
    /// two words, `struct Point`, unless a `typedef` gives it a shorter name. A type of the
    /// library, such as `FILE`, needs its header.
    UNKNOWN_TYPE = "E0207" "unknown-type" => "
        struct Point { int x; int y; };
    -   Point origin;
    +   struct Point origin;

        int main() {
            return origin.x;
        }
    ";

    /// An `if` governs exactly one statement, and its `else` must come right after that. A lone `;`
    /// counts as a statement; several statements need braces around them. `else` takes no
    /// condition: write `else if` to test another.
    STRAY_ELSE = "E0208" "stray-else" => "
        int main() {
    -       if (get_i() > 0);
    +       if (get_i() > 0)
                put_i(1);
            else
                put_i(0);
            return 0;
        }
    ";

    /// A file is a list of definitions: variables, types and functions. Statements run only when a
    /// function is called, so they can stand only in the body of one.
    OUTSIDE_FUNCTION = "E0209" "outside-function" => "
        int count;
    -   count = 1;

        int main() {
    +       count = 1;
            return count;
        }
    ";

    /// Functions are defined one after another, never one inside another. Define a function above
    /// the first one that calls it.
    NESTED_FUNCTION = "E0210" "nested-function" => "
    +   int one() { return 1; }
    +
        int main() {
    -       int one() { return 1; }
            return one();
        }
    ";

    /// A declaration is not a statement. It can stand directly in a block, but cannot be the body
    /// of an `if` or a loop. Before C23, it could not come right after a label either.
    MISPLACED_DECLARATION = "E0211" "misplaced-declaration" => "
        int main() {
    +       int sign = 0;
            if (get_i() > 0)
    -           int sign = 1;
    -       return 0;
    +           sign = 1;
    +       return sign;
        }
    ";

    /// A storage class, such as `static` or `extern`, says where a variable or function lives and
    /// who can see it. A declaration has at most one, and a field or a cast has none.
    BAD_SPECIFIER = "E0212" "bad-specifier" => "
    -   struct Counter { static int count; };
    +   struct Counter { int count; };

        int main() {
            return 0;
        }
    ";

    /// The keywords of the language, such as `case`, `long`, `default` and `double`, are reserved.
    /// A variable, field or function needs some other name.
    KEYWORD_AS_NAME = "E0213" "keyword-as-name" => "
        int main() {
    -       int case = 1;
    -       return case;
    +       int choice = 1;
    +       return choice;
        }
    ";

    /// AtomC is a small part of C, and with `--std` an edition accepts exactly what the course's
    /// grammar does. No edition has initialisers, prototypes or pointers. Without `--std`, all of C
    /// is accepted.
    NOT_IN_EDITION = "E0214" "not-in-edition" with "--std=atomc-2026" => "
        int main() {
    -       int x = 1;
    +       int x;
    +       x = 1;
            return x;
        }
    ";

    /// The operators of AtomC are `+ - * /`, the six comparisons, `&& || !`, `=`, `.` and `[]`. The
    /// others of C can be written with these. Without `--std`, all of C is accepted.
    FOREIGN_OPERATOR = "E0215" "operator-not-in-edition" with "--std=atomc-2026" => "
        int i;

        int main() {
    -       i++;
    +       i = i + 1;
            return i;
        }
    ";

    /// `=` stores the value on its right in the variable, element or field on its left. The result
    /// of a calculation is not a place to store anything. To ask whether two values are equal,
    /// write `==`.
    COMPUTED_TARGET = "E0216" "computed-target" with "--std=atomc-2026" => "
        int main() {
    -       if (get_i() / 2 = 1) put_i(1);
    +       if (get_i() / 2 == 1) put_i(1);
            return 0;
        }
    ";

    /// atomc compiles everyday C, up to C23, and the common extensions of gcc. It leaves out inline
    /// assembly, integers of more than 64 bits and a few attributes, and refuses them rather than
    /// guess.
    UNSUPPORTED = "E0217" "unsupported" => "
        int count;

        int main() {
    -       __asm__(\"incl count\");
    +       count++;
            return count;
        }
    ";

    /// C++ is a different language from C. Namespaces, classes, templates, references, `new` and
    /// `delete` belong to it alone. Write the program in C, or use a C++ compiler.
    CPP = "E0218" "c-plus-plus" => "
    -   void reset(int &x) { x = 0; }
    +   void reset(int *x) { *x = 0; }

        int main() {
            return 0;
        }
    ";

    /// Brackets, blocks, statements and chains of prefix operators may nest 256 deep, far more than
    /// a person can follow. Long sums and long chains of `else if` do not nest, and have no limit.
    TOO_DEEP = "E0219" "too-deep";

    /// Every `(` needs a `)`, and every `[` a `]`, before the statement ends. They close in the
    /// opposite order from that in which they opened.
    UNCLOSED_BRACKET = "E0220" "unclosed-bracket" => "
        int main() {
    -       put_i((1 + 2) * 3;
    +       put_i((1 + 2) * 3);
            return 0;
        }
    ";

    /// A type is followed by the name that is being declared, `struct` by the name of the struct,
    /// and `.` by the name of a field.
    MISSING_NAME = "E0221" "missing-name" => "
        int main() {
    -       int = 1;
    +       int count = 1;
    +       put_i(count);
            return 0;
        }
    ";

    /// A comma stands between two parameters or two arguments, never after the last one.
    MISSING_ITEM = "E0222" "missing-item" => "
        int main() {
    -       put_i(1, );
    +       put_i(1);
            return 0;
        }
    ";

    /// An `if` or a `while` has three parts: its keyword, a condition between `(` and `)`, and a
    /// body, which is one statement or a block.
    INCOMPLETE_STATEMENT = "E0223" "incomplete-statement" => "
        int main() {
    -       if get_i() > 0
    +       if (get_i() > 0)
                put_i(1);
            return 0;
        }
    ";

    /// Before 1989, a function listed only the names of its parameters, and gave their types after
    /// the `)`. Calls of such a function are not checked, and C23 has removed the form. `atomc fix`
    /// rewrites it, and `-std=gnu89` accepts it.
    OLD_STYLE = "E0224" "old-style-function" => "
    -   int twice(n) int n; { return 2 * n; }
    +   int twice(int n) { return 2 * n; }
        int main() { return twice(0); }
    ";

    /// In C89, a variable or a function that is declared without a type is an `int`. Later standards
    /// forbid this, because it hides a forgotten type.
    IMPLICIT_INT = "W0201" "implicit-int" with "-std=gnu89" => "
    -   main() { return 0; }
    +   int main() { return 0; }
    ";

    /// C89 lets a function give the types of its parameters after the `)`. C23 has removed the form,
    /// and `atomc fix` rewrites it.
    OLD_STYLE_DEFINITION = "W0202" "old-style-definition" with "-std=gnu89" => "
    -   int twice(n) int n; { return 2 * n; }
    +   int twice(int n) { return 2 * n; }
        int main() { return twice(0); }
    ";
}
