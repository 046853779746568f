//! The rules for what only C has: E05xx. And those of whole programs: E060x.

atomc_diagnostics::codes! {
    /// `%`, the shifts and the bit operators `&`, `|`, `^` exist only for integers. <math.h> has
    /// `fmod` for remainders and `pow` for powers.
    INTEGER_OPERAND = "E0501" "integer-operand" => "
        int main() {
    -       double cents = 41;
    +       int cents = 41;
            put_i(cents % 25);
            return 0;
        }
    ";

    /// `s.x` takes a field from a struct. `p->x` takes it from the struct that `p` points to, and
    /// is short for `(*p).x`.
    DOT_OR_ARROW = "E0502" "dot-or-arrow" => "
        struct Point { int x; int y; };

        void reset(struct Point *p) {
    -       p.x = 0;
    +       p->x = 0;
        }
    ";

    /// `*p` is the object that the pointer `p` points to. A number points nowhere.
    DEREFERENCE = "E0503" "dereference" => "
    -   void reset(int n) {
    +   void reset(int *n) {
            *n = 0;
        }
    ";

    /// `&` gives the place in memory where an object is. A constant or a computed value is in no
    /// such place, and neither is a bit-field or a `register` variable.
    ADDRESS_OF = "E0504" "address-of" => "
        int main() {
    -       int *p = &5;
    +       int five = 5;
    +       int *p = &five;
            put_i(*p);
            return 0;
        }
    ";

    /// A cast converts between numbers, between pointers, or between a pointer and an integer. It
    /// does not read the digits of a string: `atof` and `atoi` do.
    INVALID_CAST = "E0505" "invalid-cast" => r#"
        #include <stdlib.h>

        int main() {
    -       put_d((double)"2.5");
    +       put_d(atof("2.5"));
            return 0;
        }
    "#;

    /// To find an element, the size of the elements must be known. A `void *` does not say what it
    /// points to. Adding a number to one counts bytes, as in gcc, but ISO C does not allow that.
    POINTER_ARITHMETIC = "E0506" "pointer-arithmetic" => "
        int second(void *data) {
    -       return data[1];
    +       return ((int *)data)[1];
        }
    ";

    /// `c ? a : b` has one type, whichever side is chosen. Both sides must be numbers, or matching
    /// pointers, or the same struct, or both `void`.
    CONDITIONAL_ARMS = "E0507" "conditional-arms" => r#"
        int main() {
    -       put_s(get_i() ? "yes" : 1);
    +       put_s(get_i() ? "yes" : "no");
            return 0;
        }
    "#;

    /// Some values are needed before the program runs: those of `case` labels and enumerators, and
    /// the first values of global and `static` variables. They cannot read a variable or call a
    /// function.
    NOT_CONSTANT = "E0508" "not-constant" => "
    -   int limit = get_i();
    +   int limit;

        int main() {
    +       limit = get_i();
            put_i(limit);
            return 0;
        }
    ";

    /// An array or struct starts from a list in braces, with at most one value for each element or
    /// field. Whatever the list leaves out is zero.
    INITIALIZER = "E0509" "initializer" => "
    -   int primes[3] = {2, 3, 5, 7};
    +   int primes[4] = {2, 3, 5, 7};
    ";

    /// Not every combination makes a type. `void` has no values, so no variable has that type. A
    /// function cannot be an element or a field, nor return an array or a function; pointers to
    /// them can.
    INVALID_TYPE = "E0510" "invalid-type" => "
        int main() {
    -       void count;
    +       int count;
            count = 1;
            return 0;
        }
    ";

    /// A bit-field is an integer field with a width in bits, from 1 to the width of its type.
    BIT_FIELD = "E0511" "bit-field" => "
        struct Flags {
    -       unsigned level : 40;
    +       unsigned level : 4;
        };
    ";

    /// `sizeof` counts the bytes of an object. `void` and functions are not objects, and a
    /// bit-field need not fill whole bytes.
    NO_SIZE = "E0512" "no-size" => "
        int main() {
    -       put_i(sizeof(void));
    +       put_i(sizeof(void *));
            return 0;
        }
    ";

    /// `_Static_assert` checks a constant condition while compiling, and stops the build with its
    /// message if the condition is false.
    STATIC_ASSERTION = "E0513" "static-assertion" => r#"
    -   _Static_assert(sizeof(int) == 8, "64 bits are needed");
    +   _Static_assert(sizeof(long) == 8, "64 bits are needed");
    "#;

    /// `_Generic` chooses an expression by the type of its first operand. Exactly one choice must
    /// match, or else there must be a `default`.
    GENERIC = "E0514" "generic" => r#"
        int main() {
    -       put_s(_Generic(1.5, int: "whole"));
    +       put_s(_Generic(1.5, int: "whole", default: "other"));
            return 0;
        }
    "#;

    /// A function whose parameters end in `...` reads its extra arguments through a `va_list`. They
    /// arrive promoted: a `char` or `short` as an `int`, and a `float` as a `double`.
    VARIADIC = "E0515" "variadic" => "
        #include <stdarg.h>

        double first(int count, ...) {
            va_list list;
            va_start(list, count);
    -       double value = va_arg(list, float);
    +       double value = va_arg(list, double);
            va_end(list);
            return value;
        }
    ";

    /// One variable can take at most 1 GiB, a type can nest 256 levels deep, and an enumerator must
    /// fit in its type. The sizes of all dimensions of an array multiply.
    TOO_LARGE = "E0516" "too-large" => "
    -   int grid[100000][100000];
    +   int grid[1000][1000];
    ";

    /// `switch` compares one integer or character with constants. For strings, real numbers and
    /// ranges, use `if` and `else if`.
    SWITCH_VALUE = "E0517" "switch-value" => r#"
        int main() {
            switch (get_c()) {
    -       case "y": put_s("yes");
    +       case 'y': put_s("yes");
            }
            return 0;
        }
    "#;

    /// The system calls `main` with the number of words on the command line and an array of those
    /// words, or with nothing. `main` gives back the exit status.
    MAIN_SIGNATURE = "E0518" "main-signature" => "
    -   int main(int argc, char *argv) {
    +   int main(int argc, char *argv[]) {
            return argc > 1 && argv != 0;
        }
    ";

    /// The default dialect lets a few things pass that AtomC or other compilers allow and the C
    /// standard does not. A strict build refuses them.
    NOT_ISO_C = "E0519" "not-iso-c" with "-std=c17 -pedantic-errors" => "
    -   struct Nothing {};
    +   struct Nothing { int unused; };
    ";

    /// An atomic operation reads or changes an object in one step, which no other thread can
    /// divide. The object must be a number or a pointer of at most eight bytes, and the operation
    /// gets its address. Protect anything larger with a mutex.
    ATOMIC = "E0525" "atomic" => "
        int main() {
            int count = 0;
    -       return __sync_fetch_and_add(count, 1);
    +       return __sync_fetch_and_add(&count, 1);
        }
    ";

    /// A program starts by calling the function `main`, so one of its files must define it.
    /// `atomc check` and `-c` accept a file without one.
    MISSING_MAIN = "E0601" "missing-main";

    /// A prototype or an `extern` declaration only promises that something exists. One of the files
    /// of the program must define it, under exactly that name.
    UNDEFINED = "E0602" "undefined" => "
    -   int twice(int n);
    +   int twice(int n) {
    +       return 2 * n;
    +   }

        int main() {
            put_i(twice(4));
            return 0;
        }
    ";

    /// A function or global has one definition in the whole program. A header is copied into every
    /// file that includes it, so it should hold only prototypes and `extern` declarations. A
    /// `static` definition is private to its file, and does not clash.
    DEFINED_TWICE = "E0603" "defined-twice";

    /// Each file is compiled from its own declarations. If one differs from the definition in
    /// another file, the two pieces of code read the same bytes differently. A header that both
    /// include keeps them in step.
    FILES_DISAGREE = "E0604" "files-disagree";
}
