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

pub(crate) fn repeated_argument(
    name: &str,
    variable: Option<String>,
    effect: Span,
    body: Span,
) -> Diagnostic {
    let what = variable.map_or("this call runs".to_string(), |it| format!("`{it}` changes"));
    let message = format!("`{name}` repeats its argument, so {what} more than once");
    Diagnostic::advice(&MACRO_TEXT, message)
        .primary(effect, "each copy of this runs")
        .secondary(body, "the argument is pasted here as text")
        .help("do this in a statement of its own, or use a function")
}

pub(crate) fn guarded_macro(name: &str, call: Span, body: Span) -> Diagnostic {
    let message = format!("`{name}` is several statements, and only the first is the body here");
    Diagnostic::warning(&MACRO_TEXT, message)
        .primary(call, "the others run whatever the condition")
        .secondary(body, "this text is pasted as it stands")
        .help("put `{` and `}` around this use, or `do { … } while (0)` around the macro's body")
}

pub(crate) fn space_before_parameters(name: &str, space: Span, call: Span) -> Diagnostic {
    let message = format!("with this space, the macro `{name}` has no parameters");
    Diagnostic::error(&atomc_lexer::DEFINE_AS_STATEMENT, message)
        .primary(space, "all that follows is its body")
        .secondary(call, "so it cannot take arguments here")
        .fix(Fix::guess("remove the space").edit(space, ""))
}
