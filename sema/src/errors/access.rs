//! Elements, fields and addresses that cannot be taken.

use atomc_diagnostics::{Diagnostic, Fix, Span};

use super::Shown;
use crate::codes::*;

pub(crate) fn index_of_non_array(
    base: &Shown,
    declared: Span,
    is_element: bool,
    similar: Option<String>,
) -> Diagnostic {
    let error = Diagnostic::error(&INDEX_OF_NON_ARRAY, format!("{}, not an array", base.is()))
        .primary(base.span, "only an array can be indexed")
        .secondary(declared, "declared here");
    match similar {
        Some(similar) => super::did_you_mean(error, base.code(), &similar, base.span),
        None if is_element => {
            error.help("there are more indices here than the array has dimensions")
        }
        None if base.noun == "a function" => error.help("arguments go in round brackets: `(…)`"),
        None => error,
    }
}

pub(crate) fn index_type(index: &Shown) -> Diagnostic {
    let message = format!("an index must be an integer, not {}", index.noun);
    Diagnostic::error(&INDEX_TYPE, message).primary(index.span, index.is())
}

pub(crate) fn field_of_non_record(
    base: &Shown,
    field: &str,
    declared: Span,
    is_array: bool,
) -> Diagnostic {
    let message = format!("{}, which has no fields", base.is());
    let error = Diagnostic::error(&FIELD_OF_NON_STRUCT, message)
        .primary(base.span, format!("`{field}` cannot be taken from this"))
        .secondary(declared, "declared here");
    match field {
        "length" | "size" | "len" | "Length" if is_array => error
            .note("an array does not know its length")
            .help("keep it in a variable; for a string, C has `strlen`"),
        _ => error,
    }
}

pub(crate) fn dot_after_string(dot: Span) -> Diagnostic {
    Diagnostic::error(&FIELD_OF_NON_STRUCT, "a string has no fields")
        .primary(dot, "`.` selects a field")
        .fix(Fix::guess("between arguments, write `,`").edit(dot, ","))
}

pub(crate) fn comma_between_indices(comma: Span) -> Diagnostic {
    Diagnostic::error(&INDEX_TYPE, "each index needs its own brackets")
        .primary(comma, "a `,` throws away what is before it")
        .fix(Fix::sure("write `][`").edit(comma, "]["))
}

pub(crate) fn stars_as_power(stars: Span) -> Diagnostic {
    Diagnostic::error(&DEREFERENCE, "`**` is not a power")
        .primary(stars, "the second `*` needs a pointer")
        .help("write `x * x`, or `pow(x, y)` from <math.h>")
}

pub(crate) fn field_of_array(base: &Shown, field: &str, declared: Span) -> Diagnostic {
    let message = format!("{} is an array of structs, not one struct", base.name());
    Diagnostic::error(&FIELD_OF_NON_STRUCT, message)
        .primary(base.span, "an index is missing")
        .secondary(declared, "declared here")
        .help(format!(
            "pick one element first: `{}[i].{field}`",
            base.code()
        ))
}

pub(crate) fn dot_on_pointer(base: &Shown, dot: Span) -> Diagnostic {
    let message = format!(
        "{} is a pointer, so its fields are reached with `->`",
        base.name()
    );
    Diagnostic::error(&DOT_OR_ARROW, message)
        .primary(dot, "`.` needs the struct itself")
        .fix(Fix::sure("write `->`").edit(dot, "->"))
}

pub(crate) fn arrow_on_record(base: &Shown, arrow: Span) -> Diagnostic {
    let message = format!(
        "{} is not a pointer, so its fields are reached with `.`",
        base.name()
    );
    Diagnostic::error(&DOT_OR_ARROW, message)
        .primary(arrow, "`->` needs a pointer")
        .fix(Fix::sure("write `.`").edit(arrow, "."))
}

pub(crate) fn field_behind_two_pointers(base: &Shown, field: &str) -> Diagnostic {
    let message = format!("{} is a pointer to a pointer to a struct", base.name());
    Diagnostic::error(&DOT_OR_ARROW, message)
        .primary(base.span, base.noun.clone())
        .help(format!(
            "follow the first pointer in parentheses: `(*{})->{field}`",
            base.code()
        ))
}

pub(crate) fn dereference_of_non_pointer(
    operand: &Shown,
    span: Span,
    declared: Span,
) -> Diagnostic {
    Diagnostic::error(&DEREFERENCE, format!("{}, not a pointer", operand.is()))
        .primary(span, "this `*` needs a pointer")
        .secondary(declared, "declared here")
}

pub(crate) fn address_of_value(span: Span) -> Diagnostic {
    Diagnostic::error(&ADDRESS_OF, "`&` needs a variable, an element or a field")
        .primary(span, "this is only a value, and has no address")
        .help("store it in a variable first")
}

pub(crate) fn address_of_bit_field(span: Span) -> Diagnostic {
    Diagnostic::error(&ADDRESS_OF, "a bit-field has no address")
        .primary(span, "it may be only a part of a byte")
}

pub(crate) fn address_of_register(span: Span, declared: Span) -> Diagnostic {
    Diagnostic::error(&ADDRESS_OF, "a `register` variable has no address")
        .primary(span, "its address is needed here")
        .secondary(declared, "remove `register` here")
}

pub(crate) fn no_stride(span: Span, is_void: bool) -> Diagnostic {
    let (what, help) = if is_void {
        (
            "a `void *`",
            "convert it to a pointer to the real type first, or to `char *` to count bytes",
        )
    } else {
        ("a function", "a function is called with `(…)`")
    };
    let message = format!("{what} has no elements to step over");
    Diagnostic::error(&POINTER_ARITHMETIC, message)
        .primary(span, "the size of an element is needed here")
        .help(help)
}
