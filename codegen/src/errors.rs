//! What the back end and the linker can refuse, and the words for it.

use std::fmt::Display;

use atomc_diagnostics::{Diagnostic, Span};
use atomc_ir::FunctionDeclaration;

use crate::Target;
use crate::codes::{
    BAD_OBJECT, CANNOT_RUN, DOUBLED_SYMBOL, FUNCTION_TOO_LARGE, MIXED_OBJECTS, PROGRAM_TOO_LARGE,
    UNDEFINED_SYMBOL, UNSUPPORTED_TARGET,
};

/// A name from an object file can hold anything.
fn printable(name: &str) -> String {
    name.chars()
        .take(200)
        .flat_map(char::escape_debug)
        .collect()
}

/// An object that defines or uses a name, and where its source does.
pub(crate) struct Mentioned<'a> {
    pub object: &'a str,
    pub span: Option<Span>,
}

impl Mentioned<'_> {
    fn label(&self, error: Diagnostic, words: &str) -> Diagnostic {
        match self.span {
            Some(span) => error.primary(span, words),
            None => error,
        }
    }
}

pub(crate) fn undefined_symbol(name: &str, user: Mentioned) -> Diagnostic {
    let (name, object) = (printable(name), user.object);
    let message = format!("`{name}` is used in `{object}`, but never defined");
    user.label(Diagnostic::error(&UNDEFINED_SYMBOL, message), "used here")
        .help("add the file that defines it to the command line, or its library with `-l`")
}

pub(crate) fn not_checkable(name: &str, user: Mentioned) -> Diagnostic {
    let (name, object) = (printable(name), user.object);
    let message = format!("`{name}`, used in `{object}`, does not work with run-time checks");
    user.label(Diagnostic::error(&MIXED_OBJECTS, message), "used here")
        .note("another compiler made it, but it is declared like a part of this program")
        .help("include its header from a folder that `-isystem` names, or build with `--unchecked`")
}

pub(crate) fn no_main() -> Diagnostic {
    Diagnostic::error(&UNDEFINED_SYMBOL, "the program has no `main` function")
        .help("add the file that defines it, or use `-c` to compile without linking")
}

pub(crate) fn doubled_symbol(name: &str, [first, second]: [Mentioned; 2]) -> Diagnostic {
    let (name, objects) = (printable(name), [first.object, second.object]);
    let message = format!("`{name}` is defined in both `{}`", objects.join("` and `"));
    let mut error = second.label(
        Diagnostic::error(&DOUBLED_SYMBOL, message),
        "defined again here",
    );
    if let Some(span) = first.span {
        error = error.secondary(span, "first defined here");
    }
    error.help("keep one definition and declare it `extern` elsewhere, or make each `static`")
}

pub(crate) fn mixed_checks(checked: &str, unchecked: &str) -> Diagnostic {
    let message = format!("`{checked}` has run-time checks and `{unchecked}` has none");
    Diagnostic::error(&MIXED_OBJECTS, message)
        .help("compile all the files with `--unchecked`, or all without it")
}

pub(crate) fn mixed_targets(first: (&str, Target), second: (&str, Target)) -> Diagnostic {
    let [first, second] =
        [first, second].map(|(name, target)| format!("`{name}` is for {}", target.name()));
    Diagnostic::error(&MIXED_OBJECTS, format!("{first}, but {second}"))
        .help("compile all the files with the same `--target`")
}

pub(crate) fn bad_object(name: &str, reason: impl Display) -> Diagnostic {
    Diagnostic::error(&BAD_OBJECT, format!("`{name}` is not a usable object file"))
        .note(reason.to_string())
        .help("compile its source again")
}

pub(crate) fn foreign_object(name: &str, reason: impl Display) -> Diagnostic {
    let message = format!("`{name}` cannot be linked with code that has run-time checks");
    Diagnostic::error(&MIXED_OBJECTS, message)
        .note(reason.to_string())
        .help(
            "compile its source with atomc, or build with `--unchecked` to use the system's linker",
        )
}

pub(crate) fn unreachable_symbol(name: &str, object: &str) -> Diagnostic {
    let message = format!(
        "`{object}` has no room for the address of `{}`",
        printable(name)
    );
    Diagnostic::error(&BAD_OBJECT, message)
        .help("if another compiler made that object, give it `-fPIC`")
        .help("if it initialises a global with that address, assign it in a function instead")
}

fn about_function(function: &FunctionDeclaration, message: String) -> Diagnostic {
    let error = Diagnostic::error(&FUNCTION_TOO_LARGE, message);
    match function.offset {
        0 => error,
        start => {
            let name = Span::new(start, start + function.name.len() as u32);
            error.primary(name, "in this function")
        }
    }
}

pub(crate) fn frame_too_large(function: &FunctionDeclaration) -> Diagnostic {
    let name = printable(&function.name);
    about_function(
        function,
        format!("the local variables of `{name}` take more than 1 GB"),
    )
    .help("make the large arrays smaller, or `static`, or get them from `malloc`")
}

pub(crate) fn not_compiled(function: &FunctionDeclaration, reason: impl Display) -> Diagnostic {
    let name = printable(&function.name);
    about_function(function, format!("cannot make machine code for `{name}`"))
        .note(reason.to_string())
}

pub(crate) fn program_too_large(largest: Option<(&str, u64)>) -> Diagnostic {
    let error = Diagnostic::error(&PROGRAM_TOO_LARGE, "the program takes more than 1.7 GB")
        .help("make the large global arrays smaller");
    match largest {
        Some((name, size)) => error.note(format!("`{}` takes {size} bytes", printable(name))),
        None => error,
    }
}

pub(crate) fn no_runtime(target: Target) -> Diagnostic {
    let (name, triple) = (target.name(), target.machine().triple);
    let message = format!("this atomc was built without its runtime for {name}");
    Diagnostic::error(&UNSUPPORTED_TARGET, message)
        .note(format!(
            "the runtime is compiled with atomc, and Rust's library for {triple} was missing then"
        ))
        .help(format!(
            "run `rustup target add {triple}`, or set ATOMC_CROSS_RUSTC to a `rustc` that has \
             that library; then install atomc again"
        ))
}

pub(crate) fn no_library() -> Diagnostic {
    Diagnostic::error(
        &UNSUPPORTED_TARGET,
        "atomc cannot link a program on this system",
    )
    .note("the linker needs the GNU C library, to know which functions there are")
    .help("`atomc check` works on every system, and with `--target` so do `-c` and `--emit`")
}

pub(crate) fn cannot_run(reason: impl Display) -> Diagnostic {
    Diagnostic::error(&CANNOT_RUN, format!("cannot run the program: {reason}"))
}
