//! What is wrong only with the program as a whole.

use atomc_diagnostics::{Diagnostic, Fix, Span};

use crate::codes::*;

pub(crate) fn missing_main(similar: Option<(&str, Span)>) -> Diagnostic {
    let error = Diagnostic::error(&MISSING_MAIN, "the program has no `main` function");
    match similar {
        Some((name, span)) => super::did_you_mean(
            error.primary(span, "a program starts at `main`"),
            name,
            "main",
            span,
        ),
        None => error.help("a program starts at `main`: add `int main() { … }`"),
    }
}

pub(crate) fn undefined(
    name: &str,
    is_function: bool,
    used: Span,
    declared: Span,
    similar: Option<(&str, Span)>,
) -> Diagnostic {
    let message = format!("`{name}` is declared, but never defined");
    let error = Diagnostic::error(&UNDEFINED, message)
        .primary(used, "used here")
        .secondary(declared, "this only promises that it exists");
    match similar {
        Some((other, span)) if other == name => error.secondary(
            span,
            "this definition is `static`, and so private to its file",
        ),
        Some((other, span)) => error
            .secondary(span, format!("this defines `{other}`"))
            .fix(Fix::guess(format!("rename `{other}` to `{name}`")).edit(span, name)),
        None if is_function => {
            error.help("write its body, or add the file that has it to the command")
        }
        None => error.help("declare it without `extern` in exactly one file"),
    }
}

pub(crate) fn defined_in_two_files(
    name: &str,
    again: Span,
    first: Span,
    is_function: bool,
    is_in_header: bool,
) -> Diagnostic {
    let error = Diagnostic::error(&DEFINED_TWICE, format!("`{name}` is defined in two files"));
    let error = match is_in_header {
        true => error.primary(
            again,
            "each file that includes this gets its own definition",
        ),
        false => error
            .primary(again, "defined again here")
            .secondary(first, "first defined here"),
    };
    error.help(match is_function {
        true if name == "main" => "a program has one `main`: compile these files separately",
        true => {
            "keep the body in one `.c` file and only a prototype elsewhere, or make it `static`"
        }
        false => {
            "define it in one `.c` file and declare it `extern` elsewhere, or make it `static`"
        }
    })
}

pub(crate) fn files_disagree(
    name: &str,
    declared: (Span, String),
    defined: (Span, String),
) -> Diagnostic {
    let message = format!("two files disagree about the type of `{name}`");
    Diagnostic::error(&FILES_DISAGREE, message)
        .primary(declared.0, format!("declared as `{}`", declared.1))
        .secondary(defined.0, format!("defined as `{}`", defined.1))
        .help("put one declaration in a header, and include it in both files")
}
