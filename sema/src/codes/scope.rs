//! Names, scopes and declarations: E03xx.

atomc_diagnostics::codes! {
    /// A name can be defined only once in a scope. To change a variable, assign to it without
    /// repeating its type. An inner block may reuse an outer name, which it then hides.
    REDEFINITION = "E0301" "redefinition" => "
        int main() {
            int price;
            price = 4;
    -       int price;
            put_i(price);
            return 0;
        }
    ";

    /// The parameters of a function are its first local variables, already set by the caller. They
    /// share one scope with the outermost block, so none of their names can be defined there again.
    PARAMETER_REDEFINED = "E0302" "parameter-redefined" => "
        int twice(int n) {
    -       int n;
            return 2 * n;
        }

        int main() {
            put_i(twice(4));
            return 0;
        }
    ";

    /// `struct Name` refers to a definition further up the file. Without it the compiler knows
    /// neither the size nor the fields.
    UNKNOWN_STRUCT = "E0303" "unknown-struct" => "
        struct Point { int x; int y; };

        int main() {
    -       struct Piont p;
    +       struct Point p;
            p.x = 1;
            return 0;
        }
    ";

    /// The name after `struct`, `union` or `enum` must have been defined with that same keyword.
    WRONG_TAG = "E0304" "wrong-tag" => "
        struct Point { int x; int y; };

        int main() {
    -       union Point p;
    +       struct Point p;
            p.x = 1;
            return 0;
        }
    ";

    /// An array never grows, so its size must be known where it is defined. Only a parameter can
    /// leave it out, since the array then belongs to the caller. In C, a list of initial values
    /// also gives the size.
    ARRAY_WITHOUT_SIZE = "E0305" "array-without-size" => "
        #include <stdio.h>

        int main() {
    -       int marks[];
    +       int marks[30];
            marks[0] = getchar();
            return 0;
        }
    ";

    /// Every variable and function must be declared before it is used, and then spelt exactly the
    /// same. Capital and small letters differ.
    UNKNOWN_NAME = "E0306" "unknown-name" => "
        int main() {
            int total;
            total = 3;
    -       put_i(totla);
    +       put_i(total);
            return 0;
        }
    ";

    /// The functions of C's library are declared in headers. `#include` copies those declarations
    /// into the file, so that the compiler can check the calls.
    MISSING_HEADER = "E0307" "header-not-included" => r#"
    +   #include <stdio.h>
    +
        int main() {
            printf("hello\n");
            return 0;
        }
    "#;

    /// The compiler reads a file once, from the top, so a name exists only below its declaration.
    /// Put each function above its callers. In C, a prototype at the top does as well.
    USED_BEFORE_DEFINITION = "E0308" "used-before-definition" => "
    +   int twice(int n);
    +
        int main() {
            put_i(twice(4));
            return 0;
        }

        int twice(int n) {
            return 2 * n;
        }
    ";

    /// A variable lives until the end of the block that declares it, and one declared in a `for`
    /// until the end of the loop. To use it afterwards, declare it further out.
    OUT_OF_SCOPE = "E0309" "out-of-scope" => "
        int main() {
    -       for (int i = 0; i < 3; i++)
    +       int i;
    +       for (i = 0; i < 3; i++)
                put_i(i);
            put_i(i);
            return 0;
        }
    ";

    /// A struct definition describes a shape, and sets no memory aside. The values live in
    /// variables of that type.
    TYPE_AS_VALUE = "E0310" "type-as-value" => "
        struct Point { int x; int y; };

        int main() {
    -       Point.x = 1;
    +       struct Point p;
    +       p.x = 1;
            return 0;
        }
    ";

    /// A function or global may be declared many times, but all declarations must agree. Callers
    /// are compiled from the prototype, so they would misread a definition that differs from it.
    CONFLICTING_DECLARATION = "E0311" "conflicting-declaration" => "
    -   int half(int n);
    +   double half(int n);

        double half(int n) {
            return n / 2.0;
        }

        int main() {
            put_d(half(7));
            return 0;
        }
    ";

    /// `goto` jumps to a label in the same function. A label is a name and a colon before a
    /// statement.
    UNKNOWN_LABEL = "E0312" "unknown-label" => "
        int main() {
            goto done;
    -       finish:
    +       done:
            put_i(1);
            return 0;
        }
    ";

    /// Words such as `static`, `extern`, `register`, `inline` and `restrict` each make sense only
    /// on some kinds of declaration. A parameter, for one, always lives for a single call.
    MISPLACED_SPECIFIER = "E0313" "misplaced-specifier" => "
    -   int twice(static int n) {
    +   int twice(int n) {
            return 2 * n;
        }

        int main() {
            put_i(twice(4));
            return 0;
        }
    ";

    /// Some types have a name but no known size: an array declared with empty brackets, or a struct
    /// that the library keeps private. One can point to them, but not hold, copy or measure them.
    INCOMPLETE_TYPE = "E0314" "incomplete-type" => r#"
        #include <stdio.h>

        int main() {
    -       FILE file;
    +       FILE *file;
            file = fopen("data.txt", "r");
            return 0;
        }
    "#;

    /// A field is stored inside its struct, so a struct that held another of its own kind would
    /// never end. A list or a tree holds a pointer to the next node instead, or in AtomC its index
    /// in an array.
    STRUCT_CONTAINS_ITSELF = "E0315" "struct-contains-itself" => "
        struct Node {
            int value;
    -       struct Node next;
    +       struct Node *next;
        };
    ";

    /// Some books and videos use functions that exist only on Windows, only in C++, or no longer at
    /// all. Standard C has a way to do each of these things that works everywhere.
    FOREIGN_NAME = "E0316" "foreign-name" => "
        #include <stdio.h>

        int main() {
            char name[20];
    -       gets(name);
    +       fgets(name, sizeof name, stdin);
            puts(name);
            return 0;
        }
    ";

    /// An array whose size is a variable gets its memory when control passes its declaration. A
    /// `goto` or `case` that jumped over the declaration would leave it without any.
    JUMP_PAST_ARRAY = "E0317" "jump-past-array" => "
        int main() {
            int n = get_i();
            if (n < 1)
                goto done;
    -       int v[n];
    -       v[0] = 1;
    +       {
    +           int v[n];
    +           v[0] = 1;
    +       }
            done:
            put_i(n);
            return 0;
        }
    ";

    /// A declaration introduces at least one name, and only a variable that it defines can have an
    /// initial value. A function can use only the parameters that have a name.
    INVALID_DECLARATION = "E0318" "invalid-declaration" => "
    -   int twice(int) {
    +   int twice(int n) {
            return 2 * n;
        }

        int main() {
            put_i(twice(4));
            return 0;
        }
    ";

    /// `break` leaves the innermost loop or `switch`, and `continue` starts the next round of the
    /// innermost loop. Neither applies to an `if`. `case` and `default` belong inside a `switch`.
    OUTSIDE_LOOP = "E0319" "outside-loop" => "
        int main() {
            if (get_i() < 0)
    -           break;
    +           return 1;
            return 0;
        }
    ";

    /// A `switch` jumps to the one label that matches, so each value can have only one `case`, and
    /// there is at most one `default`.
    DUPLICATE_CASE = "E0320" "duplicate-case" => r#"
        int main() {
            switch (get_i()) {
            case 1: put_s("one"); break;
    -       case 1: put_s("two"); break;
    +       case 2: put_s("two"); break;
            }
            return 0;
        }
    "#;
}
