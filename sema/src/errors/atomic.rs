//! Atomic objects, and the functions that work on them.

use atomc_diagnostics::{Diagnostic, Span};

use super::Shown;
use crate::codes::*;

pub(crate) fn not_an_atomic_object(pointer: &Shown) -> Diagnostic {
    let message =
        "an atomic operation needs the address of a number or a pointer that it may change";
    Diagnostic::error(&ATOMIC, message)
        .primary(pointer.span, pointer.is())
        .help("pass the address of an `_Atomic` variable, as in `&count`")
}

pub(crate) fn atomic_operand(pointer: &Shown, wanted: &str) -> Diagnostic {
    let message = format!("this argument must be the address of a variable of type `{wanted}`");
    Diagnostic::error(&ATOMIC, message).primary(pointer.span, pointer.is())
}

pub(crate) fn atomic_arithmetic(ty: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &ATOMIC,
        format!("this atomic operation does not work on `{ty}`"),
    )
    .primary(span, "it needs an integer or a pointer")
    .help("an operator such as `+=` works on any `_Atomic` number")
}

pub(crate) fn atomic_type(ty: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &ATOMIC,
        format!("atomc does not support `_Atomic` on `{ty}`"),
    )
    .primary(span, "it works on numbers and pointers of up to 8 bytes")
    .help("make the parts atomic, or protect the whole with a mutex")
}
