//! The wording of every syntax error. The grammar and recovery hold none.

mod codes;
pub(crate) mod edition;
pub(crate) mod old_style;
pub(crate) mod prose;
pub(crate) mod repair;
pub(crate) mod statement;

use atomc_diagnostics::{Diagnostic, Fix, Span};

use crate::ast::MAX_NESTING;
pub use codes::CODES;
pub(crate) use codes::*;

pub(crate) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(&TOO_DEEP, "this is nested too deeply")
        .primary(span, format!("the limit is {MAX_NESTING} levels"))
        .help("move a part into a variable or a function of its own")
}

pub(crate) fn stray_semicolon(span: Span) -> Diagnostic {
    Diagnostic::error(&EXTRA_TOKEN, "this `;` ends nothing")
        .primary(span, "no declaration comes before it")
        .fix(Fix::sure("remove it").edit(span, ""))
}

pub(crate) fn empty_initializer(span: Span, open: Span) -> Diagnostic {
    Diagnostic::error(&MISSING_PART, "an initialiser needs at least one value")
        .primary(span, "`{}` needs C23")
        .fix(Fix::sure("write `{0}` to set everything to zero").edit(open.after(), "0"))
}

pub(crate) fn field_with_value(span: Span) -> Diagnostic {
    Diagnostic::error(&EXTRA_TOKEN, "a field cannot have an initial value")
        .primary(
            span,
            "a struct describes a type, and holds no values itself",
        )
        .help("set the field in each variable of this type")
}

pub(crate) fn declaration_as_body(span: Span) -> Diagnostic {
    let braces = Fix::guess("put it in braces").edit(span.before(), "{ ");
    Diagnostic::error(
        &MISPLACED_DECLARATION,
        "a declaration cannot be the body of an `if` or a loop",
    )
    .primary(span, "its name would end with this line")
    .help("to use the name afterwards, declare it earlier and only assign to it here")
    .fix(braces.edit(span.after(), " }"))
}

pub(crate) fn label_without_statement(label: Span) -> Diagnostic {
    Diagnostic::error(
        &MISPLACED_DECLARATION,
        "a label must be followed by a statement",
    )
    .primary(label, "a declaration or `}` comes next")
    .fix(Fix::sure("add an empty statement, `;`").edit(label.after(), ";"))
}

pub(crate) fn nested_function(span: Span) -> Diagnostic {
    Diagnostic::error(
        &NESTED_FUNCTION,
        "a function cannot be defined inside another",
    )
    .primary(span, "this is within the braces of a function")
    .help("move it out, above the function that calls it")
}

pub(crate) fn misplaced_specifier(span: Span, word: &str, place: &str) -> Diagnostic {
    Diagnostic::error(&BAD_SPECIFIER, format!("{place} cannot be `{word}`"))
        .primary(span, "only a variable or a function can")
}

pub(crate) fn second_storage_class(word: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &BAD_SPECIFIER,
        format!("`{word}` is one storage class too many"),
    )
    .primary(span, "the declaration already has one")
    .note("at most one of `typedef`, `extern`, `static`, `auto` and `register` may be used")
    .fix(Fix::guess("remove it").edit(span, ""))
}

fn unsupported(what: &str, span: Span, help: &str) -> Diagnostic {
    Diagnostic::error(&UNSUPPORTED, format!("atomc does not support {what}"))
        .primary(span, "used here")
        .help(help)
}

pub(crate) fn unsupported_attribute(name: &str, span: Span) -> Diagnostic {
    let help = "ignoring it would change what the program does; write it in standard C";
    unsupported(&format!("the attribute `{name}`"), span, help)
}

pub(crate) fn inline_assembly(span: Span) -> Diagnostic {
    unsupported(
        "inline assembly",
        span,
        "write it in C, or link an assembled object file",
    )
}

pub(crate) fn complex_integer(span: Span) -> Diagnostic {
    unsupported("complex integers", span, "use `double _Complex`")
}

pub(crate) fn unsupported_keyword(word: &str, span: Span) -> Diagnostic {
    let help = match word {
        "__label__" => "give the label a name that is unique in its function",
        "_Imaginary" => "use `double _Complex`",
        "_BitInt" | "__int128" | "__int128_t" | "__uint128_t" => {
            "the widest integer type is `long long`, with 64 bits"
        }
        _ => "the real types are `float`, `double` and `long double`",
    };
    unsupported(&format!("`{word}`"), span, help)
}

pub(crate) fn unknown_attribute(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&UNSUPPORTED, format!("C has no attribute `{name}`"))
        .primary(span, "`[[` starts a list of attributes")
        .help(format!(
            "one of gcc's is written `[[gnu::{name}]]`, and the size of an array `[{name}]`"
        ))
}

pub(crate) fn only_in_gnu_c(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&UNSUPPORTED, format!("ISO C has no {what}"))
        .primary(span, "an extension of gcc")
        .help("write it in standard C, or build without `-pedantic-errors`")
}

/// What gives a C++ program away.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cpp {
    Namespace,
    Class,
    New,
    Template,
    Reference,
}

pub(crate) fn cpp(construct: Cpp, span: Span) -> Diagnostic {
    let (what, help) = match construct {
        Cpp::Namespace => (
            "namespaces are",
            "for input and output, use `scanf` and `printf` from `<stdio.h>`",
        ),
        Cpp::Class => (
            "classes are",
            "use a `struct`, and functions that take a pointer to it",
        ),
        Cpp::New => (
            "`new` and `delete` are",
            "use `malloc` and `free` from `<stdlib.h>`",
        ),
        Cpp::Template => ("templates are", "use an array, or memory from `malloc`"),
        Cpp::Reference => (
            "references are",
            "take a pointer, `int *x`; use it as `*x`, and pass `&value`",
        ),
    };
    Diagnostic::error(&CPP, format!("{what} C++, and this is a C compiler"))
        .primary(span, "not C")
        .help(help)
}
