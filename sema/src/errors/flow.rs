//! Warnings about variables and control.

use atomc_diagnostics::{Diagnostic, Fix, Span, counted};
use atomc_parser::ast::StorageClass;

use super::Shown;
use crate::codes::*;
use crate::rules::Rules;

pub(crate) fn unused_variable(name: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(&UNUSED_VARIABLE, format!("`{name}` is never used"))
        .primary(span, "declared here")
        .help("remove it, unless another variable is used in its place by mistake")
}

pub(crate) fn unset_variable(name: &str, read: Span, declared: Span, is_whole: bool) -> Diagnostic {
    let subject = if is_whole {
        format!("`{name}` is read before it is set")
    } else {
        format!("`{name}` is read before anything in it is set")
    };
    Diagnostic::warning(&UNSET_VARIABLE, subject)
        .primary(read, "it has no value yet")
        .secondary(declared, "declared here, without a value")
        .help("a local variable does not start at zero: give it a value first")
}

pub(crate) fn unreachable_code(span: Span, cause: Option<Span>) -> Diagnostic {
    Diagnostic::advice(&UNREACHABLE_CODE, "this statement can never run")
        .primary(span, "never reached")
        .secondary(cause.unwrap_or_default(), "control never gets past this")
}

pub(crate) fn missing_return(
    function: &str,
    result: &str,
    close: Span,
    declared: Span,
) -> Diagnostic {
    let message = format!("`{function}` can end without returning a value");
    Diagnostic::warning(&MISSING_RETURN, message)
        .primary(close, "some path gets here without a `return`")
        .secondary(declared, format!("it promises {result}"))
        .help("add a `return` for the remaining case, or make the function `void`")
}

pub(crate) fn empty_body(keyword: &str, semicolon: Span) -> Diagnostic {
    let message = format!("this `;` is the whole body of the `{keyword}`");
    Diagnostic::warning(&EMPTY_BODY, message)
        .advice_if(!matches!(keyword, "if" | "else"))
        .primary(
            semicolon,
            format!("the `{keyword}` ends here, and does not control what follows"),
        )
        .fix(Fix::guess("remove the `;`").edit(semicolon, ""))
}

pub(crate) fn misleading_indentation(
    keyword: &str,
    header: Span,
    body: Span,
    next: Span,
) -> Diagnostic {
    let message =
        format!("this `{keyword}` controls only one statement, whatever the layout suggests");
    Diagnostic::warning(&MISLEADING_INDENTATION, message)
        .primary(header, "it has no braces")
        .secondary(next, format!("this is not part of the `{keyword}`"))
        .fix(
            Fix::guess("put `{` and `}` around the statements that belong together")
                .edit(body.before(), "{ ")
                .edit(next.after(), " }"),
        )
}

pub(crate) fn dangling_else(keyword: Span, outer: Span) -> Diagnostic {
    let message = "this `else` belongs to the nearest `if`, whatever the layout suggests";
    Diagnostic::warning(&MISLEADING_INDENTATION, message)
        .primary(keyword, "part of the inner `if`")
        .secondary(outer, "it lines up with this one")
        .help("put `{` and `}` around the inner `if`")
}

pub(crate) fn endless_loop(
    variables: &[String],
    condition: Span,
    step: Option<Span>,
) -> Diagnostic {
    let names = if variables.is_empty() {
        "its condition".to_string()
    } else {
        format!("`{}`", variables.join("` or `"))
    };
    let message = format!("nothing in this loop changes {names}");
    Diagnostic::advice(&ENDLESS_LOOP, message)
        .primary(condition, "once true, this stays true for ever")
        .secondary(step.unwrap_or_default(), "is this the right variable?")
}

pub(crate) fn counts_away(condition: Span, step: Span, is_upwards: bool) -> Diagnostic {
    let direction = if is_upwards { "up" } else { "down" };
    Diagnostic::advice(&LOOP_COUNTER, "this loop counts away from its end")
        .primary(condition, "once true, this stays true")
        .secondary(step, format!("this counts {direction}"))
        .help("reverse either the comparison or the step")
}

pub(crate) fn reused_counter(counter: &Shown, outer: Span) -> Diagnostic {
    let message = format!(
        "{} is already the counter of the loop around this one",
        counter.name()
    );
    Diagnostic::advice(&LOOP_COUNTER, message)
        .primary(counter.span, "this makes the outer loop lose its place")
        .secondary(outer, "the outer loop")
        .help("give each loop a variable of its own")
}

pub(crate) fn loop_overruns(
    array: &Shown,
    length: u64,
    last: i64,
    condition: Span,
    index: Span,
) -> Diagnostic {
    let message = format!(
        "this loop runs past the end of {}, which has {}",
        array.name(),
        counted(length, "element")
    );
    Diagnostic::advice(&INDEX_OUT_OF_RANGE, message)
        .primary(condition, format!("this still holds for {last}"))
        .secondary(index, format!("the indices go from 0 to {}", length - 1))
}

pub(crate) fn endless_recursion(name: &str, call: Span) -> Diagnostic {
    Diagnostic::warning(&ENDLESS_RECURSION, format!("`{name}` always calls itself"))
        .primary(call, "no path avoids this call")
        .help("first test for the simplest case, and `return` without the call")
}

pub(crate) fn falls_through(end: Span, label: Span) -> Diagnostic {
    Diagnostic::warning(&FALL_THROUGH, "missing `break` at the end of this case")
        .primary(end, "control goes on from here")
        .secondary(label, "into this case")
        .note("if that is meant, say so in a comment between the two")
        .fix(Fix::guess("add `break;`").edit(end, " break;"))
}

pub(crate) fn declaration_for_call(name: &str, span: Span) -> Diagnostic {
    let message = format!("this declares `{name}` again, and does not call it");
    Diagnostic::advice(&NO_EFFECT, message)
        .primary(span, "it has no effect")
        .help("a call is written without any types")
}

pub(crate) fn dangling_address(name: &str, span: Span, declared: Span, rules: Rules) -> Diagnostic {
    let help = if rules.has_pointers {
        "let the caller pass the memory, or get it from `malloc`"
    } else {
        "let the caller pass the array, or make it global"
    };
    let message = format!("this returns the address of `{name}`, which ends with the function");
    Diagnostic::warning(&DANGLING_ADDRESS, message)
        .primary(span, "no longer there when the caller looks")
        .secondary(declared, "a local variable")
        .help(help)
}

pub(crate) fn label_for_case(name: &str, meant: &str, span: Span) -> Diagnostic {
    let message = format!("`{name}:` is a label for `goto`, and no `switch` jumps to it");
    let warning =
        Diagnostic::warning(&UNREACHABLE_CODE, message).primary(span, "an ordinary label");
    super::did_you_mean(warning, name, meant, span)
}

pub(crate) fn useless_storage_class(storage: StorageClass, span: Span) -> Diagnostic {
    let keyword = storage.text();
    let message = format!("this `{keyword}` applies to no name");
    Diagnostic::warning(&INCOMPLETE_DECLARATION, message)
        .primary(span, "a name is missing before the `;`")
}

pub(crate) fn array_of_one(span: Span) -> Diagnostic {
    let message = "this array has no size, so it gets one element";
    Diagnostic::warning(&INCOMPLETE_DECLARATION, message)
        .primary(span, "it will not grow")
        .help("write the size in the brackets")
}

pub(crate) fn changed_copy(
    name: &str,
    store: Span,
    declared: Span,
    is_pointer: bool,
    rules: Rules,
) -> Diagnostic {
    let help = match rules.has_pointers {
        true if is_pointer => &format!(
            "to change what it points to, assign to `*{name}`; to change the caller's pointer, \
            return the new one or take that pointer's address"
        ),
        true => "return the new value, or take the address of the caller's variable as a pointer",
        false => "return the new value, or pass an array",
    };
    Diagnostic::advice(
        &CHANGED_COPY,
        format!("this changes only the function's own copy of `{name}`"),
    )
    .primary(store, "the caller never sees this")
    .secondary(declared, "an argument is passed by value")
    .help(help)
}

pub(crate) fn shadowed(name: &str, inner: Span, outer: Span, read: Span) -> Diagnostic {
    Diagnostic::advice(
        &SHADOW,
        format!("this declares a second `{name}`, so the first never changes"),
    )
    .primary(inner, "this one ends with its block")
    .secondary(outer, "the first")
    .secondary(read, "this reads the first")
    .help("to use the first, leave out the type")
}
