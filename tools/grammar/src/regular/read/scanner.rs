//! Cuts a regular expression, or a sheet of token definitions, into pieces.

use atomc_diagnostics::Span;

use crate::errors::{self, Fallible};
use crate::regular::Characters;
use crate::text::{escape, is_word, prefix_length, unquote};

const QUOTES: [(char, char); 6] = [
    ('\'', '\''),
    ('"', '"'),
    ('‘', '’'),
    ('’', '’'),
    ('“', '”'),
    ('„', '”'),
];
const EMPTY: [&str; 2] = ["eps", "epsilon"];
/// With the last two, a sheet in Markdown loads.
const COMMENTS: [&str; 3] = ["//", "#", "```"];
const DEFINES: [&str; 6] = ["::=", ":=", ":", "->", "→", "="];

/// Other tools give these a meaning that no finite automaton of ours has, or has in that form.
const FOREIGN: [(&str, &str); 7] = [
    ("[[:", "write the ranges out, as in `[0-9]`"),
    ("*?", "say what may be repeated, as in `[^\"]*`"),
    ("+?", "say what may be repeated, as in `[^\"]+`"),
    ("..", "write a range as `[a-z]`"),
    (
        "~",
        "write `[^abc]` for any other character, or `'~'` for itself",
    ),
    (
        "^",
        "an expression matches a whole text; write `'^'` for the character",
    ),
    (
        "$",
        "an expression matches a whole text; write `'$'` for the character",
    ),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name with the `:` after it.
    Head(String),
    Name(String),
    /// `%skip`, or ANTLR's `-> skip`.
    Directive(String),
    Letter(Characters),
    /// Quoted text, or ε.
    Text(String),
    /// One of `| * + ? ( ) ;`.
    Operator(char),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub kind: Kind,
    pub span: Span,
}

/// With `has_names`, a word is a name. Otherwise each of its letters stands for itself.
pub(super) fn scan(text: &str, base: u32, has_names: bool) -> Fallible<Vec<Piece>> {
    let (mut pieces, mut at) = (Vec::<Piece>::new(), 0);
    loop {
        let rest = after_blanks(&text[at..], has_names);
        let start = text.len() - rest.len();
        let may_define = text[at..start].contains(['\n', '\r'])
            || pieces.last().is_none_or(|last| {
                last.kind == Kind::Operator(';') || last.kind == Kind::Name("fragment".into())
            });
        let span = |length| Span::new(base + start as u32, base + (start + length) as u32);
        let starts_word = !text[..start].ends_with(is_word);
        let next_word = &rest[..if starts_word {
            prefix_length(rest, is_word)
        } else {
            0
        }];
        let (kind, length) = match word(rest, may_define).filter(|_| has_names) {
            Some(found) => found,
            None if EMPTY.contains(&next_word) => (Kind::Text(String::new()), next_word.len()),
            None => piece(rest, has_names, &span)?,
        };
        let span = span(length);
        pieces.push(Piece { kind, span });
        if length == 0 {
            return Ok(pieces);
        }
        at = start + length;
    }
}

pub(super) fn after_blanks(mut text: &str, has_comments: bool) -> &str {
    loop {
        text = text.trim_start_matches(|next: char| next.is_whitespace() || next == '·');
        match text.strip_prefix("/*").and_then(|it| it.split_once("*/")) {
            Some((_, after)) if has_comments => text = after,
            _ if has_comments && COMMENTS.iter().any(|it| text.starts_with(it)) => {
                text = text.trim_start_matches(|next| next != '\n' && next != '\r');
            }
            _ => return text,
        }
    }
}

pub(super) fn word(rest: &str, may_define: bool) -> Option<(Kind, usize)> {
    let name_of = |text: &str| {
        let is_name = text.starts_with(|it: char| it.is_alphabetic() && !"εϵɛλΛ".contains(it));
        is_name.then(|| text[..prefix_length(text, is_word)].to_owned())
    };
    if let Some(after) = rest.strip_prefix("->").or(rest.strip_prefix('%')) {
        let name = name_of(after.trim_start_matches(' '))?;
        let length = rest.len() - after.trim_start_matches(' ').len() + name.len();
        return Some((Kind::Directive(rest[..length].replace(' ', "")), length));
    }
    // lex writes a use of a name as `{digit}`.
    if let Some(inside) = rest.strip_prefix('{') {
        let name = name_of(inside).filter(|name| inside[name.len()..].starts_with('}'))?;
        return Some((Kind::Name(name.clone()), name.len() + 2));
    }
    let name = name_of(rest)?;
    let after = rest[name.len()..].trim_start_matches([' ', '\t']);
    Some(match DEFINES.iter().find_map(|it| after.strip_prefix(it)) {
        Some(body) if may_define => (Kind::Head(name), rest.len() - body.len()),
        _ => (Kind::Name(name.clone()), name.len()),
    })
}

fn piece(rest: &str, has_names: bool, span: &dyn Fn(usize) -> Span) -> Fallible<(Kind, usize)> {
    let Some(first) = rest.chars().next() else {
        return Ok((Kind::End, 0));
    };
    let (length, after) = (first.len_utf8(), &rest[first.len_utf8()..]);
    if let Some((mark, help)) = FOREIGN.iter().find(|(mark, _)| rest.starts_with(mark)) {
        return Err(errors::foreign_operator(mark, help, span(mark.len())).into());
    }
    if let Some(&(_, close)) = QUOTES.iter().find(|(open, _)| *open == first) {
        let (text, inside) =
            unquote(after, close).ok_or(errors::unclosed("quote", span(length)))?;
        return Ok((Kind::Text(text), length + inside));
    }
    let letter = |(set, inside)| (Kind::Letter(set), length + inside);
    Ok(match first {
        '|' | '∪' | '∣' => (Kind::Operator('|'), length),
        '*' | '∗' => (Kind::Operator('*'), length),
        '⁺' => (Kind::Operator('+'), length),
        '+' | '?' | '(' | ')' => (Kind::Operator(first), length),
        ';' if has_names => (Kind::Operator(first), length),
        'ε' | 'ϵ' | 'ɛ' | 'λ' | 'Λ' => (Kind::Text(String::new()), length),
        '∅' => letter((Characters::default(), 0)),
        '.' => letter((Characters::one('\n').complement(), 0)),
        '[' => letter(class(after, span)?),
        '\\' => letter(
            member(rest)
                .map(|(set, all)| (set, all - 1))
                .ok_or(errors::unclosed("escape", span(1)))?,
        ),
        '{' if after.starts_with(|next: char| next.is_ascii_digit()) => {
            let help = "write the copies out, as in `aaa?`";
            return Err(errors::foreign_operator("{", help, span(1)).into());
        }
        _ if first.is_control() => return Err(errors::not_text(span(length)).into()),
        _ => letter((Characters::one(first), 0)),
    })
}

/// The set after a `[`, and its length with the `]`.
fn class(inside: &str, span: &dyn Fn(usize) -> Span) -> Fallible<(Characters, usize)> {
    let unclosed = || errors::unclosed("`[`", span(1));
    let mut rest = inside.strip_prefix('^').unwrap_or(inside);
    let mut members = Vec::new();
    while !rest.starts_with(']') {
        let (mut set, length) = member(rest).ok_or_else(unclosed)?;
        rest = &rest[length..];
        if let (Some(first), Some(after)) = (set.only(), rest.strip_prefix(['-', '–']))
            && !after.starts_with(']')
        {
            let (end, length) = member(after).ok_or_else(unclosed)?;
            rest = &after[length..];
            let last = end.only().filter(|&last| first <= last);
            let whole = span(1 + inside.len() - rest.len());
            set = Characters::range(first, last.ok_or(errors::backward_range(whole))?);
        }
        members.push(set);
    }
    let set = Characters::union(members);
    let set = if inside.starts_with('^') {
        set.complement()
    } else {
        set
    };
    Ok((set, inside.len() - rest.len() + 1))
}

/// One character or escape on this line, and its length.
fn member(text: &str) -> Option<(Characters, usize)> {
    let first = text
        .chars()
        .next()
        .filter(|it| !matches!(it, '\n' | '\r'))?;
    if first != '\\' {
        return Some((Characters::one(first), first.len_utf8()));
    }
    let (character, length) = escape(&text[1..])?;
    let ranges: &[_] = match text[1..].chars().next()?.to_ascii_lowercase() {
        'd' => &[('0', '9')],
        'w' => &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')],
        's' => &[('\t', '\r'), (' ', ' ')],
        _ => return Some((Characters::one(character), 1 + length)),
    };
    let set = Characters::union(
        ranges
            .iter()
            .map(|&(first, last)| Characters::range(first, last)),
    );
    Some((
        if character.is_uppercase() {
            set.complement()
        } else {
            set
        },
        2,
    ))
}
