//! What can be wrong with a regular expression, with token definitions or with an automaton.

use atomc_diagnostics::{Diagnostic, Span, escape};

use super::suggest_name;
use crate::codes;
use crate::regular::scan::Run;

fn notation(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(&codes::REGULAR_NOTATION, message)
}

pub(crate) fn no_expression(span: Span) -> Diagnostic {
    notation("a regular expression is missing")
        .primary(span, "nothing follows")
        .help("write `ε` for the empty string, and `';'` for a semicolon")
}

pub(crate) fn foreign_operator(mark: &str, help: &str, span: Span) -> Diagnostic {
    notation(format!("`{mark}` is not an operator of these expressions"))
        .primary(span, "other tools give it a meaning")
        .help(help)
}

pub(crate) fn stray_operator(operator: char, span: Span) -> Diagnostic {
    let lack = if operator == ')' {
        "no `(`"
    } else {
        "nothing to repeat"
    };
    notation(format!("this `{operator}` has {lack}"))
        .primary(span, "not expected here")
        .help(format!("write `'{operator}'` for the character"))
}

pub(crate) fn backward_range(span: Span) -> Diagnostic {
    notation("this range has no characters")
        .primary(span, "its end comes before its start")
        .help("for the character `-`, put it last in the class")
}

pub(crate) fn recursive_definition(name: &str, span: Span) -> Diagnostic {
    notation(format!("`{name}` is defined by itself"))
        .primary(span, "used inside its own definition")
        .help("repeat with `*`; what nests needs a grammar, not a regular expression")
}

pub(crate) fn undefined_token(name: &str, span: Span, nearest: Option<&str>) -> Diagnostic {
    let error = notation(format!("`{name}` has no definition"))
        .primary(span, "read as the name of a token")
        .note(format!("for these letters themselves, write `'{name}'`"));
    suggest_name(error, span, nearest)
}

pub(crate) fn token_defined_twice(name: &str, span: Span) -> Diagnostic {
    notation(format!("`{name}` is defined twice"))
        .primary(span, "defined again here")
        .help("join the two expressions with `|`")
}

pub(crate) fn not_a_definition(span: Span) -> Diagnostic {
    notation("expected a definition such as `INT: [0-9]+`").primary(span, "not expected here")
}

pub(crate) fn not_an_edge(span: Span) -> Diagnostic {
    notation("expected an edge such as `0 a 1`")
        .primary(span, "not a state, a label and a state")
        .help("a label is one character, a class such as `[a-z]`, `ε`, or several with commas")
}

pub(crate) fn not_a_row(span: Span) -> Diagnostic {
    notation("this line does not fit a transition table")
        .primary(span, "expected one cell for each character")
        .help("head each column with a character, and write `-` where there is no edge")
}

pub(crate) fn plus_is_repetition(span: Span) -> Diagnostic {
    Diagnostic::warning(&codes::DOUBTFUL, "this `+` is read as \"one or more\"")
        .primary(span, "it applies to what stands before it")
        .help("write `|` for a choice, or `(a+)b` to confirm the repetition")
}

/// `run` is the one that failed on `text`, which starts at `base` in the space of spans.
pub fn not_matched(run: &Run, text: &str, base: u32) -> Diagnostic {
    let next = text[run.place.end..].chars().next();
    let end = run.place.end + next.map_or(0, char::len_utf8);
    let read = escape(&text[run.place.clone()]);
    let message = match next.map(|it| escape(&it.to_string())) {
        Some(next) if read.is_empty() => format!("nothing begins with `{next}`"),
        Some(next) => format!("`{next}` cannot follow `{read}`"),
        None if read.is_empty() => "the empty input is not accepted".to_owned(),
        None => format!("the input ends after `{read}`, which is not accepted"),
    };
    let span = Span::new(base + run.place.end as u32, base + end as u32);
    Diagnostic::error(&codes::NOT_MATCHED, message).primary(span, "the automaton stops here")
}
