//! The codes of this crate's errors, each with its lesson.

atomc_diagnostics::codes! {
    /// An object file uses a function or a variable that no file on the command line defines, and
    /// that the C library lacks. Usually the file that defines it was left out, or defines it as
    /// `static`.
    UNDEFINED_SYMBOL = "E0650" "undefined-symbol";

    /// Two object files define the same name. Usually a header holds a definition, which every file
    /// that includes it repeats. Keep only a declaration there (`extern int count;`), and move the
    /// definition to one `.c` file.
    DOUBLED_SYMBOL = "E0651" "doubled-symbol";

    /// All the object files of a program must be for one processor, and atomc's own must be all
    /// checked or all unchecked. A checked pointer carries a tag that unchecked code cannot read.
    MIXED_OBJECTS = "E0652" "mixed-objects";

    /// An object file is damaged, or was made by another version of atomc. Compile its source
    /// again.
    BAD_OBJECT = "E0653" "bad-object";

    /// Local variables live on the stack, which usually holds 8 MB for all the calls in progress. A
    /// function that asks for more than 1 GB could never run. A `static` or global array, or one
    /// from `malloc`, takes no room on the stack.
    FUNCTION_TOO_LARGE = "E0654" "function-too-large" => "
        int main() {
    -       char first[600000000], last[600000000];
    +       char first[600], last[600];
            get_s(first);
            get_s(last);
        }
    ";

    /// A program's code and its global and `static` variables must fit in 1.7 GB together, so that
    /// machine code can reach them with 32-bit addresses.
    PROGRAM_TOO_LARGE = "E0655" "program-too-large" => "
    -   char first[1000000000], last[1000000000];
    +   char first[1000], last[1000];

        int main() {
            get_s(first);
            get_s(last);
        }
    ";

    /// Every executable contains a little of atomc's runtime, which is compiled when atomc itself
    /// is built, for each target whose Rust library is installed at that time. The linker also asks
    /// the GNU C library of the system that it runs on which functions there are.
    UNSUPPORTED_TARGET = "E0656" "unsupported-target";

    /// `atomc run` loads the program into its own process. That needs a program for this machine's
    /// processor, and enough memory for its global variables.
    CANNOT_RUN = "E0657" "cannot-run";
}
