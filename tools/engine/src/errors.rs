//! Why a program cannot be interpreted.

use atomc_diagnostics::{Diagnostic, Span};

use crate::codes::NOT_INTERPRETED;

pub(crate) fn missing(name: &str, first_use: Span) -> Diagnostic {
    let error = Diagnostic::error(&NOT_INTERPRETED, format!("the interpreter has no `{name}`"));
    let error = match first_use {
        Span::NOWHERE => error,
        span => error.primary(span, "used here"),
    };
    error.help(match name {
        "system" => "it runs no commands; remove a call that only pauses or clears the screen",
        _ => "it has the library of ISO C; for more, compile the program natively, on Linux",
    })
}

pub(crate) fn globals_too_large(most: u32) -> Diagnostic {
    let message = format!(
        "the globals need more than the interpreter's {} MiB",
        most >> 20
    );
    Diagnostic::error(&NOT_INTERPRETED, message)
}

pub(crate) fn function_too_large(name: &str, span: Span) -> Diagnostic {
    let message = format!("`{name}` is too large for the interpreter");
    Diagnostic::error(&NOT_INTERPRETED, message).primary(span, "it keeps too many values at once")
}
