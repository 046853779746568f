//! Cuts a grammar file into tokens. Code in braces is one token, whatever it holds.

use atomc_diagnostics::Span;

use super::Notation;
use super::code::{character_length, code_length};
use super::token::{Kind, Token};
use crate::errors::{self, Fallible};
use crate::text::{is_word, prefix_length, unquote};

/// What `{` and `}` are taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Braces {
    Code,
    /// Code stands in `[ ]` too, as it does beside affixes.
    SquareCode,
    Punctuation,
}

/// What a space becomes when it is copied from a web page.
const NO_BREAK_SPACE: char = '\u{a0}';

const PUNCTUATION: &[(&str, Kind)] = &[
    ("%%", Kind::Separator),
    ("%empty", Kind::Empty),
    ("::=", Kind::Arrow),
    ("-->", Kind::Arrow),
    ("->", Kind::Arrow),
    ("→", Kind::Arrow),
    ("⟶", Kind::Arrow),
    // What an arrow becomes when it is copied from a PDF or from slides.
    ("−→", Kind::Arrow),
    ("–>", Kind::Arrow),
    ("\u{f0ae}", Kind::Arrow),
    ("\u{f0e0}", Kind::Arrow),
    ("=>", Kind::Mark),
    (":=", Kind::Mark),
    ("==", Kind::Mark),
    ("!=", Kind::Mark),
    ("<=", Kind::Mark),
    (">=", Kind::Mark),
    ("&&", Kind::Mark),
    ("...", Kind::Mark),
    ("..", Kind::Mark),
    (":", Kind::Colon),
    ("|", Kind::Bar),
    ("∣", Kind::Bar),
    ("│", Kind::Bar),
    (";", Kind::Semicolon),
    ("(", Kind::Open),
    (")", Kind::Close),
    ("?", Kind::Repeat),
    ("*", Kind::Repeat),
    ("+", Kind::Repeat),
    ("ε", Kind::Empty),
    ("ϵ", Kind::Empty),
    ("λ", Kind::Empty),
];

pub(super) fn scan(
    text: &str,
    base: u32,
    notation: Notation,
    braces: Braces,
) -> Fallible<Vec<Token>> {
    let mut scanner = Scanner {
        text,
        base,
        notation,
        braces,
        at: 0,
        patterns_allowed: false,
    };
    let mut tokens = Vec::new();
    let mut separators = 0;
    loop {
        let starts_line = scanner.skip_blanks()? || tokens.is_empty();
        let start = scanner.at;
        // What follows a second `%%` is C.
        let (kind, text) = if separators == 2 {
            (Kind::End, String::new())
        } else {
            scanner.token()?
        };
        match kind {
            Kind::Directive => scanner.patterns_allowed = text == "%token" || text == "%skip",
            Kind::Arrow | Kind::Colon | Kind::Separator => scanner.patterns_allowed = false,
            _ => {}
        }
        if kind == Kind::Separator {
            separators += 1;
        }
        tokens.push(Token {
            kind,
            text,
            span: scanner.span(start, scanner.at),
            starts_line,
            affixes: Vec::new(),
        });
        if kind == Kind::End {
            return Ok(tokens);
        }
        if separators == 2 {
            scanner.at = scanner.text.len();
        }
    }
}

struct Scanner<'a> {
    text: &'a str,
    base: u32,
    notation: Notation,
    braces: Braces,
    at: usize,
    patterns_allowed: bool,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.base + start as u32, self.base + end as u32)
    }

    fn unclosed<T>(&self, what: &str, opener: &str) -> Fallible<T> {
        Err(errors::unclosed(what, self.span(self.at, self.at + opener.len())).into())
    }

    /// Passes white space, comments and `%{ %}`, and tells whether a line ended among them.
    fn skip_blanks(&mut self) -> Fallible<bool> {
        let start = self.at;
        let ended_line = |scanner: &Self| scanner.text[start..scanner.at].contains(['\n', '\r']);
        loop {
            let rest = self
                .rest()
                .trim_start_matches(|next: char| next.is_whitespace() || next == '\u{feff}');
            self.at = self.text.len() - rest.len();
            if rest.starts_with("//") || rest.starts_with('#') && (start == 0 || ended_line(self)) {
                self.at += rest.find(['\n', '\r']).unwrap_or(rest.len());
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let Some(length) = comment.find("*/") else {
                    return self.unclosed("comment", "/*");
                };
                self.at += length + 4;
            } else if self.notation == Notation::Handout
                && let Some(length) = pascal_comment_length(rest, start == 0 || ended_line(self))
            {
                self.at += length;
            } else if rest.starts_with("%{") {
                let Some(length) = code_length(rest, |rest| rest.starts_with(b"%}")) else {
                    return self.unclosed("`%{`", "%{");
                };
                self.at += length + 2;
            } else {
                return Ok(ended_line(self));
            }
        }
    }

    fn take(&mut self, kind: Kind, length: usize) -> (Kind, String) {
        self.at += length;
        (kind, self.text[self.at - length..self.at].to_owned())
    }

    fn token(&mut self) -> Fallible<(Kind, String)> {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else {
            return Ok((Kind::End, String::new()));
        };
        if let Some(&(text, kind)) = PUNCTUATION.iter().find(|(text, _)| rest.starts_with(text)) {
            return Ok(self.take(kind, text.len()));
        }
        if let Some((kind, length)) = self.bracketed() {
            let (kind, text) = self.take(kind, length);
            return Ok((kind, text.replace(NO_BREAK_SPACE, " ")));
        }
        Ok(match first {
            '\'' => (Kind::Character, self.quoted(first, '\'')?),
            '‘' | '’' => (Kind::Character, self.quoted(first, '’')?),
            '"' => (Kind::String, self.quoted(first, '"')?),
            '“' => (Kind::String, self.quoted(first, '”')?),
            '{' if self.braces != Braces::Punctuation => (Kind::Braces, self.code(*b"{}")?),
            '[' if self.braces == Braces::SquareCode => (Kind::Braces, self.code(*b"[]")?),
            // Typeset operators, which an input will have as they are typed.
            '−' | '–' => (self.take(Kind::Mark, first.len_utf8()).0, "-".to_owned()),
            '∗' => (self.take(Kind::Repeat, first.len_utf8()).0, "*".to_owned()),
            '⟨' if let Some(name) = typeset_name(rest) => {
                self.at += name.len() + "⟨⟩".len();
                (Kind::Name, format!("<{name}>").replace(NO_BREAK_SPACE, " "))
            }
            '/' if self.patterns_allowed => (Kind::Pattern, self.pattern()?),
            '%' if rest.starts_with("%?{") => {
                self.at += 2;
                (Kind::Braces, self.code(*b"{}")?)
            }
            '%' if rest[1..].starts_with(char::is_alphabetic) => {
                let length = prefix_length(&rest[1..], |next| is_word(next) || next == '-');
                self.take(Kind::Directive, 1 + length)
            }
            '0'..='9' => self.take(Kind::Number, prefix_length(rest, is_word)),
            '.' if self.notation == Notation::Yacc => self.take(Kind::Name, self.name_length()),
            _ if is_word(first) => self.take(Kind::Name, self.name_length()),
            _ if first.is_control() => {
                return Err(
                    errors::not_text(self.span(self.at, self.at + first.len_utf8())).into(),
                );
            }
            _ => self.take(Kind::Mark, first.len_utf8()),
        })
    }

    /// yacc allows `a.b` and `a-b`. A handout has primes, and may mean subtraction by `E-T`.
    fn name_length(&self) -> usize {
        let rest = self.rest();
        let goes_on = |&(length, next): &(usize, char)| match next {
            '.' => self.notation == Notation::Yacc,
            '-' if rest[length..].starts_with("->") || rest[length..].starts_with("-->") => false,
            '-' => {
                self.notation == Notation::Yacc
                    || length > 2 && rest[length + 1..].starts_with(char::is_alphabetic)
            }
            '\'' => {
                character_length(&rest.as_bytes()[length..]).is_none() || !self.opens_quote(length)
            }
            '′' | '’' => true,
            _ => is_word(next),
        };
        rest.char_indices()
            .find(|place| !goes_on(place))
            .map_or(rest.len(), |(length, _)| length)
    }

    /// Tells `expr'+'` from `A' 'a'` and `A'B'`, given that a character in quotes could start here.
    fn opens_quote(&self, offset: usize) -> bool {
        let inside = self.rest().as_bytes()[offset + 1];
        inside != b' ' && (self.notation == Notation::Yacc || !inside.is_ascii_alphanumeric())
    }

    /// yacc's `<type>` and `[name]`, or a handout's `<name in brackets>`.
    fn bracketed(&self) -> Option<(Kind, usize)> {
        let rest = self.rest();
        Some(match (self.notation, rest.as_bytes()[0]) {
            (Notation::Yacc, b'<') => (Kind::Annotation, type_length(rest)?),
            (Notation::Yacc, b'[') => (Kind::Annotation, reference_length(rest)?),
            (Notation::Handout, b'<') => (Kind::Name, bracketed_name_length(rest)?),
            _ => return None,
        })
    }

    fn quoted(&mut self, open: char, close: char) -> Fallible<String> {
        let inside = &self.rest()[open.len_utf8()..];
        let Some((text, length)) = unquote(inside, close) else {
            return self.unclosed("quote", &open.to_string());
        };
        self.at += open.len_utf8() + length;
        Ok(text)
    }

    fn code(&mut self, [open, close]: [u8; 2]) -> Fallible<String> {
        let rest = self.rest();
        let mut depth = 0;
        let closes = |rest: &[u8]| {
            depth += i32::from(rest[0] == open) - i32::from(rest[0] == close);
            depth == 0
        };
        let Some(length) = code_length(rest, closes) else {
            return self.unclosed(&format!("`{}`", char::from(open)), "{");
        };
        self.at += length + 1;
        Ok(rest[1..length].to_owned())
    }

    fn pattern(&mut self) -> Fallible<String> {
        let rest = self.rest();
        let (mut escaped, mut in_class) = (false, false);
        for (length, byte) in rest
            .bytes()
            .enumerate()
            .skip(1)
            .take_while(|&(_, byte)| byte != b'\n')
        {
            match byte {
                _ if escaped => escaped = false,
                b'\\' => escaped = true,
                b'[' | b']' => in_class = byte == b'[',
                b'/' if !in_class => {
                    self.at += length + 1;
                    return Ok(rest[1..length].to_owned());
                }
                _ => {}
            }
        }
        self.unclosed("pattern", "/")
    }
}

/// Such as `(* a remark *)`. The same marks are symbols in `T -> F (* F)*` and `op -> (*|+)`, so
/// a comment's own parentheses must match, and within a line it must end with a space before `*)`.
fn pascal_comment_length(text: &str, starts_line: bool) -> Option<usize> {
    let inside = text.strip_prefix("(*")?;
    let mut depth = 0;
    for (at, mark) in inside.match_indices(['(', ')']) {
        match mark {
            // Stopping here also keeps the search linear.
            "(" if inside[at..].starts_with("(*") => break,
            "(" => depth += 1,
            _ if depth > 0 => depth -= 1,
            _ => {
                let remark = inside[..at].strip_suffix('*')?;
                return (starts_line || remark.ends_with(char::is_whitespace)).then_some(at + 3);
            }
        }
    }
    None
}

/// Such as `<std::vector<int>>`. The `>` of a `->` closes nothing.
fn type_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if text[..at].ends_with('-') => {}
            b'>' if depth == 1 => return Some(at + 1),
            b'>' => depth -= 1,
            b'\n' => break,
            _ => {}
        }
    }
    None
}

/// Such as `[left]`.
fn reference_length(text: &str) -> Option<usize> {
    let inside = prefix_length(&text[1..], |next| is_word(next) || " .-".contains(next));
    text[1 + inside..].starts_with(']').then_some(inside + 2)
}

/// Such as `<if statement>`, with its primes unless they open a quote.
fn bracketed_name_length(text: &str) -> Option<usize> {
    if !text[1..].starts_with(char::is_alphabetic) {
        return None;
    }
    let inside = prefix_length(&text[1..], |next| {
        is_in_long_name(next) || "/'".contains(next)
    });
    let after = text[1 + inside..].strip_prefix('>')?;
    let primes = match character_length(after.as_bytes()) {
        Some(_) => 0,
        None => prefix_length(after, |next| next == '\''),
    };
    Some(inside + 2 + primes)
}

/// What is inside `⟨if statement⟩`.
fn typeset_name(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('⟨')?;
    let (name, after) = inside.split_at(prefix_length(inside, is_in_long_name));
    (name.starts_with(char::is_alphabetic) && after.starts_with('⟩')).then_some(name)
}

fn is_in_long_name(next: char) -> bool {
    is_word(next) || [' ', '-', NO_BREAK_SPACE].contains(&next)
}
