//! Warnings about variables and control: W03xx.

atomc_diagnostics::codes! {
    /// A variable that is never mentioned again is left over, or another one is being used in its
    /// place.
    UNUSED_VARIABLE = "W0301" "unused-variable" => "
        int main() {
    -       int spare;
            put_i(1);
            return 0;
        }
    ";

    /// A local variable starts with whatever was in its memory before, not with zero. A sum, a
    /// count or a maximum needs a first value.
    UNSET_VARIABLE = "W0302" "uninitialized" => "
        int main() {
            int sum;
    +       sum = 0;
            sum = sum + get_i();
            put_i(sum);
            return 0;
        }
    ";

    /// `return`, `break` and `continue` leave at once, and a loop without a way out never ends.
    /// What follows them in the same block cannot run.
    UNREACHABLE_CODE = "W0303" "unreachable-code" => r#"
        int twice(int n) {
    +       put_s("doubled");
            return 2 * n;
    -       put_s("doubled");
        }
    "#;

    /// A function with a result must reach a `return` on every path. If it runs into its closing
    /// brace, the caller gets no value. Only `main` returns 0 by itself.
    MISSING_RETURN = "W0304" "return-type" => "
        int sign(int n) {
            if (n > 0)
                return 1;
            if (n < 0)
                return -1;
    +       return 0;
        }
    ";

    /// A lone `;` is a statement that does nothing. Straight after `if (…)`, `while (…)` or
    /// `for (…)` it becomes the body, and the block below it runs once, whatever the condition.
    EMPTY_BODY = "W0305" "empty-body" => r#"
        int main() {
    -       if (get_i() > 0);
    +       if (get_i() > 0)
                put_s("positive");
            return 0;
        }
    "#;

    /// Indentation means nothing to the compiler. Without braces, an `if` or a loop controls one
    /// statement, and an `else` belongs to the nearest `if`.
    MISLEADING_INDENTATION = "W0306" "misleading-indentation" => r#"
        int main() {
    -       if (get_i() > 0)
    +       if (get_i() > 0) {
                put_s("positive");
                put_c('!');
    +       }
            return 0;
        }
    "#;

    /// A loop ends when its condition becomes false, so something in it must change what the
    /// condition reads. The usual causes are a forgotten step, or a step of the wrong counter.
    ENDLESS_LOOP = "W0307" "endless-loop" => "
        int main() {
            int i;
            i = 0;
            while (i < 3) {
                put_i(i);
    +           i = i + 1;
            }
            return 0;
        }
    ";

    /// A function's variables end when it returns, and the next call reuses their memory. An array
    /// is returned as its address, so a local one is gone before the caller can read it.
    DANGLING_ADDRESS = "W0308" "return-local-address" => r#"
        char *greeting(void) {
    -       char text[] = "hello";
    +       static char text[] = "hello";
            return text;
        }
    "#;

    /// C accepts a global array without a size, and a `typedef` without a name. The first gets one
    /// element and the second does nothing, which is seldom the intent.
    INCOMPLETE_DECLARATION = "W0309" "incomplete-declaration" => "
    -   int marks[];
    +   int marks[30];
    ";

    /// The step of a `for` must bring its counter towards the end: up for `<`, and down for `>`. A
    /// loop inside another needs a counter of its own, or it resets the outer one.
    LOOP_COUNTER = "W0310" "loop-counter" => "
        int main() {
            int i;
    -       for (i = 3; i > 0; i = i + 1)
    +       for (i = 3; i > 0; i = i - 1)
                put_i(i);
            return 0;
        }
    ";

    /// A function that calls itself needs a case that it answers without the call. Otherwise the
    /// calls pile up until the stack is full.
    ENDLESS_RECURSION = "W0311" "infinite-recursion" => "
        int factorial(int n) {
    +       if (n == 0) return 1;
            return n * factorial(n - 1);
        }
    ";

    /// A `case` only marks where to start. From there a `switch` runs on through the later cases,
    /// until it meets `break` or `return`.
    FALL_THROUGH = "W0312" "implicit-fallthrough" => r#"
        int main() {
            switch (get_i()) {
    -       case 1: put_s("one");
    -       case 2: put_s("two");
    +       case 1: put_s("one"); break;
    +       case 2: put_s("two"); break;
            }
            return 0;
        }
    "#;

    /// A function gets copies of its arguments. What it stores in a parameter is lost when it
    /// returns. To change the caller's variable, it needs that variable's address.
    CHANGED_COPY = "W0313" "changed-copy" => "
    -   void reset(int count) {
    -       count = 0;
    +   void reset(int *count) {
    +       *count = 0;
        }
    ";

    /// A type before a name declares a new variable. In an inner block it hides the outer one of
    /// that name, which keeps its old value.
    SHADOW = "W0314" "hidden-variable" => "
        int main() {
            int price = 0;
            if (get_i() > 0) {
    -           int price = 10;
    +           price = 10;
            }
            return price;
        }
    ";
}
