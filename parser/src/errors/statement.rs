//! Statements and blocks whose shape is wrong as a whole.

use atomc_diagnostics::{Diagnostic, Fix, Span};

use super::codes::*;

pub(crate) const COMMAS_IN_A_PART: &str = "within one part, write `,`";
pub(crate) const EMPTY_START: &str = "if the loop needs no start, write `;` first";

/// `spans` has the numbers of the following lines too.
pub(crate) fn stray_number(number: &str, spans: &[Span]) -> Diagnostic {
    let (label, fix) = match spans {
        [_] => ("it is no part of the statement", "remove it"),
        _ => ("line numbers are no part of a program", "remove them all"),
    };
    Diagnostic::error(&EXTRA_TOKEN, format!("stray number {number}"))
        .primary(spans[0], label)
        .fix(
            spans
                .iter()
                .fold(Fix::guess(fix), |fix, &it| fix.edit(it, "")),
        )
}

pub(crate) fn empty_else_condition(parentheses: Span) -> Diagnostic {
    Diagnostic::error(&STRAY_ELSE, "`else` takes no condition")
        .primary(parentheses, "its body comes right after it")
        .fix(Fix::sure("remove the `()`").edit(parentheses, ""))
}

pub(crate) fn parts_of_for(count: usize, header: Span) -> Diagnostic {
    Diagnostic::error(
        &WRONG_TOKEN,
        format!("a `for` has three parts, and this one has {count}"),
    )
    .primary(
        header,
        "they are the start, the condition and the step, with `;` between them",
    )
}

pub(crate) fn block_outside_function(span: Span, is_empty: bool) -> Diagnostic {
    let error = Diagnostic::error(&OUTSIDE_FUNCTION, "this block is outside any function")
        .primary(span, "only definitions can stand here");
    match is_empty {
        true => error.fix(Fix::guess("remove it").edit(span, "")),
        false => {
            error.help("put a header such as `int main()` before it, or move it into a function")
        }
    }
}

pub(crate) fn percent_for_ampersand(spans: &[Span]) -> Diagnostic {
    Diagnostic::error(
        &WRONG_TOKEN,
        "the address of a variable is written with `&`, not `%`",
    )
    .primary(spans[0], "`%` belongs in the format")
    .fix(
        spans
            .iter()
            .fold(Fix::sure("write `&`"), |fix, &it| fix.edit(it, "&")),
    )
}

pub(crate) fn percent_before_value(spans: &[Span]) -> Diagnostic {
    let remove = |fix: Fix, &it: &Span| fix.edit(it, "");
    Diagnostic::error(&EXTRA_TOKEN, "a value to print is written without `%`")
        .primary(spans[0], "`%` belongs in the format")
        .fix(spans.iter().fold(Fix::guess("remove it"), remove))
}

pub(crate) fn brackets_on_argument(brackets: Span) -> Diagnostic {
    Diagnostic::error(&MISSING_PART, "missing index after `[`")
        .primary(brackets, "empty brackets belong only in a declaration")
        .fix(Fix::guess("for the whole array, write its name without `[]`").edit(brackets, ""))
}

pub(crate) fn half_choice(mark: Span) -> Diagnostic {
    Diagnostic::error(&MISSING_PART, "this `?` has no `:`")
        .primary(mark, "it chooses between two values, as in `a > b ? a : b`")
        .help("to do something only when a condition holds, use `if`")
}

pub(crate) fn statement_in_choice(keyword: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&WRONG_TOKEN, format!("{keyword} cannot be a part of `?:`"))
        .primary(span, "this begins a statement, and a value is needed here")
        .help("to choose between statements, use `if` and `else`")
}

pub(crate) fn colon_for_body(colon: Span) -> Diagnostic {
    Diagnostic::error(
        &WRONG_TOKEN,
        "the body of a function goes between `{` and `}`",
    )
    .primary(colon, "`{` belongs here; indentation means nothing in C")
}

/// `is_alone` if the result is not used.
pub(crate) fn step_with_amount(step: &str, span: Span, is_alone: bool) -> Diagnostic {
    let meant = [&step[..1], if is_alone { "=" } else { "" }].concat();
    Diagnostic::error(&WRONG_TOKEN, format!("`{step}` takes no number after it"))
        .primary(span, "this always changes the variable by 1")
        .fix(Fix::guess(format!("with a number, write `{meant}`")).edit(span, meant))
}

pub(crate) fn comment_as_division(slashes: Span) -> Diagnostic {
    Diagnostic::error(&WRONG_TOKEN, "`//` starts a comment, and does not divide")
        .primary(slashes, "the rest of this line is ignored")
        .fix(Fix::guess("`/` on two integers gives a whole number").edit(slashes, "/"))
}

pub(crate) fn type_as_operand(ty: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &WRONG_TOKEN,
        format!("{ty} is a type, and a value is needed here"),
    )
    .primary(
        span,
        "a type can only declare a name, or stand in a cast or `sizeof`",
    )
}

pub(crate) fn merge_conflict(marker: Span) -> Diagnostic {
    Diagnostic::error(&EXTRA_TOKEN, "this file has an unfinished merge")
        .primary(marker, "two versions follow, with `=======` between them")
        .help("keep one version, and delete the lines with `<<<<<<<`, `=======` and `>>>>>>>`")
}
