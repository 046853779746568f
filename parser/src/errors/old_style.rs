//! The forms that C99 removed. `is_accepted` is true under `-std=c89`, where they get a warning.

use atomc_diagnostics::{Code, Diagnostic, Fix, Severity, SourceMap, Span};

use super::codes::*;
use crate::ast::Parameter;

fn as_warning_if(is_accepted: bool, code: &'static Code, error: Diagnostic) -> Diagnostic {
    match is_accepted {
        true => Diagnostic {
            severity: Severity::Warning,
            code,
            notes: Vec::new(),
            ..error
        },
        false => error,
    }
}

pub(crate) fn implicit_int(
    name: &str,
    is_function: bool,
    span: Span,
    is_sure: bool,
    is_accepted: bool,
) -> Diagnostic {
    let fix = Fix::guess("add `int`").sure_if(is_sure);
    let error = super::repair::missing_type(&format!("`{name}`"), is_function, span)
        .note("old C took this for `int`, and `-std=gnu89` still does")
        .fix(fix.edit(span.before(), "int "));
    as_warning_if(is_accepted, &IMPLICIT_INT, error)
}

/// What follows the name in an old-style definition.
#[derive(Clone, Copy)]
pub(crate) struct Header<'a> {
    /// The names between the parentheses.
    pub names: &'a [Span],
    pub parameters: &'a [Parameter],
    /// The gap before each declaration, and the declaration.
    pub declarations: &'a [(Span, Span)],
}

pub(crate) fn definition(header: Header, sources: &SourceMap, is_accepted: bool) -> Diagnostic {
    let text = |span| String::from_utf8_lossy(sources.text(span));
    let mut fix = Fix::sure("put each type between the parentheses");
    for (&name, parameter) in header.names.iter().zip(header.parameters) {
        let specifiers = text(parameter.specifiers.span);
        let specifiers = if specifiers.is_empty() {
            "int"
        } else {
            &specifiers
        };
        fix = fix.edit(
            name,
            format!("{specifiers} {}", text(parameter.declarator.span)),
        );
    }
    // No comment may be lost.
    for &(gap, declaration) in header.declarations {
        let is_blank = text(gap).trim().is_empty();
        fix = fix.edit(
            if is_blank {
                gap.to(declaration)
            } else {
                declaration
            },
            "",
        );
        fix.sure &= !text(declaration).contains("/*") && !text(declaration).contains("//");
    }
    let names = header.names[0].to(header.names[header.names.len() - 1]);
    let error = Diagnostic::error(&OLD_STYLE, "this is an old-style (K&R) definition")
        .primary(names, "these parameters have no types here")
        .note("`-std=gnu89` accepts it")
        .fix(fix);
    as_warning_if(is_accepted, &OLD_STYLE_DEFINITION, error).advice_if(is_accepted)
}

pub(crate) fn not_a_parameter(span: Span) -> Diagnostic {
    Diagnostic::error(
        &MISPLACED_DECLARATION,
        "only parameters can be declared before the `{`",
    )
    .primary(
        span,
        "this is not between the parentheses, or has its type already",
    )
}
