//! What can be wrong with a listing, or with a program that is to become one.

use atomc_diagnostics::{Diagnostic, Fix, Span};

use crate::codes;

fn suggest(error: Diagnostic, span: Span, nearest: Option<&str>) -> Diagnostic {
    match nearest {
        Some(name) => error.fix(Fix::guess(format!("did you mean `{name}`?")).edit(span, name)),
        None => error,
    }
}

/// `what` is "instruction", "label" or the like.
pub(crate) fn unknown(what: &str, name: &str, span: Span, nearest: Option<&str>) -> Diagnostic {
    let error = Diagnostic::error(&codes::BAD_LISTING, format!("there is no {what} `{name}`"));
    suggest(error.primary(span, "not known"), span, nearest)
}

pub(crate) fn defined_twice(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&codes::BAD_LISTING, format!("`{name}` is defined twice"))
        .primary(span, "defined again here")
}

pub(crate) fn bad_operand(mnemonic: &str, wanted: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&codes::BAD_LISTING, format!("`{mnemonic}` takes {wanted}"))
        .primary(span, "in this instruction")
}

pub(crate) fn no_instructions(span: Span) -> Diagnostic {
    Diagnostic::error(&codes::BAD_LISTING, "the listing has no instructions")
        .primary(span, "expected one, such as `HALT`")
}

pub(crate) fn not_atomc(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::NOT_ATOMC,
        format!("the course's machine has no {what}"),
    )
    .primary(span, "this is not AtomC")
}

pub(crate) fn no_main() -> Diagnostic {
    Diagnostic::error(
        &codes::NOT_ATOMC,
        "the program has no `main`, at which the machine starts",
    )
}

pub(crate) fn too_large(span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::NOT_ATOMC,
        "the machine has 256 MiB for globals and 64 MiB of stack",
    )
    .primary(span, "this does not fit")
}

pub(crate) fn fault(cause: &str, instruction: &str, number: usize, span: Span) -> Diagnostic {
    Diagnostic::error(&codes::FAULT, cause)
        .primary(span, format!("at instruction {number}, `{instruction}`"))
}
