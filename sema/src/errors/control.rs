//! Statements in the wrong place, or with the wrong kind of value.

use atomc_diagnostics::{Diagnostic, Fix, Span};

use super::{Shown, Suggestion};
use crate::codes::*;

pub(crate) fn condition_type(keyword: &str, value: &Shown) -> Diagnostic {
    let message = format!(
        "the condition of `{keyword}` must be a number, not {}",
        value.noun
    );
    Diagnostic::error(&CONDITION_TYPE, message)
        .primary(value.span, "neither true nor false")
        .help("test one of its fields or elements")
}

pub(crate) fn return_value_in_void(
    function: &str,
    value: Span,
    result: Span,
    ty: Option<String>,
) -> Diagnostic {
    let message = format!("`{function}` is `void`, so its `return` takes no value");
    let error = Diagnostic::error(&RETURN_VALUE_IN_VOID, message)
        .primary(value, "nothing can receive this")
        .secondary(result, "declared to return nothing");
    match ty {
        Some(ty) => error.help(format!("write just `return;`, or change `void` to `{ty}`")),
        None => error.help("make the call a statement of its own, followed by `return;`"),
    }
}

pub(crate) fn return_without_value(
    function: &str,
    result: &str,
    span: Span,
    declared: Span,
) -> Diagnostic {
    let message = format!("`{function}` must return {result}");
    Diagnostic::error(&RETURN_WITHOUT_VALUE, message)
        .primary(span, "this `return` has no value")
        .secondary(declared, "the result is declared here")
        .help("write the value after `return`, or make the function `void`")
}

pub(crate) fn outside(
    keyword: &str,
    place: &str,
    span: Span,
    stray_semicolon: Option<Span>,
) -> Diagnostic {
    let error = Diagnostic::error(&OUTSIDE_LOOP, format!("`{keyword}` is not inside {place}"))
        .primary(span, "nothing around it gives it a meaning");
    match stray_semicolon {
        Some(semicolon) => error
            .secondary(semicolon, "this `;` ends the loop")
            .fix(Fix::guess("remove the `;`").edit(semicolon, "")),
        None if keyword == "break" => {
            error.help("an `if` cannot be left with `break`; to leave the function, write `return`")
        }
        None => error,
    }
}

pub(crate) fn switch_without_braces(
    header: Span,
    semicolon: Option<Span>,
    keyword: &str,
    outside: Span,
) -> Diagnostic {
    let error = match semicolon {
        Some(semicolon) => Diagnostic::error(
            &OUTSIDE_LOOP,
            "this `;` cuts the `switch` off from its cases",
        )
        .primary(semicolon, "the `switch` ends here")
        .fix(Fix::sure("remove the `;`").edit(semicolon, "")),
        None => Diagnostic::error(
            &OUTSIDE_LOOP,
            "missing `{` and `}` around the cases of this `switch`",
        )
        .primary(header, "it governs only one statement"),
    };
    error.secondary(outside, format!("so this `{keyword}` is outside it"))
}

pub(crate) fn switch_value(value: &Shown) -> Diagnostic {
    let help = if value.noun.contains("char") || value.noun == "a string" {
        "compare strings with `strcmp`, in a chain of `if` and `else if`"
    } else {
        "use a chain of `if` and `else if`"
    };
    let message = "`switch` works only on integers and characters";
    Diagnostic::error(&SWITCH_VALUE, message)
        .primary(value.span, value.is())
        .help(help)
}

pub(crate) fn case_of_string(value: &Shown, suggestion: Suggestion) -> Diagnostic {
    let message = "a `case` needs an integer or a character, not a string";
    let error = Diagnostic::error(&SWITCH_VALUE, message).primary(value.span, "a string");
    suggestion.advise(error, value)
}

pub(crate) fn duplicate_case(value: Option<i128>, again: Span, first: Span) -> Diagnostic {
    let message = value.map_or(
        "this `switch` has two `default` labels".to_string(),
        |value| format!("this `switch` has two cases for the value {value}"),
    );
    Diagnostic::error(&DUPLICATE_CASE, message)
        .primary(again, "the second")
        .secondary(first, "the first")
}

pub(crate) fn jump_past_array(span: Span, array: &str, declared: Span) -> Diagnostic {
    let message = format!("this jump skips the declaration of `{array}`");
    Diagnostic::error(&JUMP_PAST_ARRAY, message)
        .primary(span, "the jump")
        .secondary(declared, "its size is computed here")
        .help("put braces around the declaration and the code that uses it")
}

pub(crate) fn computed_goto(address: &Shown) -> Diagnostic {
    Diagnostic::error(&UNKNOWN_LABEL, "`goto *` needs the address of a label")
        .primary(address.span, address.is())
        .help("`&&name` gives that address, as a `void *`")
}

pub(crate) fn jump_into_expression(span: Span, expression: Span) -> Diagnostic {
    Diagnostic::error(
        &JUMP_PAST_ARRAY,
        "a jump cannot enter a statement expression",
    )
    .primary(span, "the jump")
    .secondary(expression.before(), "it would end inside this `({ … })`")
}

pub(crate) fn statements_outside_function(span: Span) -> Diagnostic {
    Diagnostic::error(
        &NOT_CONSTANT,
        "a statement expression can stand only in the body of a function",
    )
    .primary(span, "nothing runs here")
}
