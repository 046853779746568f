//! A value of one type where another is wanted: in assignments, calls, `return` and casts.

use atomc_diagnostics::{Code, Diagnostic, Fix, Span, counted};

use super::{Shown, Suggestion, quoted_or};
use crate::codes::*;

pub(crate) struct Mismatch {
    pub wanted: String,
    pub found: Shown,
    pub is_pointer_pair: bool,
    pub is_array: bool,
    pub suggestion: Suggestion,
    /// The later arguments of the call that lack a `&`.
    pub later_alike: Vec<Span>,
}

pub(crate) struct Callee {
    pub name: String,
    pub declaration: String,
    pub span: Span,
}

impl Mismatch {
    fn error(self, code: &'static Code, message: String) -> Diagnostic {
        let code = if self.is_pointer_pair {
            &ELEMENT_TYPE
        } else {
            code
        };
        let error = Diagnostic::error(code, message).primary(self.found.span, self.found.is());
        if !matches!(self.suggestion, Suggestion::TakeAddress) || self.later_alike.is_empty() {
            return self.suggestion.advise(error, &self.found);
        }
        let all = [self.found.span].into_iter().chain(self.later_alike);
        let fix = Fix::guess("take the address of each such argument with `&`");
        error.fix(all.fold(fix, |fix, it| fix.edit(it.before(), "&")))
    }
}

pub(crate) fn assigned_type(
    mismatch: Mismatch,
    target: Option<String>,
    declared: Span,
) -> Diagnostic {
    let (found, wanted) = (&mismatch.found.noun, &mismatch.wanted);
    let message = match target {
        Some(target) => format!("cannot store {found} in `{target}`, which is {wanted}"),
        None => format!("cannot store {found} in {wanted}"),
    };
    let code = if mismatch.is_array {
        &ARRAY_AS_VALUE
    } else {
        &ASSIGNED_TYPE
    };
    mismatch
        .error(code, message)
        .secondary(declared, "declared here")
}

pub(crate) fn argument_type(mismatch: Mismatch, position: usize, callee: &Callee) -> Diagnostic {
    let message = format!(
        "argument {} of `{}` must be {}, not {}",
        position + 1,
        callee.name,
        mismatch.wanted,
        mismatch.found.noun
    );
    with_definition(mismatch.error(&ARGUMENT_TYPE, message), callee)
}

pub(crate) fn return_type(mismatch: Mismatch, function: &str, declared: Span) -> Diagnostic {
    let message = format!(
        "`{function}` must return {}, not {}",
        mismatch.wanted, mismatch.found.noun
    );
    mismatch
        .error(&RETURN_TYPE, message)
        .secondary(declared, "the result is declared here")
}

pub(crate) fn argument_count(
    callee: &Callee,
    wanted: usize,
    takes_more: bool,
    given: usize,
    span: Span,
    missing: Option<String>,
) -> Diagnostic {
    let takes = if wanted == 0 {
        "no arguments".to_string()
    } else {
        counted(wanted, "argument")
    };
    let message = format!(
        "`{}` takes {}{takes}, but this call has {given}",
        callee.name,
        if takes_more { "at least " } else { "" }
    );
    let label = if given > wanted {
        "one too many".to_string()
    } else {
        format!(
            "{} is missing",
            // The system's headers write `__format` for `format`.
            quoted_or(
                missing.as_deref().map(|it| it.trim_start_matches("__")),
                "an argument"
            )
        )
    };
    let error = with_definition(
        Diagnostic::error(&ARGUMENT_COUNT, message).primary(span, label),
        callee,
    );
    match &*callee.name {
        name @ ("get_i" | "get_d" | "get_c" | "getchar") if given == 1 => {
            error.help(format!("it returns what it reads: write `x = {name}();`"))
        }
        "get_s" if given == 0 => error.help("it fills an array of `char`: write `get_s(line);`"),
        "put_i" | "put_d" | "put_c" | "put_s" if given > 1 => {
            error.help("it prints one value: write one call for each")
        }
        _ => error,
    }
}

pub(crate) fn swapped_arguments(callee: &Callee, one: &Shown, other: &Shown) -> Diagnostic {
    let message = format!("the arguments of `{}` are in the wrong order", callee.name);
    let error = Diagnostic::error(&ARGUMENT_TYPE, message)
        .primary(one.span, one.is())
        .secondary(other.span, other.is());
    let error = with_definition(error, callee);
    match (&one.text, &other.text) {
        (Some(first), Some(second)) => error.fix(
            Fix::guess("exchange them")
                .edit(one.span, second)
                .edit(other.span, first),
        ),
        _ => error,
    }
}

fn with_definition(error: Diagnostic, callee: &Callee) -> Diagnostic {
    match callee.span {
        Span::NOWHERE => error.note(format!(
            "it is declared as `{}`",
            super::shorten(&callee.declaration)
        )),
        span => error.secondary(span, format!("`{}` is declared here", callee.name)),
    }
}

pub(crate) fn call_without_prototype(
    name: &str,
    call: Span,
    declaration: &str,
    defined: Span,
) -> Diagnostic {
    let message = format!("the arguments of this call do not match the parameters of `{name}`");
    Diagnostic::error(&ARGUMENT_COUNT, message)
        .primary(call, "called here, when only `()` had been declared")
        .secondary(defined, format!("it is `{declaration}`"))
        .help("list the parameters in the first declaration too")
}

pub(crate) fn void_value(span: Span, function: Option<(String, Span)>) -> Diagnostic {
    let Some((name, declared)) = function else {
        return Diagnostic::error(&VOID_VALUE, "this expression has no value")
            .primary(span, "its type is `void`");
    };
    let message = format!("`{name}` returns nothing, so there is no result to use");
    let error = Diagnostic::error(&VOID_VALUE, message)
        .primary(span, "a value is needed here")
        .secondary(declared, "declared `void` here");
    error.help(match declared {
        Span::NOWHERE => "call it as a statement of its own",
        _ => "call it as a statement of its own, or give it a result type and `return` a value",
    })
}

pub(crate) fn function_not_called(function: &Shown, declared: Span) -> Diagnostic {
    let message = format!("{} is a function, and is not called here", function.name());
    Diagnostic::error(&FUNCTION_NOT_CALLED, message)
        .primary(function.span, "a value is needed here")
        .secondary(declared, "declared here")
        .fix(
            Fix::guess(format!(
                "call it, with its arguments if it has any: `{}()`",
                function.code()
            ))
            .edit(function.span.after(), "()"),
        )
}

pub(crate) fn function_pointer_as_void(span: Span) -> Diagnostic {
    let message = "ISO C does not mix pointers to functions with `void *`";
    Diagnostic::error(&NOT_ISO_C, message).primary(span, "mixed here")
}

fn cast(code: &'static Code, value: &Shown, target: &Shown) -> Diagnostic {
    Diagnostic::error(
        code,
        format!("cannot cast {} to {}", value.noun, target.name()),
    )
    .primary(target.span, value.is())
}

pub(crate) fn record_cast(value: &Shown, target: &Shown) -> Diagnostic {
    cast(&STRUCT_CAST, value, target)
        .help("a struct cannot be cast, nor made by a cast: work with its fields")
}

pub(crate) fn array_cast(value: &Shown, target: &Shown) -> Diagnostic {
    cast(&ARRAY_CAST, value, target)
        .help("a cast neither makes an array nor takes one apart: work with its elements")
}

pub(crate) fn element_cast(value: &Shown, target: &Shown) -> Diagnostic {
    cast(&ELEMENT_TYPE, value, target)
        .help("a cast does not convert the elements: copy them to another array in a loop")
}

pub(crate) fn invalid_cast(value: &Shown, target: &Shown) -> Diagnostic {
    cast(&INVALID_CAST, value, target).note(
        "a cast converts between numbers, between pointers, or between a pointer and an integer",
    )
}
