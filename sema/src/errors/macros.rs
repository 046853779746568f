//! Warnings about the text that a macro pastes.

use atomc_diagnostics::{Diagnostic, Expansion, Fix, Span};

use crate::codes::*;

pub(crate) fn torn_macro(name: &str, expansion: &Expansion, operator: Span) -> Diagnostic {
    let body = expansion.body;
    let message = format!("`{name}` has no parentheses, so only a part of it is the operand here");
    let fix = Fix::guess(format!("put parentheses around the body of `{name}`"));
    Diagnostic::advice(&MACRO_TEXT, message)
        .primary(operator, "this is done before the macro's own operator")
        .secondary(body, "this text is pasted as it stands")
        .fix(fix.edit(body.before(), "(").edit(body.after(), ")"))
}

pub(crate) fn torn_argument(name: &str, expansion: &Expansion, operator: Span) -> Diagnostic {
    let message = format!("`{name}` pastes this argument without parentheses, which splits it");
    Diagnostic::advice(&MACRO_TEXT, message)
        .primary(operator, "this is done after the macro's own operator")
        .secondary(expansion.body, "the argument is pasted here as text")
        .help("in the macro, put parentheses around each use of a parameter")
}

pub(crate) fn repeated_argument(name: &str, variable: &str, step: Span, body: Span) -> Diagnostic {
    let message = format!("`{name}` repeats its argument, so `{variable}` changes more than once");
    Diagnostic::advice(&MACRO_TEXT, message)
        .primary(step, "each copy of this runs")
        .secondary(body, "the argument is pasted here as text")
        .help(format!(
            "change `{variable}` in a statement of its own, or use a function"
        ))
}
