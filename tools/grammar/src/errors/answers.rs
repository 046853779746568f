//! Why a student's answer cannot be read.

use atomc_diagnostics::{Diagnostic, Span};

use crate::codes;

pub(crate) fn empty_answer(span: Span) -> Diagnostic {
    Diagnostic::error(&codes::ANSWER, "this answer has no entry to check")
        .primary(span, "expected sets, a table or an automaton")
        .help("write lines such as `FIRST(E) = { (, id }` or `ACTION[0, id] = s5`, or a table")
}

pub(crate) fn unreadable_entry(span: Span) -> Diagnostic {
    Diagnostic::error(&codes::ANSWER, "this line cannot be read as an entry")
        .primary(span, "not a set, a cell or a state")
        .help("write it as `FIRST(E) = { (, id }` or `ACTION[0, id] = s5`, or start it with `//`")
}

pub(crate) fn not_a_set(written: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::ANSWER,
        format!("`{written}` is neither FIRST nor FOLLOW"),
    )
    .primary(span, "in this line")
    .note("an answer that has sets can have nothing else; check a table in a file of its own")
}

pub(crate) fn misaligned_row(span: Span) -> Diagnostic {
    Diagnostic::error(&codes::ANSWER, "this row does not fit the table's headings")
        .primary(span, "its cells cannot be told apart")
        .help("put each cell under its heading, with two spaces or a tab between cells")
}

pub(crate) fn not_in_answer(what: &str, written: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::ANSWER,
        format!("`{written}` is not {what} of the grammar"),
    )
    .primary(span, "in this line")
    .note("`atomc grammar table` shows the symbols, and the numbers of the rules")
}
