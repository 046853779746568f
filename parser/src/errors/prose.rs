//! Words outside their comment or their quotes.

use atomc_diagnostics::{Diagnostic, Fix, Span};

use super::codes::*;

pub(crate) fn half_comment(slash: Span) -> Diagnostic {
    Diagnostic::error(&MISSING_TOKEN, "a comment begins with `//`")
        .primary(slash, "a single `/` divides")
        .fix(Fix::guess("add the second `/`").edit(slash.after(), "/"))
}

pub(crate) fn bare_comment(words: Span) -> Diagnostic {
    Diagnostic::error(&MISSING_TOKEN, "these words are not code")
        .primary(words, "they look like a comment")
        .fix(Fix::guess("a comment begins with `//`").edit(words.before(), "// "))
}

pub(crate) fn stray_comment_end(span: Span) -> Diagnostic {
    Diagnostic::error(&EXTRA_TOKEN, "this `*/` closes no comment")
        .primary(span, "no `/*` is open here")
        .note("comments do not nest: the first `*/` ends them all")
        .fix(Fix::guess("remove it").edit(span, ""))
}

pub(crate) fn inner_quotes(words: Span) -> Diagnostic {
    let quote = |at: u32| Span::new(at, at);
    let escapes = Fix::guess("a quote inside a string is written `\\\"`");
    Diagnostic::error(&WRONG_TOKEN, "a `\"` inside this string ends it too early")
        .primary(words, "this is outside the string")
        .fix(
            escapes
                .edit(quote(words.start - 1), "\\")
                .edit(quote(words.end), "\\"),
        )
}

pub(crate) fn bare_text(words: Span) -> Diagnostic {
    let quotes = Fix::guess("add a `\"` at each end").edit(words.before(), "\"");
    Diagnostic::error(&MISSING_TOKEN, "text must be between double quotes")
        .primary(words, "without them, the words are taken for names")
        .fix(quotes.edit(words.after(), "\""))
}

pub(crate) fn value_between_strings(value: Span) -> Diagnostic {
    Diagnostic::error(&WRONG_TOKEN, "a variable cannot stand between two strings")
        .primary(value, "this is not joined to the text")
        .help("mark its place in one format, as in `printf(\"x is %d now\", x)`")
}
