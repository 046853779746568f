//! Mistakes in directives, includes and macros.

use std::io;
use std::path::Path;

use atomc_diagnostics::{Diagnostic, Fix, MAX_SOURCE_BYTES, SourceFile, SourceMap, Span, counted};

use super::error_or_warning;
use crate::codes::*;
use crate::preprocess::{MAX_EXPANDED_TOKENS, MAX_NESTING};
use crate::{Dialect, Standard, Symbol, Token, headers};

pub(crate) fn directive_in_edition(dialect: Dialect, name: &str, span: Span) -> Diagnostic {
    let help = match name {
        "include" => "remove the line; `put_i`, `get_i` and the other built-ins need no header",
        "define" => "write the value itself, or keep it in a variable",
        _ => "remove the line, or compile with `--std=full`",
    };
    Diagnostic::error(
        &NOT_IN_DIALECT,
        format!("{} has no `#{name}` lines", dialect.name()),
    )
    .primary(span, "the preprocessor belongs to C")
    .help(help)
}

pub(crate) fn unknown_directive(typed: &str, meant: Option<&str>, span: Span) -> Diagnostic {
    let error = Diagnostic::error(&UNKNOWN_DIRECTIVE, format!("unknown directive `#{typed}`"))
        .primary(span, "");
    match meant {
        Some(meant) => error.fix(Fix::sure(format!("did you mean `#{meant}`?")).edit(span, meant)),
        None => error.help("a comment starts with `//`"),
    }
}

pub(crate) fn missing_hash(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&UNKNOWN_DIRECTIVE, format!("missing `#` before `{name}`"))
        .primary(span, "")
        .fix(Fix::sure(format!("write `#{name}`")).edit(span.before(), "#"))
}

pub(crate) fn expected_in_directive(what: &str, directive: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &MALFORMED_DIRECTIVE,
        format!("expected {what} in this `#{directive}`"),
    )
    .primary(span, "")
}

pub(crate) fn extra_after_directive(
    directive: &str,
    dialect: Dialect,
    is_semicolon: bool,
    span: Span,
) -> Diagnostic {
    let what = if is_semicolon { "`;`" } else { "text" };
    let message = format!("surplus {what} at the end of this `#{directive}`");
    let fault = error_or_warning(
        dialect.lexicon().is_strict,
        &MALFORMED_DIRECTIVE,
        &EXTRA_TOKENS,
        message,
    )
    .primary(span, "this is ignored");
    match is_semicolon {
        true => fault.fix(Fix::sure("remove the `;`").edit(span, "")),
        false => fault.help("code after a directive needs a line of its own"),
    }
}

pub(crate) fn bad_pragma_operator(span: Span) -> Diagnostic {
    Diagnostic::error(
        &MALFORMED_DIRECTIVE,
        "`_Pragma` needs one string in parentheses",
    )
    .primary(span, "")
}

/// `directive` is `error` or `warning`, perhaps after `pragma GCC`.
pub(crate) fn user_message(directive: &str, text: &[u8], span: Span) -> Diagnostic {
    let message = format!("#{directive} {}", String::from_utf8_lossy(text));
    let (is_error, message) = (directive.ends_with("error"), message.trim_end().to_string());
    error_or_warning(is_error, &ERROR_DIRECTIVE, &WARNING_DIRECTIVE, message)
        .primary(span, "the program asks for this message")
}

pub(crate) fn conditional_without_if(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &UNBALANCED_CONDITIONAL,
        format!("`#{name}` without an `#if`"),
    )
    .primary(span, "no `#if` of this file is open here")
}

pub(crate) fn branch_after_else(name: &str, span: Span, first: Span) -> Diagnostic {
    Diagnostic::error(&UNBALANCED_CONDITIONAL, format!("`#{name}` after `#else`"))
        .primary(span, "")
        .secondary(first, "this must be the last branch")
}

pub(crate) fn unclosed_conditional(opening: Span) -> Diagnostic {
    Diagnostic::error(&UNBALANCED_CONDITIONAL, "missing `#endif`")
        .primary(opening, "this is still open at the end of the file")
}

pub(crate) fn expected_in_condition(what: &str, directive: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &BAD_CONDITION,
        format!("expected {what} in this `#{directive}`"),
    )
    .primary(span, "")
    .note("the condition is worked out before compiling, from whole numbers and macros")
}

pub(crate) fn division_by_zero_in_condition(span: Span) -> Diagnostic {
    Diagnostic::error(&BAD_CONDITION, "division by zero in this condition")
        .primary(span, "")
        .note("a name that is not a macro counts as 0")
}

pub(crate) fn missing_header(name: &str, is_quoted: bool, span: Span) -> Diagnostic {
    let searched = match is_quoted {
        true => "not beside this file, nor in a folder given with `-I`",
        false => "not installed, nor in a folder given with `-I`",
    };
    Diagnostic::error(&MISSING_HEADER, format!("cannot find the header `{name}`"))
        .primary(span, searched)
}

/// `meant` has its quotes or angle brackets.
pub(crate) fn misspelt_header(name: &str, meant: &str, is_certain: bool, span: Span) -> Diagnostic {
    let fix = Fix::guess(format!("did you mean `{meant}`?")).edit(span, meant);
    Diagnostic::error(&MISSING_HEADER, format!("cannot find the header `{name}`"))
        .primary(span, "")
        .fix(fix.sure_if(is_certain))
}

pub(crate) fn unreadable_header(path: &Path, error: &io::Error, span: Span) -> Diagnostic {
    Diagnostic::error(
        &MISSING_HEADER,
        format!("cannot read `{}`: {error}", path.display()),
    )
    .primary(span, "")
}

pub(crate) fn absent_header(name: &str, reason: &str, advice: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&UNSUPPORTED, format!("`{name}` {reason}"))
        .primary(span, "")
        .help(advice)
}

pub(crate) fn unclosed_header_name(closing: char, end: Span) -> Diagnostic {
    Diagnostic::error(
        &MALFORMED_DIRECTIVE,
        format!("missing `{closing}` after the header's name"),
    )
    .primary(end, "")
    .fix(Fix::sure(format!("add `{closing}`")).edit(end, closing))
}

pub(crate) fn header_without_brackets(known: Option<&str>, span: Span) -> Diagnostic {
    let error = expected_in_directive("`<name>` or `\"name\"`", "include", span);
    match known {
        Some(name) => {
            error.fix(Fix::sure(format!("write `<{name}>`")).edit(span, format!("<{name}>")))
        }
        None => error,
    }
}

pub(crate) fn include_among_arguments(span: Span) -> Diagnostic {
    Diagnostic::error(
        &MALFORMED_DIRECTIVE,
        "`#include` among the arguments of a macro",
    )
    .primary(span, "")
    .help("a `)` may be missing above")
}

pub(crate) fn macro_redefined(
    name: &str,
    dialect: Dialect,
    again: Span,
    first: Span,
) -> Diagnostic {
    let message = format!("the macro `{name}` is defined again, differently");
    error_or_warning(
        dialect.lexicon().is_strict,
        &BAD_MACRO,
        &MACRO_REDEFINED,
        message,
    )
    .primary(again, "")
    .secondary(first, "first defined here")
    .help(format!(
        "choose another name, or put `#undef {name}` before this line"
    ))
}

pub(crate) fn repeated_macro_parameter(span: Span) -> Diagnostic {
    Diagnostic::error(
        &BAD_MACRO,
        "two parameters of this macro have the same name",
    )
    .primary(span, "")
}

pub(crate) fn hash_without_parameter(span: Span) -> Diagnostic {
    Diagnostic::error(
        &BAD_MACRO,
        "`#` must be followed by a parameter of the macro",
    )
    .primary(span, "this turns an argument into a string")
}

pub(crate) fn paste_at_edge(span: Span) -> Diagnostic {
    Diagnostic::error(&BAD_MACRO, "`##` needs something on each side")
        .primary(span, "this glues two words into one")
}

pub(crate) fn bad_paste(left: &str, right: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &BAD_PASTE,
        format!("`##` cannot glue `{left}` to `{right}`"),
    )
    .primary(
        span,
        format!("`{left}{right}` is not one name, number or operator"),
    )
    .help("to put them side by side, leave out the `##`")
}

pub(crate) fn macro_argument_count(
    name: &str,
    wanted: usize,
    given: usize,
    call: Span,
    definition: Span,
) -> Diagnostic {
    let arguments = counted(wanted, "argument");
    let message = format!("the macro `{name}` takes {arguments}, but gets {given}");
    Diagnostic::error(&MACRO_ARGUMENTS, message)
        .primary(call, "")
        .secondary(definition, "defined here")
}

pub(crate) fn unclosed_macro_call(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &MACRO_ARGUMENTS,
        format!("missing `)` after the arguments of `{name}`"),
    )
    .primary(span, "this use of the macro is never closed")
}

/// An error if there is a `broken_use`, else a warning.
pub(crate) fn define_as_statement(
    name: &str,
    surplus: Token,
    removal: Span,
    broken_use: Option<Span>,
) -> Diagnostic {
    let (sign, is_error) = (surplus.kind.text(), broken_use.is_some());
    let message = format!("the `{sign}` is part of the value of `{name}`");
    let gap = if sign == "=" { " " } else { "" };
    let fix = Fix::guess(format!("remove the `{sign}`")).edit(removal, gap);
    error_or_warning(is_error, &DEFINE_AS_STATEMENT, &ODD_DEFINE, message)
        .primary(surplus.span, format!("`#define` takes no `{sign}`"))
        .secondary(
            broken_use.unwrap_or(Span::NOWHERE),
            format!("so a `{sign}` lands here"),
        )
        .fix(fix.sure_if(is_error))
}

pub(crate) fn define_with_type(first: &str, name: &str, ty: Span) -> Diagnostic {
    Diagnostic::error(&DEFINE_AS_STATEMENT, "`#define` takes no type")
        .primary(ty, format!("this defines `{first}`, and not `{name}`"))
        .fix(Fix::guess("remove the type").edit(ty, ""))
}

pub(crate) fn nested_too_deeply(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &LIMIT,
        format!("{what} are nested more than {MAX_NESTING} deep"),
    )
    .primary(span, "")
}

pub(crate) fn includes_too_deep(span: Span) -> Diagnostic {
    nested_too_deeply("includes", span)
        .help("if headers include each other, start each with `#pragma once`")
}

pub(crate) fn expansion_too_large(span: Span) -> Diagnostic {
    let message = format!("macros expand to more than {MAX_EXPANDED_TOKENS} tokens");
    Diagnostic::error(&LIMIT, message).primary(span, "the limit is passed here")
}

pub(crate) fn too_much_source(span: Span) -> Diagnostic {
    let message = format!(
        "the source and its includes are over {} MiB",
        MAX_SOURCE_BYTES >> 20
    );
    Diagnostic::error(&LIMIT, message).primary(span, "the limit is passed here")
}

pub(crate) fn too_many_names(span: Span) -> Diagnostic {
    let message = format!("more than {} different names and literals", Symbol::LIMIT);
    Diagnostic::error(&LIMIT, message).primary(span, "")
}

/// The error for a name of `header` that is unknown, if that is because `-std` has hidden it.
pub fn hidden_by_standard(
    name: &str,
    header: &str,
    span: Span,
    standard: Standard,
    sources: &SourceMap,
) -> Option<Diagnostic> {
    let is_it = |file: &SourceFile| Path::new(file.name.trim_matches(['<', '>'])).ends_with(header);
    let is_included = sources.files().any(|(_, file)| is_it(file));
    let is_beyond_iso = standard.is_iso && is_included && headers::is_beyond_iso(name, header);
    let message = format!("`{name}` is not part of ISO C, so `-std` hides it in `<{header}>`");
    is_beyond_iso.then(|| {
        Diagnostic::error(&HIDDEN_NAME, message)
            .primary(span, "not declared")
            .help("write `gnu` for `c` in the flag, as in `-std=gnu99`, or put `#define _DEFAULT_SOURCE` above the first `#include`")
    })
}

pub(crate) fn call_without_header(name: &str, header: &str, call: Span, top: Span) -> Diagnostic {
    let include = format!("#include <{header}>");
    Diagnostic::warning(
        &IMPLICIT_FUNCTION,
        format!("`{name}` is called without a declaration"),
    )
    .primary(call, format!("it belongs to `<{header}>`"))
    .fix(Fix::guess(format!("add `{include}`")).edit(top, include + "\n"))
}
