//! Declarations and types that cannot be.

use std::ops::RangeInclusive;

use atomc_diagnostics::{Diagnostic, Severity, Span};
use atomc_parser::ast::{MAX_NESTING, StorageClass};

use super::Shown;
use crate::MAX_OBJECT_SIZE;
use crate::codes::*;
use crate::rules::Rules;

/// Turns a warning of the default dialect into an error.
pub(crate) fn forbidden_by_iso(warning: Diagnostic) -> Diagnostic {
    Diagnostic {
        severity: Severity::Error,
        code: &NOT_ISO_C,
        ..warning
    }
    .note("ISO C forbids this")
}

pub(crate) fn misplaced(what: &str, proper_place: &str, span: Span) -> Diagnostic {
    let message = format!("{what} is allowed only {proper_place}");
    Diagnostic::error(&MISPLACED_SPECIFIER, message).primary(span, "not allowed here")
}

pub(crate) fn thread_local_differs(name: &str, here: Span, other: Span) -> Diagnostic {
    let message = format!("`{name}` is `_Thread_local` in only one of its declarations");
    Diagnostic::error(&MISPLACED_SPECIFIER, message)
        .primary(here, "declared here")
        .secondary(other, "and here")
        .help("write `_Thread_local` in all of them, or in none")
}

pub(crate) fn storage_class_here(storage: StorageClass, what: &str, span: Span) -> Diagnostic {
    let keyword = storage.text();
    let message = format!("{what} cannot be `{keyword}`");
    Diagnostic::error(&MISPLACED_SPECIFIER, message).primary(span, format!("remove `{keyword}`"))
}

pub(crate) fn declares_nothing(span: Span) -> Diagnostic {
    Diagnostic::error(&INVALID_DECLARATION, "this declaration declares nothing")
        .primary(span, "a name is missing after the type")
}

pub(crate) fn empty_union(span: Span) -> Diagnostic {
    Diagnostic::error(&INVALID_DECLARATION, "this union has no fields")
        .primary(span, "it needs at least one")
}

pub(crate) fn parameter_without_name(span: Span) -> Diagnostic {
    let message = "a parameter needs a name in the function's definition";
    Diagnostic::error(&INVALID_DECLARATION, message).primary(span, "add a name after the type")
}

pub(crate) fn for_declares_non_variable(span: Span) -> Diagnostic {
    let message = "a `for` loop can declare only variables";
    Diagnostic::error(&INVALID_DECLARATION, message).primary(span, "move this above the loop")
}

pub(crate) fn cannot_initialize(what: &str, span: Span) -> Diagnostic {
    let message = format!("{what} cannot have an initial value");
    Diagnostic::error(&INVALID_DECLARATION, message)
        .primary(span, "remove the `=` and what follows it")
}

pub(crate) fn void_object(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&INVALID_TYPE, format!("{what} cannot have the type `void`"))
        .primary(span, "`void` means no value at all")
        .help("give it a type such as `int`")
}

pub(crate) fn array_of(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&INVALID_TYPE, format!("there are no arrays of {what}"))
        .primary(span, "the elements would have no size")
}

pub(crate) fn invalid_result(result: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&INVALID_TYPE, format!("a function cannot return {result}"))
        .primary(span, "declared here")
        .help("return a pointer, or let the caller pass an array to fill")
}

pub(crate) fn function_as_field(name: &str, span: Span) -> Diagnostic {
    let message = format!("the field `{name}` cannot be a function");
    Diagnostic::error(&INVALID_TYPE, message)
        .primary(span, "a struct holds only data")
        .help(format!(
            "define the function outside the struct, or keep a pointer to it: `(*{name})(…)`"
        ))
}

pub(crate) fn field_without_size(name: &str, span: Span) -> Diagnostic {
    array_without_size(name, span, "")
}

pub(crate) fn variable_without_size(name: &str, span: Span, rules: Rules) -> Diagnostic {
    match rules.has_pointers {
        true => array_without_size(name, span, ", or list its elements: `= { … }`"),
        false => array_without_size(name, span, ""),
    }
}

fn array_without_size(name: &str, span: Span, or_else: &str) -> Diagnostic {
    let message = format!("the array `{name}` needs a size above zero");
    Diagnostic::error(&ARRAY_WITHOUT_SIZE, message)
        .primary(span, "how many elements?")
        .help(format!(
            "write the size in the brackets, as in `{name}[10]`{or_else}"
        ))
}

pub(crate) fn row_without_size(span: Span) -> Diagnostic {
    let message = "only the first size of an array may be left out";
    Diagnostic::error(&ARRAY_WITHOUT_SIZE, message)
        .primary(span, "the rows of this array have no length")
        .help("to find a row, C must know how long the rows are: write `[][10]`")
}

pub(crate) fn array_size_type(size: &Shown) -> Diagnostic {
    Diagnostic::error(&ARRAY_SIZE, "the size of an array must be an `int`")
        .primary(size.span, size.is())
}

pub(crate) fn array_size_not_positive(size: i128, span: Span) -> Diagnostic {
    Diagnostic::error(&ARRAY_SIZE, "an array needs at least one element")
        .primary(span, format!("the size is {size}"))
}

pub(crate) fn array_size_not_constant(size: &Shown, declared: Span, rules: Rules) -> Diagnostic {
    let help = match rules.has_library {
        true => {
            "outside a function, and in a struct, write a number or a `#define`; even a `const` variable does not count"
        }
        false => "write a number: the most elements that the program can need",
    };
    Diagnostic::error(&ARRAY_SIZE, "the size of this array must be a constant")
        .primary(
            size.span,
            format!("{} is known only when the program runs", size.name()),
        )
        .secondary(declared, "a variable")
        .help(help)
}

pub(crate) fn variable_length_here(what: &str, span: Span) -> Diagnostic {
    let message = format!("{what} cannot have a size that depends on a variable");
    Diagnostic::error(&ARRAY_SIZE, message)
        .primary(span, "declared here")
        .help("use a constant size, or a pointer and `malloc`")
}

pub(crate) fn record_contains_itself(ty: &str, span: Span, rules: Rules) -> Diagnostic {
    let help = if rules.has_pointers {
        format!("keep a pointer to the other one: `{ty} *`")
    } else {
        "keep the items in an array, and store the index of the other one".to_string()
    };
    let message = format!("`{ty}` cannot contain itself");
    Diagnostic::error(&STRUCT_CONTAINS_ITSELF, message)
        .primary(span, "it would be infinitely large")
        .help(help)
}

pub(crate) fn incomplete_type(ty: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&INCOMPLETE_TYPE, format!("the size of `{ty}` is not known"))
        .primary(span, "it is needed here")
}

pub(crate) fn bit_field_type(ty: &str, span: Span) -> Diagnostic {
    let message = format!("a bit-field must be an integer, not {ty}");
    Diagnostic::error(&BIT_FIELD, message).primary(span, "the width")
}

pub(crate) fn bit_field_width(
    width: i128,
    allowed: RangeInclusive<i128>,
    span: Span,
) -> Diagnostic {
    let message = format!("this bit-field cannot be {width} bits wide");
    Diagnostic::error(&BIT_FIELD, message).primary(
        span,
        format!("it must be from {} to {}", allowed.start(), allowed.end()),
    )
}

pub(crate) fn invalid_alignment(least: u32, greatest: i128, span: Span) -> Diagnostic {
    let message = format!("this alignment must be a power of two from {least} to {greatest}");
    Diagnostic::error(&MISPLACED_SPECIFIER, message).primary(span, "in this `_Alignas`")
}

pub(crate) fn enumerator_range(name: &str, value: i128, ty: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &TOO_LARGE,
        format!("the value of `{name}` does not fit in {ty}"),
    )
    .primary(span, format!("it is {value}"))
}

pub(crate) fn too_large(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&TOO_LARGE, format!("{what} is larger than any memory"))
        .primary(span, "too large")
}

pub(crate) fn variable_too_large(size: u64, span: Span) -> Diagnostic {
    let message = format!("this variable takes {size} bytes, and the limit is {MAX_OBJECT_SIZE}");
    Diagnostic::error(&TOO_LARGE, message)
        .primary(span, "too large")
        .help("make it smaller, or get the memory from `malloc`")
}

pub(crate) fn type_too_deep(span: Span) -> Diagnostic {
    let message = format!("this type is nested more than {MAX_NESTING} levels deep");
    Diagnostic::error(&TOO_LARGE, message).primary(span, "too deep")
}

pub(crate) fn static_assertion(message: Option<String>, span: Span) -> Diagnostic {
    let reason = message
        .map(|message| format!(": {}", super::shorten(&message)))
        .unwrap_or_default();
    let message = format!("static assertion failed{reason}");
    Diagnostic::error(&STATIC_ASSERTION, message).primary(span, "this is false")
}

pub(crate) fn main_signature(span: Span, rules: Rules) -> Diagnostic {
    let forms = if rules.has_pointers {
        "write `int main(void)` or `int main(int argc, char *argv[])`"
    } else {
        "write `void main()` or `int main()`"
    };
    let message = "the program cannot be started through this `main`";
    Diagnostic::error(&MAIN_SIGNATURE, message)
        .primary(span, "not a form that `main` can have")
        .help(forms)
}

pub(crate) fn packed_bit_field(span: Span) -> Diagnostic {
    Diagnostic::error(&BIT_FIELD, "atomc does not support this packed bit-field")
        .primary(span, "its bits lie in more than 8 bytes")
        .help("split it into narrower fields, or use an array of `unsigned char`")
}

pub(crate) fn underlying_type(ty: &Shown) -> Diagnostic {
    let message = format!("an enum cannot be stored as {}", ty.noun);
    Diagnostic::error(&INVALID_TYPE, message)
        .primary(ty.span, "it needs an integer type other than `bool`")
}
