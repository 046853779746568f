//! Mistakes in the text itself: stray characters, comments and quotes.

use atomc_diagnostics::{Diagnostic, Fix, Span, escape_bytes};

use crate::Dialect;
use crate::codes::*;

pub(crate) fn stray(spelling: &[u8], dialect: Dialect, span: Span) -> Diagnostic {
    let shown = escape_bytes(spelling);
    if let b"&" | b"|" = spelling {
        return Diagnostic::error(
            &SINGLE_LOGICAL_SIGN,
            format!("a single `{shown}` is not an operator of AtomC"),
        )
        .primary(span, "")
        .fix(Fix::guess(format!("write `{shown}{shown}`")).edit(span.after(), shown));
    }
    if dialect.lexicon().has_all_letters && spelling.len() > 1 && spelling.contains(&b'\\') {
        let message = format!("an escape in the name `{shown}` stands for no letter");
        return Diagnostic::error(&STRAY_CHARACTER, message)
            .primary(span, "in a name, `\\u` is only for letters beyond a to z")
            .help("write the letter itself");
    }
    let is_word =
        spelling.iter().any(u8::is_ascii_alphanumeric) || shown.starts_with(char::is_alphabetic);
    let message = match spelling {
        [0, ..] => "zero byte in the source".to_string(),
        _ if is_word => format!("the name `{shown}` has a letter that is not plain English"),
        _ => format!("stray `{shown}` in the program"),
    };
    let error = Diagnostic::error(&STRAY_CHARACTER, message)
        .primary(span, "not allowed outside strings and comments");
    match spelling {
        [b'#', ..] if dialect.lexicon().has_preprocessor => {
            error.help("a directive needs a line of its own; a comment starts with `//`")
        }
        b"\\" => error.help("an escape such as `\\n` belongs inside quotes, and `/` divides"),
        b"`" => error.help("a character is written `'a'`, and a string `\"abc\"`"),
        _ if is_word => error.help("spell it with the letters a to z, digits and `_`"),
        [0..32 | 127, ..] => error.fix(Fix::sure("remove it").edit(span, "")),
        _ => error,
    }
}

pub(crate) fn bare_escape(letter: u8, span: Span) -> Diagnostic {
    let escape = format!("\\{}", char::from(letter));
    Diagnostic::error(
        &STRAY_CHARACTER,
        format!("`{escape}` has a meaning only between quotes"),
    )
    .primary(span, "this is outside them")
    .help(format!(
        "write `'{escape}'` for the character, or put it in a string: `\"{escape}\"`"
    ))
}

/// One character, or a pair of quotes, that resembles `ascii`.
pub(crate) fn lookalike(found: &[(Span, char)], ascii: &str) -> Diagnostic {
    let (span, character) = found[0];
    let what = match ascii {
        "\"" | "'" => "a curly quote",
        "-" => "a typographic dash",
        _ => "a typographic sign",
    };
    let correct = |fix: Fix, (span, _): &(Span, char)| fix.edit(*span, ascii);
    Diagnostic::error(
        &LOOKALIKE,
        format!("`{character}` is {what}, not `{ascii}`"),
    )
    .primary(span, format!("this is U+{:04X}", character as u32))
    .note("word processors and slides put these in; a code editor does not")
    .fix(
        found
            .iter()
            .fold(Fix::sure(format!("write `{ascii}`")), correct),
    )
}

/// Pasted code has them on every line, so one error stands for all in the file.
pub(crate) fn odd_spaces(found: &[(Span, char)]) -> Diagnostic {
    let describe = |character| match character {
        '\u{a0}' | '\u{202f}' => ("a no-break space", " "),
        '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' => ("a typographic space", " "),
        '\u{feff}' => ("a byte-order mark", ""),
        _ => ("a zero-width space or mark", ""),
    };
    let (span, character) = found[0];
    let message = format!(
        "{} (U+{:04X}) is not a plain space",
        describe(character).0,
        character as u32
    );
    let correct =
        |fix: Fix, &(span, character): &(Span, char)| fix.edit(span, describe(character).1);
    let error = Diagnostic::error(&LOOKALIKE, message)
        .primary(span, "invisible, but here")
        .fix(found.iter().fold(
            Fix::sure("type plain spaces; `atomc fix` does it for you"),
            correct,
        ));
    match found.len() - 1 {
        0 => error,
        more => error.note(format!("the file has {more} more")),
    }
}

pub(crate) fn not_text(name: &str) -> Diagnostic {
    Diagnostic::error(&NOT_TEXT, format!("`{name}` is not a text file"))
        .help("give the source file, saved as plain text, not a program or a document")
}

pub(crate) fn unmarked_utf16(name: &str) -> Diagnostic {
    let why = atomc_diagnostics::UNMARKED_UTF16;
    Diagnostic::error(&NOT_TEXT, format!("cannot read `{name}`: {why}"))
}

pub(crate) fn text_after_nul(span: Span) -> Diagnostic {
    Diagnostic::warning(&TEXT_AFTER_NUL, "a zero byte ends the program here")
        .primary(span, "everything after it is ignored")
}

pub(crate) fn unclosed_comment(opening: Span) -> Diagnostic {
    Diagnostic::error(&UNCLOSED_COMMENT, "this comment is never closed")
        .primary(opening, "it runs from here to the end of the file")
        .help("end it with `*/`")
}

/// Whether this fault hides so much of the file that parsing the rest would mislead.
pub(crate) fn swallows_file(fault: &Diagnostic) -> bool {
    fault.code == &UNCLOSED_COMMENT
}

pub(crate) fn comment_continues(backslash: u32) -> Diagnostic {
    Diagnostic::warning(&COMMENT_CONTINUES, "the next line is part of this comment")
        .primary(
            Span::new(backslash, backslash + 1),
            "a final `\\` joins two lines",
        )
        .help("remove the `\\`, or put something after it")
}

pub(crate) fn comment_in_comment(opening: Span, inner: Span) -> Diagnostic {
    Diagnostic::warning(
        &COMMENT_IN_COMMENT,
        "this comment runs on over the code below it",
    )
    .primary(opening, "its `*/` seems to be missing")
    .secondary(inner, "it ends only where this comment does")
}

/// `closing` is given if the comment could just as well run to the end of its line.
pub(crate) fn block_comment_in_edition(
    dialect: Dialect,
    opening: Span,
    closing: Option<Span>,
) -> Diagnostic {
    let error = Diagnostic::error(
        &NOT_IN_DIALECT,
        format!("{} has no `/* */` comments", dialect.name()),
    )
    .primary(opening, "this is C");
    match closing {
        Some(closing) => error.fix(Fix::sure("use `//`").edit(opening, "//").edit(closing, "")),
        None => error.help("start each line of the comment with `//`"),
    }
}

pub(crate) fn unclosed_string(opening: Span, end: Span, is_certain: bool) -> Diagnostic {
    let fix = Fix::guess("close it with `\"`").edit(end, "\"");
    Diagnostic::error(&UNCLOSED_STRING, "missing `\"` at the end of this string")
        .primary(opening.to(end), "this string is never closed")
        .fix(fix.sure_if(is_certain))
}

pub(crate) fn unopened_string(closing: Span) -> Diagnostic {
    Diagnostic::error(&UNCLOSED_STRING, "missing `\"` at the start of this string")
        .primary(closing, "this quote has no partner")
        .help("a string has a `\"` at each end; a quote inside it is written `\\\"`")
}

pub(crate) fn line_break_in_string(opening: Span, line_end: Span) -> Diagnostic {
    Diagnostic::error(
        &UNCLOSED_STRING,
        "a string cannot run over the end of its line",
    )
    .primary(line_end, "missing `\"`")
    .secondary(opening, "the string starts here")
    .help("write `\\n` for a line break; to go on below, close the string and open another")
}

pub(crate) fn unclosed_character(opening: Span, end: Span) -> Diagnostic {
    Diagnostic::error(&BAD_CHARACTER, "missing `'` at the end of this character")
        .primary(opening.to(end), "never closed")
        .fix(Fix::guess("close it with `'`").edit(end, "'"))
}

pub(crate) fn mismatched_quotes(opening: Span, closing: Span) -> Diagnostic {
    Diagnostic::error(&BAD_CHARACTER, "this opens with `'` but closes with `\"`")
        .primary(opening.to(closing), "")
        .fix(Fix::guess("a string has `\"` at both ends").edit(opening, "\""))
}

pub(crate) fn lone_backslash_character(backslash: Span) -> Diagnostic {
    Diagnostic::error(&BAD_CHARACTER, "missing `'` at the end of this character")
        .primary(backslash, "this `\\` escapes the quote after it")
        .fix(Fix::guess("a backslash is written `'\\\\'`").edit(backslash, "\\\\"))
}

pub(crate) fn bare_quote_character(quote: Span) -> Diagnostic {
    Diagnostic::error(
        &BAD_CHARACTER,
        "a `'` between quotes needs a `\\` before it",
    )
    .primary(quote, "this ends the character")
    .fix(Fix::guess("write `'\\''`").edit(quote.before(), "\\"))
}
