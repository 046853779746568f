//! Cuts the text between braces into tokens.

use atomc_diagnostics::Span;

use crate::bnf::Braces;
use crate::errors::{self, Fallible};
use crate::text::{is_word, prefix_length, unquote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    /// The token's text has neither quotes nor escapes.
    Quoted,
    Mark,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub text: String,
    pub span: Span,
    pub starts_line: bool,
}

const LONG_MARKS: [&str; 13] = [
    ":=", "==", "!=", "<>", "<=", ">=", "&&", "||", "++", "**", "$$", "+=", "-=",
];
const QUOTES: [(char, char); 5] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’'), ('’', '’')];
const PRIMES: [char; 3] = ['\'', '′', '’'];

pub(super) fn scan(braces: &Braces) -> Fallible<Vec<Token>> {
    let text = braces.text.as_str();
    let span = |start: usize, length: usize| {
        let start = braces.span.start + start as u32;
        Span::new(start, start + length as u32)
    };
    let (mut tokens, mut at) = (Vec::new(), 0);
    loop {
        let rest = after_blanks(&text[at..]);
        let start = text.len() - rest.len();
        let starts_line = text[at..start].contains(['\n', '\r']);
        let Some(first) = rest.chars().next() else {
            let span = span(start, 1);
            tokens.push(Token {
                kind: Kind::End,
                text: "}".to_owned(),
                span,
                starts_line,
            });
            return Ok(tokens);
        };
        let (kind, text, length) = token(first, rest)
            .ok_or_else(|| errors::unclosed("quote", span(start, first.len_utf8())))?;
        tokens.push(Token {
            kind,
            text,
            span: span(start, length),
            starts_line,
        });
        at = start + length;
    }
}

fn after_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if text.starts_with("//") {
            text = text.trim_start_matches(|next| next != '\n' && next != '\r');
        } else if let Some(comment) = text.strip_prefix("/*") {
            text = comment.split_once("*/").map_or("", |(_, after)| after);
        } else {
            return text;
        }
    }
}

/// The token that `rest` begins with, and its length; `None` if it is a quote without an end.
fn token(first: char, rest: &str) -> Option<(Kind, String, usize)> {
    if let Some(&(_, close)) = QUOTES.iter().find(|(open, _)| *open == first) {
        let (text, length) = unquote(&rest[first.len_utf8()..], close)?;
        return Some((Kind::Quoted, text, first.len_utf8() + length));
    }
    let (kind, length) = if first.is_ascii_digit() {
        (Kind::Number, number_length(rest))
    } else if let Some(length) = symbol_length(rest) {
        (Kind::Word, length)
    } else if is_word(first) {
        (Kind::Word, prefix_length(rest, is_word))
    } else {
        let long = LONG_MARKS.iter().find(|mark| rest.starts_with(**mark));
        (Kind::Mark, long.map_or(first.len_utf8(), |mark| mark.len()))
    };
    let text = rest[..length].replace(PRIMES, "'").replace(['−', '–'], "-");
    Some((kind, text, length))
}

fn number_length(text: &str) -> usize {
    let digits = |from: usize| prefix_length(&text[from..], |next| next.is_ascii_digit());
    let mut length = digits(0);
    for opener in [".", "e", "e-", "e+"] {
        if text[length..].starts_with(opener) && digits(length + opener.len()) > 0 {
            length += opener.len() + digits(length + opener.len());
        }
    }
    length
}

/// A symbol such as `T'1` or `<if statement>`. Only the `.attribute` after it tells its primes
/// from quotes, and its brackets from comparisons.
fn symbol_length(text: &str) -> Option<usize> {
    let stem = match text.strip_prefix('<') {
        Some(inside) if inside.starts_with(char::is_alphabetic) => {
            let length = prefix_length(inside, |next| is_word(next) || " -".contains(next));
            inside[length..].starts_with('>').then_some(length + 2)?
        }
        _ => Some(prefix_length(text, is_word)).filter(|&length| length > 0)?,
    };
    let length = stem
        + prefix_length(&text[stem..], |next| {
            PRIMES.contains(&next) || next.is_numeric() || next == '_'
        });
    let after = &text[length..];
    // The number of `<expr>[1].val` is left to the parser.
    let after_number = after.strip_prefix('[').and_then(|it| {
        it.trim_start_matches(|next: char| next.is_ascii_digit())
            .strip_prefix(']')
    });
    after_number
        .unwrap_or(after)
        .strip_prefix('.')?
        .starts_with(char::is_alphabetic)
        .then_some(length)
}
