//! Mistakes inside numbers, characters and strings.

use atomc_diagnostics::{Diagnostic, Fix, Span, escape_bytes};

use super::error_or_warning;
use crate::Dialect;
use crate::codes::*;

pub(crate) fn no_digit_after_point(text: &str, span: Span, after_point: Span) -> Diagnostic {
    let fix = Fix::sure("add a zero").edit(after_point, "0");
    let error = Diagnostic::error(
        &NO_FRACTION,
        format!("missing digit after the point in `{text}`"),
    )
    .primary(span, "AtomC needs a digit on each side of the point");
    if after_point == span {
        error
    } else {
        error.fix(fix)
    }
}

pub(crate) fn no_digit_in_exponent(text: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &NO_EXPONENT,
        format!("missing digit in the exponent of `{text}`"),
    )
    .primary(span, "")
    .help("an exponent is a whole number, as in `3e+8`")
}

pub(crate) fn no_digit_after_prefix(text: &str, span: Span) -> Diagnostic {
    let prefix = text.get(..2).unwrap_or(text);
    Diagnostic::error(&BAD_DIGIT, format!("missing digit after `{prefix}`"))
        .primary(span, "")
        .help("a hexadecimal number is written as `0x1F`, with the digits 0 to 9 and A to F")
}

pub(crate) fn bad_digit(text: &str, digit: char, base: u32, span: Span) -> Diagnostic {
    if base == 2 {
        return Diagnostic::error(&BAD_DIGIT, format!("`{digit}` is not a binary digit"))
            .primary(span, "after `0b`, only 0 and 1 may follow");
    }
    Diagnostic::error(&BAD_DIGIT, format!("`{digit}` is not an octal digit"))
        .primary(
            span,
            "a leading `0` makes a number octal, with the digits 0 to 7",
        )
        .fix(Fix::sure("drop the leading zero").edit(span, text.trim_start_matches('0')))
}

pub(crate) fn letters_after_number(text: &str, start: usize, letters_span: Span) -> Diagnostic {
    let (number, letters) = text.split_at(start);
    let error = Diagnostic::error(
        &MALFORMED_NUMBER,
        format!("`{text}` is neither a number nor a name"),
    )
    .primary(letters_span, format!("`{letters}` cannot end a number"));
    match letters {
        "f" | "F" => error.fix(
            Fix::guess(format!("a `float` has a point: `{number}.0f`"))
                .edit(letters_span.before(), ".0"),
        ),
        _ => error
            .note("a name cannot start with a digit")
            .fix(Fix::guess("to multiply, write `*`").edit(letters_span.before(), " * ")),
    }
}

pub(crate) fn name_starts_with_digit(name: &[u8], span: Span) -> Diagnostic {
    let message = format!("the name `{}` starts with a digit", escape_bytes(name));
    Diagnostic::error(&MALFORMED_NUMBER, message)
        .primary(span, "a name starts with a letter or `_`")
}

pub(crate) fn malformed_number(text: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&MALFORMED_NUMBER, format!("`{text}` is not a number"))
        .primary(span, "")
        .help("numbers are written as `42`, `3.14` or `6.02e23`")
}

pub(crate) fn integer_too_large(dialect: Dialect, span: Span) -> Diagnostic {
    let (kind, most) = match dialect.lexicon().has_all_numbers {
        true => (
            "any integer type",
            format!("the largest `long` is {}", i64::MAX),
        ),
        false => ("an `int`", format!("the largest `int` is {}", i32::MAX)),
    };
    Diagnostic::error(
        &INTEGER_TOO_LARGE,
        format!("this number is too large for {kind}"),
    )
    .primary(span, most)
    .help("with `.0` after it, it is a `double`, which keeps about 16 digits")
}

pub(crate) fn real_too_large(text: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(
        &REAL_TOO_LARGE,
        format!("`{text}` is too large for its type"),
    )
    .primary(span, "this counts as infinity")
}

pub(crate) fn number_not_in_dialect(
    dialect: Dialect,
    lacking: &str,
    span: Span,
    plain: &str,
) -> Diagnostic {
    Diagnostic::error(
        &NOT_IN_DIALECT,
        format!("{} has no {lacking}", dialect.name()),
    )
    .primary(span, "")
    .fix(Fix::sure(format!("write `{plain}`")).edit(span, plain))
}

pub(crate) fn empty_character(span: Span) -> Diagnostic {
    Diagnostic::error(&BAD_CHARACTER, "`''` holds no character")
        .primary(span, "")
        .help("a space is `' '`, the end of a string is `'\\0'`, and a quote is `'\\''`")
}

pub(crate) fn long_character(spelling: &[u8], dialect: Dialect, span: Span) -> Diagnostic {
    let message = format!("`{}` is more than one character", escape_bytes(spelling));
    let error = Diagnostic::error(&BAD_CHARACTER, message);
    if !dialect.lexicon().has_escapes && spelling.get(1) == Some(&b'\\') {
        return error
            .primary(span, format!("{} has no escape sequences", dialect.name()))
            .help("use the character's code, such as 10 for a line break or 0 for the end of a string");
    }
    let error = error.primary(span, "single quotes hold exactly one byte");
    match str::from_utf8(&spelling[1..spelling.len() - 1]) {
        Ok(inside) if spelling[0] == b'\'' && !inside.contains('"') => {
            error.fix(Fix::guess("for a string, use `\"`").edit(span, format!("\"{inside}\"")))
        }
        _ => error,
    }
}

pub(crate) fn several_characters(spelling: &[u8], span: Span) -> Diagnostic {
    let message = format!("`{}` does not fit in one `char`", escape_bytes(spelling));
    let warning = Diagnostic::warning(&SEVERAL_CHARACTERS, message);
    match spelling {
        [_, b'/', letter @ (b'n' | b't' | b'0'), _] => {
            let meant = format!("'\\{}'", *letter as char);
            let fix = Fix::guess("an escape starts with a backslash").edit(span, meant);
            warning.primary(span, "these are two characters").fix(fix)
        }
        // Where a string would do, the checker offers that fix.
        _ => warning
            .primary(span, "single quotes hold exactly one byte")
            .help("a string has a `\"` at each end, and is kept in an array of `char`"),
    }
}

pub(crate) fn unknown_escape(letter: u8, is_error: bool, span: Span) -> Diagnostic {
    let message = format!("unknown escape sequence `\\{}`", escape_bytes(&[letter]));
    let fault = error_or_warning(is_error, &BAD_ESCAPE, &UNKNOWN_ESCAPE, message).primary(span, "");
    let fault = fault.advice_if(!is_error && b"%([{".contains(&letter));
    match letter {
        b'%' => fault.fix(Fix::guess("in a format, a percent sign is `%%`").edit(span, "%%")),
        _ => fault.fix(Fix::guess("for a backslash, write `\\\\`").edit(span.before(), "\\")),
    }
}

pub(crate) fn incomplete_escape(letter: char, count: &str, span: Span) -> Diagnostic {
    let digits = if letter == 'x' { "digit" } else { "digits" };
    Diagnostic::error(
        &BAD_ESCAPE,
        format!("`\\{letter}` needs {count} hexadecimal {digits} after it"),
    )
    .primary(span, "")
    .fix(Fix::guess("for a backslash, as in a path, write `\\\\`").edit(span.before(), "\\"))
}

pub(crate) fn escape_out_of_range(span: Span) -> Diagnostic {
    Diagnostic::error(&BAD_ESCAPE, "this escape sequence names no character")
        .primary(span, "its value is out of range")
        .note("`\\x` takes all the hexadecimal digits that follow it")
}

pub(crate) fn mixed_string_prefixes(span: Span) -> Diagnostic {
    Diagnostic::error(
        &MIXED_STRINGS,
        "strings with different prefixes cannot be joined",
    )
    .primary(span, "")
}
