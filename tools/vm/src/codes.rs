//! The stable codes of the virtual machine's errors.

atomc_diagnostics::codes! {
    /// A listing has instructions such as `PUSH.i 4` or `JF done`, one to a line or with `;` between
    /// them. `done:` before an instruction is its label. `atomc --emit=vm` writes examples.
    BAD_LISTING = "E0901" "bad-listing";

    /// The course's machine has instructions for AtomC only: `int`, `double`, `char`, arrays, structs
    /// and the built-in functions. A program that uses more of C can only be compiled natively.
    NOT_ATOMC = "E0902" "not-for-the-machine";

    /// The machine stops at an instruction that cannot be done, such as a pop from an empty stack, a
    /// division by zero, or a load from what is no address. `--trace` shows the steps before it.
    FAULT = "E0903" "machine-fault";
}
