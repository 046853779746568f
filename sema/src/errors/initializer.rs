//! Initial values that do not fit their object, and expressions that must be constant.

use atomc_diagnostics::{Diagnostic, Span, counted};

use super::Shown;
use crate::codes::*;

pub(crate) fn not_constant(role: &str, value: &Shown) -> Diagnostic {
    Diagnostic::error(&NOT_CONSTANT, format!("{role} must be a constant"))
        .primary(
            value.span,
            format!("{} is known only when the program runs", value.name()),
        )
        .note("literals, enumerators and macros are constants; even a `const` variable is not")
}

pub(crate) fn constant_not_integer(role: &str, value: &Shown) -> Diagnostic {
    Diagnostic::error(&NOT_CONSTANT, format!("{role} must be an integer constant"))
        .primary(value.span, value.is())
}

pub(crate) fn initializer_not_constant(value: &Shown, is_in_function: bool) -> Diagnostic {
    let (what, help) = match is_in_function {
        true => (
            "a `static` variable",
            "assign the value in a statement after the declaration",
        ),
        false => (
            "a variable outside a function",
            "declare it without a value, and assign it at the start of `main`",
        ),
    };
    let message = format!("{what} must start with a constant value");
    Diagnostic::error(&NOT_CONSTANT, message)
        .primary(
            value.span,
            format!("{} is known only when the program runs", value.name()),
        )
        .help(help)
}

pub(crate) fn too_many_initializers(ty: &str, room: Option<u64>, span: Span) -> Diagnostic {
    let label = room.map_or("no room is left for this one".to_string(), |room| {
        format!("there is room for only {}", counted(room, "element"))
    });
    Diagnostic::error(&INITIALIZER, format!("too many values for `{ty}`")).primary(span, label)
}

pub(crate) fn string_too_long(needed: u64, room: u64, span: Span) -> Diagnostic {
    let message = format!(
        "this string does not fit in an array of {}",
        counted(room, "character")
    );
    Diagnostic::error(&INITIALIZER, message)
        .primary(
            span,
            format!("it needs {needed}, with the zero that ends it"),
        )
        .help("make the array larger, or leave its brackets empty")
}

pub(crate) fn array_needs_braces(value: &Shown, array: &str, is_character: bool) -> Diagnostic {
    let help = if is_character {
        "write the text in double quotes"
    } else {
        "list the elements in braces, as in `{1, 2, 3}`; `{0}` sets them all to zero"
    };
    let message = format!("{array} cannot start as {}", value.noun);
    Diagnostic::error(&INITIALIZER, message)
        .primary(value.span, "not a list of elements")
        .help(help)
}

pub(crate) fn variable_length_initialized(span: Span) -> Diagnostic {
    needs_constant_size(
        "an array whose size is a variable cannot have initial values",
        span,
    )
}

pub(crate) fn variable_length_literal(span: Span) -> Diagnostic {
    needs_constant_size(
        "a compound literal cannot have a size that depends on a variable",
        span,
    )
}

fn needs_constant_size(message: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&INITIALIZER, message)
        .primary(span, "its size is known only when the program runs")
        .help("fill it in a loop, or make the size a number or a `#define`, not a variable")
}

pub(crate) fn wrong_designator(is_field: bool, ty: &str, span: Span) -> Diagnostic {
    let (designator, owner) = if is_field {
        ("a field name", "a struct or union")
    } else {
        ("an index", "an array")
    };
    let message = format!("{designator} can select only from {owner}");
    Diagnostic::error(&INITIALIZER, message).primary(span, format!("this selects from {ty}"))
}

pub(crate) fn designator_out_of_range(index: i128, length: u64, span: Span) -> Diagnostic {
    Diagnostic::error(&INITIALIZER, format!("index {index} is outside this array")).primary(
        span,
        match length {
            0 => "it has no elements".to_string(),
            _ => format!("it must be from 0 to {}", length - 1),
        },
    )
}

pub(crate) fn empty_range(last: Span) -> Diagnostic {
    Diagnostic::error(&INITIALIZER, "this range has no elements")
        .primary(last, "it ends before it starts")
}

pub(crate) fn range_with_effects(value: &Shown) -> Diagnostic {
    Diagnostic::error(
        &INITIALIZER,
        "atomc does not support a call or an assignment as the value of a range",
    )
    .primary(value.span, "it has side effects")
    .help("store the value in a variable first")
}

pub(crate) fn range_too_long(most: u64, span: Span) -> Diagnostic {
    let message = format!("the ranges of one initialiser can give at most {most} values");
    Diagnostic::error(&TOO_LARGE, message)
        .primary(span, "too many")
        .help("fill the array in a loop")
}

pub(crate) fn constexpr_not_constant(value: &Shown) -> Diagnostic {
    let label = format!("{} is known only when the program runs", value.name());
    Diagnostic::error(
        &NOT_CONSTANT,
        "the value of a `constexpr` must be a constant",
    )
    .primary(value.span, label)
    .help("for a value that only never changes, write `const`")
}

pub(crate) fn constexpr_inexact(value: &Shown, ty: &str) -> Diagnostic {
    let message = format!(
        "a `constexpr` keeps its exact value, and {ty} cannot hold {}",
        value.name()
    );
    Diagnostic::error(&INITIALIZER, message)
        .primary(value.span, value.is())
        .help("change the type, or convert the value with a cast")
}

/// `keyword` is `auto` or `constexpr`.
pub(crate) fn needs_initial_value(keyword: &str, span: Span) -> Diagnostic {
    let message = format!("`{keyword}` is only for a variable with an initial value");
    let error =
        Diagnostic::error(&INVALID_DECLARATION, message).primary(span, "not such a variable");
    match keyword {
        "auto" => {
            error.help("write `auto name = value;`, with no `*`, `[]` or braces, or name the type")
        }
        _ => error.help("write `constexpr int name = value;`"),
    }
}
