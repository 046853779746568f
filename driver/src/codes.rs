//! The stable codes of the driver's errors, and the list of all codes.
//!
//! These errors are about no program, so their lessons have no examples.

use atomc_diagnostics::Code;

/// The code of every diagnostic that atomc can give, in order.
pub fn all_codes() -> impl Iterator<Item = &'static Code> {
    let phases = [
        atomc_lexer::CODES,
        atomc_parser::CODES,
        atomc_codegen::CODES,
        CODES,
        atomc_grammar::CODES,
        atomc_vm::CODES,
        atomc_engine::CODES,
    ];
    let mut codes = phases.concat();
    codes.extend(atomc_sema::codes());
    codes.sort_by_key(|code| code.id);
    codes.into_iter()
}

atomc_diagnostics::codes! {
    /// A file named on the command line could not be read. A relative name starts from the current
    /// folder, and upper and lower case differ. Put a name with spaces in quotes.
    UNREADABLE = "E0701" "unreadable-file";

    /// The result could not be written. The output's folder must exist and be writable, and the
    /// disk must have room. A file that was there before is left as it was.
    UNWRITABLE = "E0702" "unwritable-output";

    /// The name after `-o`, `--json` or a similar flag is that of the file to create. atomc refuses
    /// to write over one of its inputs, or over any source, header, grammar, `atomc.toml` or file of
    /// a test. `atomc -o main.c util.c` lacks the output's name; write `atomc -o main main.c util.c`.
    OUTPUT_IS_SOURCE = "E0703" "output-is-source";

    /// atomc reads the nearest `atomc.toml` in the source file's folder or above it. Its keys are
    /// `std` (a string), `wrapv` and `leaks` (true or false), and `warnings`, `include` and `define`
    /// (lists of strings), as in `std = "atomc-2023"` and `warnings = ["error"]`.
    BAD_SETTINGS = "E0704" "bad-settings";

    /// The flags and files on the command line do not go together. `atomc --help` lists the flags,
    /// and `atomc COMMAND --help` those of one command.
    WRONG_CALL = "E0705" "wrong-call";

    /// atomc has its own linker. An `--unchecked` program goes to the system's `cc` instead, which
    /// must then be installed, if it has objects of another compiler or a `-Wl,` flag that atomc
    /// does not know. A program with run-time checks cannot go there.
    SYSTEM_LINKER = "E0706" "system-linker";

    /// atomc writes executables for Linux on x86-64 and AArch64. On another system, `atomc run`,
    /// `atomc trace` and `atomc test` use an interpreter, and need no executable. On Windows,
    /// `wsl --install` gives you a Linux, in which you can install atomc too.
    NO_BACK_END = "E0707" "no-back-end";

    /// `atomc test` found nothing to run, which would be easy to mistake for a pass. A case is
    /// `NAME.c` with its expected output in `NAME.out`, or with `//~ error` on its wrong lines.
    /// Marking needs pairs of `NAME.in` and `NAME.out`, and a folder of submissions.
    NO_CASES = "E0720" "no-cases";
}
