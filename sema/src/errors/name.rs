//! Names that are unknown, or known as something else.

use atomc_diagnostics::{Diagnostic, Fix, Span};

use super::{Shown, did_you_mean};
use crate::codes::*;
use crate::rules::Rules;

pub(crate) fn unknown_name(name: &str, span: Span, is_called: bool) -> Diagnostic {
    let message = if is_called {
        format!("there is no function `{name}`")
    } else {
        format!("`{name}` is not declared")
    };
    Diagnostic::error(&UNKNOWN_NAME, message).primary(span, "unknown name")
}

/// `field` is where a struct has a field of this name.
pub(crate) fn declare_it(
    error: Diagnostic,
    name: &str,
    is_called: bool,
    field: Option<Span>,
) -> Diagnostic {
    let declare = format!("declare it with its type before its first use, such as `int {name};`");
    match field {
        _ if is_called => error.help(format!(
            "define `{name}` above the first function that calls it"
        )),
        Some(field) => error
            .secondary(
                field,
                format!("this field needs its variable before it, as in `item.{name}`"),
            )
            .help(format!("if it is not that field, {declare}")),
        None => error.help(declare),
    }
}

pub(crate) fn cut_from_declaration(name: &str, span: Span, semicolons: &[Span]) -> Diagnostic {
    let fix = Fix::guess("between the names of one declaration, write `,`");
    Diagnostic::error(&UNKNOWN_NAME, format!("`{name}` is not declared"))
        .primary(span, "this has no type")
        .secondary(semicolons[0], "this `;` ends the declaration")
        .fix(semicolons.iter().fold(fix, |fix, &it| fix.edit(it, ",")))
}

pub(crate) fn glued_keyword(keyword: &str, rest: &str, span: Span) -> Diagnostic {
    let meant = format!("{keyword} {rest}");
    Diagnostic::error(&UNKNOWN_NAME, format!("missing space after `{keyword}`"))
        .primary(span, format!("`{keyword}{rest}` is read as one name"))
        .fix(Fix::guess(format!("write `{meant}`")).edit(span, meant))
}

pub(crate) fn local_of_other_function(error: Diagnostic, name: &str, site: Span) -> Diagnostic {
    error
        .secondary(site, format!("this `{name}` belongs to another function"))
        .help("each function has its own variables: declare one here too, or pass the value as an argument")
}

pub(crate) fn used_before_definition(
    name: &str,
    span: Span,
    later: Span,
    is_called: bool,
    rules: Rules,
) -> Diagnostic {
    let help = match (is_called, rules.has_forward_declarations) {
        (true, true) => format!(
            "move `{name}` above this function, or declare it first with a prototype: its header and a `;`"
        ),
        (true, false) => format!("move `{name}` above this function"),
        (false, _) => "move the declaration above the first use".to_string(),
    };
    let message = format!("`{name}` is used before it is defined");
    Diagnostic::error(&USED_BEFORE_DEFINITION, message)
        .primary(span, "used here")
        .secondary(later, "defined only here")
        .help(help)
}

pub(crate) fn out_of_scope(
    name: &str,
    span: Span,
    declared: Span,
    stray_semicolon: Option<Span>,
) -> Diagnostic {
    let error = Diagnostic::error(&OUT_OF_SCOPE, format!("`{name}` no longer exists here"))
        .primary(span, "used after its block has ended")
        .secondary(declared, "declared here, for this block or loop only");
    match stray_semicolon.filter(|semicolon| semicolon.start > declared.start) {
        Some(semicolon) => error.secondary(semicolon, "this `;` ends the loop"),
        None => error.help(format!("declare `{name}` before that block or loop")),
    }
}

pub(crate) fn missing_header(name: &str, span: Span, header: &str, file_start: Span) -> Diagnostic {
    let message = format!("`{name}` needs `#include <{header}>`");
    Diagnostic::error(&MISSING_HEADER, message)
        .primary(span, "not declared without its header")
        .fix(
            Fix::sure(format!("add `#include <{header}>` at the top of the file"))
                .edit(file_start, format!("#include <{header}>\n")),
        )
}

pub(crate) fn type_as_value(name: &str, ty: &str, span: Span, defined: Span) -> Diagnostic {
    let message = format!("`{name}` is a type, not a variable");
    Diagnostic::error(&TYPE_AS_VALUE, message)
        .primary(span, "a value is needed here")
        .secondary(defined, "the type is defined here")
        .help(format!(
            "declare a variable, as in `{ty} item;`, and use its name"
        ))
}

pub(crate) fn unknown_tag(
    keyword: &str,
    tag: &str,
    span: Span,
    similar: Option<&str>,
) -> Diagnostic {
    let error = Diagnostic::error(&UNKNOWN_STRUCT, format!("`{keyword} {tag}` is not defined"))
        .primary(span, "unknown type");
    match similar {
        Some(similar) => did_you_mean(error, tag, similar, span),
        None => error.help(format!("define it first: `{keyword} {tag} {{ … }};`")),
    }
}

pub(crate) fn typedef_as_tag(keyword: &str, tag: &str, span: Span, typedef: Span) -> Diagnostic {
    Diagnostic::error(&UNKNOWN_STRUCT, format!("`{keyword} {tag}` is not defined"))
        .primary(span, "unknown type")
        .secondary(typedef, format!("this defines only the plain name `{tag}`"))
        .help(format!(
            "give the definition that tag too: `typedef {keyword} {tag} {{ … }} {tag};`"
        ))
}

pub(crate) fn tag_not_visible(
    ty: &str,
    span: Span,
    definition: Span,
    is_later: bool,
) -> Diagnostic {
    let (message, label) = match is_later {
        true => (
            format!("`{ty}` is used before it is defined"),
            "defined only here",
        ),
        false => (
            format!("`{ty}` is not defined in this scope"),
            "this definition is in another scope",
        ),
    };
    Diagnostic::error(&UNKNOWN_STRUCT, message)
        .primary(span, "the definition is needed here")
        .secondary(definition, label)
        .help("move the definition to the top of the file")
}

pub(crate) fn opaque_library_type(name: &str, span: Span) -> Diagnostic {
    let message = format!("what is inside a `{name}` is private to the library");
    Diagnostic::error(&INCOMPLETE_TYPE, message)
        .primary(span, "this needs its size or its fields")
        .help(format!("use it only through a pointer: `{name} *`"))
}

pub(crate) fn wrong_tag(
    keyword: &str,
    tag: &str,
    span: Span,
    actual: &str,
    defined: Span,
) -> Diagnostic {
    let message = format!("`{tag}` is not the name of any `{keyword}`");
    Diagnostic::error(&WRONG_TAG, message)
        .primary(span, format!("`{tag}` is {actual}"))
        .secondary(defined, "declared here")
}

pub(crate) fn unknown_field(
    name: &str,
    span: Span,
    record: &Shown,
    similar: Option<&str>,
    fields: &[&str],
) -> Diagnostic {
    let message = format!("{} has no field `{name}`", record.name());
    let error = Diagnostic::error(&UNKNOWN_FIELD, message)
        .primary(span, "unknown field")
        .secondary(record.span, "defined here");
    match similar {
        Some(similar) => did_you_mean(error, name, similar, span),
        None if (1..=12).contains(&fields.len()) => {
            error.note(super::shorten(&format!("it has `{}`", fields.join("`, `"))))
        }
        None => error,
    }
}

pub(crate) fn unknown_label(name: &str, span: Span, similar: Option<&str>) -> Diagnostic {
    let message = format!("this function has no label `{name}`");
    let error = Diagnostic::error(&UNKNOWN_LABEL, message).primary(span, "unknown label");
    match similar {
        Some(similar) => did_you_mean(error, name, similar, span),
        None => error.help(format!("put `{name}:` before the statement to jump to")),
    }
}

pub(crate) fn address_of_unknown_label(name: &str, span: Span) -> Diagnostic {
    unknown_label(name, span, None)
        .note("`&&` before a name gives the address of a label, and `&` that of a variable")
}

pub(crate) fn redefinition(name: &str, again: Span, first: Span) -> Diagnostic {
    Diagnostic::error(&REDEFINITION, format!("`{name}` is defined twice"))
        .primary(again, "defined again here")
        .secondary(first, "first defined here")
        .help("rename or remove one of them")
}

pub(crate) fn comma_for_semicolon(name: &str, comma: Span, again: Span) -> Diagnostic {
    Diagnostic::error(
        &REDEFINITION,
        format!("after this `,`, the next line defines `{name}` again"),
    )
    .primary(comma, "the declaration goes on")
    .secondary(again, "meant as an assignment?")
    .fix(Fix::guess("end the declaration with `;`").edit(comma, ";"))
}

pub(crate) fn builtin_redefined(name: &str, span: Span) -> Diagnostic {
    let message = format!("`{name}` is already defined, as a built-in function");
    Diagnostic::error(&REDEFINITION, message)
        .primary(span, "defined again here")
        .help("choose another name")
}

pub(crate) fn parameter_redefined(name: &str, again: Span, first: Span) -> Diagnostic {
    let message = format!("`{name}` is already a parameter of this function");
    Diagnostic::error(&PARAMETER_REDEFINED, message)
        .primary(again, "defined again here")
        .secondary(first, "the parameter")
        .help("a parameter is a variable already: remove this definition, or choose another name")
}

pub(crate) fn library_name_reused(name: &str, span: Span, header: Option<&str>) -> Diagnostic {
    let owner = header.map_or("the C library".to_string(), |header| format!("<{header}>"));
    let message = format!("`{name}` is already declared by {owner}");
    Diagnostic::error(&CONFLICTING_DECLARATION, message)
        .primary(span, "declared differently here")
        .help(format!("choose another name, such as `my_{name}`"))
}

pub(crate) fn conflicting_types(
    name: &str,
    again: (Span, String),
    first: (Span, String),
) -> Diagnostic {
    let message = format!("the declarations of `{name}` disagree");
    Diagnostic::error(&CONFLICTING_DECLARATION, message)
        .primary(again.0, format!("here it is `{}`", again.1))
        .secondary(first.0, format!("here it is `{}`", first.1))
        .help("make them the same, or rename one if they are different things")
}

pub(crate) fn conflicting_linkage(
    name: &str,
    again: Span,
    first: Span,
    is_static_now: bool,
) -> Diagnostic {
    let label = |is_static| {
        if is_static {
            "`static` here"
        } else {
            "not `static` here"
        }
    };
    let message = format!("`{name}` is declared both with and without `static`");
    Diagnostic::error(&CONFLICTING_DECLARATION, message)
        .primary(again, label(is_static_now))
        .secondary(first, label(!is_static_now))
}

pub(crate) fn implicit_declaration(name: &str, span: Span) -> Diagnostic {
    let message = format!("`{name}` is called without a declaration");
    Diagnostic::warning(&atomc_lexer::IMPLICIT_FUNCTION, message)
        .primary(span, "its arguments cannot be checked")
        .help("declare or define it above its first call")
}
