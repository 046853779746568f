//! Warnings about reading input.

use atomc_diagnostics::{Diagnostic, Fix, Span};

use super::Shown;
use crate::codes::*;

/// A read that does not skip white space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reader {
    what: &'static str,
    pub is_line: bool,
    pub call: Span,
    /// Where a space would make a format skip it.
    space_at: Option<Span>,
}

impl Reader {
    pub fn line(function: &str, call: Span) -> Reader {
        let what = match function {
            "fgets" => "`fgets`",
            "gets" => "`gets`",
            _ => "`get_s`",
        };
        Reader {
            is_line: true,
            what,
            call,
            space_at: None,
        }
    }

    pub fn key(call: Span) -> Reader {
        Reader {
            is_line: false,
            what: "this call",
            call,
            space_at: None,
        }
    }

    pub fn conversion(is_line: bool, call: Span, space_at: Option<Span>) -> Reader {
        let what = if is_line { "`%[^\\n]`" } else { "`%c`" };
        Reader {
            is_line,
            what,
            call,
            space_at,
        }
    }
}

pub(crate) fn line_break_left(reader: Reader, earlier: Span, is_scanf: bool) -> Diagnostic {
    let (source, skip) = match is_scanf {
        true => ("`scanf`", "`scanf(\"%*[^\\n]\"); getchar();`"),
        false => ("the read of a number", "`get_c();`"),
    };
    let message = format!(
        "{} finds the line break that {source} left, and not the answer",
        reader.what
    );
    let mut warning = Diagnostic::advice(&LEFTOVER_INPUT, message)
        .primary(reader.call, "this does not wait for new input");
    if earlier != reader.call {
        warning = warning.secondary(earlier, "this stops before the line break");
    }
    match reader.space_at {
        Some(at) => warning.fix(Fix::guess("a space first skips white space").edit(at, " ")),
        None => warning.help(format!("first read the rest of the old line, with {skip}")),
    }
}

pub(crate) fn unless_on_one_line(warning: Diagnostic) -> Diagnostic {
    warning.note("the two reads work only if both answers are typed on one line")
}

pub(crate) fn scanf_waits(call: Span) -> Diagnostic {
    let message = "white space at the end of its format makes `scanf` wait for more input";
    Diagnostic::advice(&LEFTOVER_INPUT, message)
        .primary(
            call,
            "after Enter, this reads on until something else is typed",
        )
        .help("end the format with its last conversion, as in `\"%d\"`")
}

pub(crate) fn line_keeps_break(line: &str, word: Span, fgets: Span) -> Diagnostic {
    let message = format!("`{line}` still ends with the line break that `fgets` stored");
    Diagnostic::advice(&LEFTOVER_INPUT, message)
        .primary(word, "this has none, so a typed line never equals it")
        .secondary(fgets, "this keeps the `\\n`")
        .help(format!(
            "cut it off first: `{line}[strcspn({line}, \"\\n\")] = '\\0';`"
        ))
}

pub(crate) fn feof_loop(condition: Span, read: Span) -> Diagnostic {
    let message = "`feof` is true only after a read has failed, so this loop runs once too often";
    Diagnostic::advice(&END_OF_FILE, message)
        .primary(condition, "still true after the last item")
        .secondary(
            read,
            "then this fails, and the loop goes on with what it has",
        )
        .help("test the read itself, as in `while (fscanf(file, \"%d\", &n) == 1)`")
}

pub(crate) fn lone_eof(span: Span, truth: bool) -> Diagnostic {
    Diagnostic::advice(
        &END_OF_FILE,
        "`EOF` is a constant, and does not test the input",
    )
    .primary(span, format!("this is always {truth}"))
    .help("compare what was read with it: `(c = getchar()) != EOF`")
}

pub(crate) fn eof_in_char(variable: &Shown, comparison: Span, declared: Span) -> Diagnostic {
    let message = format!(
        "{} is a `char`, which cannot tell `EOF` from a character",
        variable.name()
    );
    Diagnostic::advice(&END_OF_FILE, message)
        .primary(
            comparison,
            "the byte 255 passes for `EOF`; where `char` is unsigned, nothing does",
        )
        .secondary(declared, "declared here")
        .help("keep what `getchar` returns in an `int`")
}
