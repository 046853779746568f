//! What the rules need to know of the equations beside them.

use super::{Braces, Kind, Notation, Token, is_mark, scanner, touch};
use crate::errors::{self, Fallible};

/// The statements that need neither parentheses nor `=`.
const KEYWORDS: &[&str] = &["print", "emit", "error", "require", "check", "assert"];

/// Whether these are braces with equations in them, rather than symbols.
pub(super) fn is_code(token: &Token) -> bool {
    if token.kind != Kind::Braces {
        return false;
    }
    let Ok(inside) = scanner::scan(&token.text, 0, Notation::Handout, Braces::Punctuation) else {
        return true;
    };
    let is_call_or_attribute = |pair: &[Token]| {
        pair[0].kind == Kind::Name
            && touch(&pair[0], &pair[1])
            && (pair[1].kind == Kind::Open || is_mark(&pair[1], &["."]))
    };
    let assigns = |token: &Token| is_mark(token, &["=", ":=", "←", "<"]);
    match inside[0].kind {
        Kind::End => true,
        Kind::Name => {
            KEYWORDS.contains(&inside[0].text.to_lowercase().as_str())
                || inside.iter().any(assigns)
                || inside.windows(2).any(is_call_or_attribute)
        }
        _ => is_mark(&inside[0], &["$"]),
    }
}

/// A book sets the equations in a column of their own, where they would be taken for symbols.
pub(super) fn require_braces(tokens: &[Token]) -> Fallible<()> {
    for window in tokens.windows(4) {
        if let [symbol, dot, attribute, sign] = window
            && [symbol.kind, attribute.kind] == [Kind::Name; 2]
            && is_mark(dot, &["."])
            && is_mark(sign, &["=", ":=", "←"])
            && touch(symbol, dot)
            && touch(dot, attribute)
            && symbol
                .text
                .starts_with(|first: char| first.is_uppercase() || first == '<')
        {
            return Err(errors::equation_without_braces(symbol.span.to(sign.span)).into());
        }
    }
    Ok(())
}

/// `<expr>1` and `E[1]` are one numbered symbol if the rule's equations call it so. Otherwise the
/// number is a terminal, as in `<bits> ::= <bits>1`.
pub(super) fn join_labels(tokens: Vec<Token>) -> Vec<Token> {
    let (mut joined, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        let mut token = tokens[at].clone();
        at += 1;
        if let Some((number, length)) = label_after(&token, &tokens[at..]) {
            token.text += number;
            token.span = token.span.to(tokens[at + length - 1].span);
            at += length;
        }
        joined.push(token);
    }
    joined
}

/// The number, and how many tokens it has.
fn label_after<'a>(name: &Token, rest: &'a [Token]) -> Option<(&'a str, usize)> {
    if name.kind != Kind::Name || !touch(name, &rest[0]) {
        return None;
    }
    let (number, length) = match rest {
        [open, number, close, ..] if open.text == "[" && close.text == "]" => (number, 3),
        _ => (&rest[0], 1),
    };
    if !number.text.starts_with(char::is_numeric) {
        return None;
    }
    let written: String = rest[..length].iter().map(|it| it.text.as_str()).collect();
    let mention = format!("{}{written}.", name.text);
    let mut rule = rest[length..]
        .iter()
        .skip_while(|it| it.kind == Kind::Arrow)
        .take_while(|it| !matches!(it.kind, Kind::Arrow | Kind::Bar));
    rule.any(|it| it.kind == Kind::Braces && it.text.contains(&mention))
        .then_some((&number.text, length))
}
