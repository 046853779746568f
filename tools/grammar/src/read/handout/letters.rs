//! Single characters: those that mean ε, ranges of them, and words that are several symbols.

use atomc_diagnostics::{Diagnostics, Span};
use rustc_hash::FxHashSet;

use super::{Kind, Token, has_quotes, is_arrow, is_mark, rules_of, touch};
use crate::errors::{self, Fallible};
use crate::read::split_label;
use crate::read::symbols::is_letter;

/// What ε turns into when it is copied, and what other books write for it.
const EMPTY: &[&str] = &["ɛ", "𝜖", "𝜀", "є", "Є", "Ɛ", "∈", "∊", "Λ", "𝜆", "<empty>"];
const ELLIPSES: &[&str] = &["..", "...", "…", "⋯"];

/// The terminals that a book sets in bold, among others of one letter.
const WORDS: &[&str] = &[
    "id", "num", "int", "digit", "letter", "if", "then", "else", "while", "do", "true", "false",
    "not", "and", "or", "eps", "epsilon",
];

fn defined_names(tokens: &[Token]) -> FxHashSet<String> {
    let is_definition = |pair: &&[Token]| {
        pair[0].kind == Kind::Name
            && (pair[1].kind == Kind::Arrow || is_arrow(&pair[1]) && pair[0].starts_line)
    };
    tokens
        .windows(2)
        .filter(is_definition)
        .map(|pair| pair[0].name())
        .collect()
}

fn declared_names(tokens: &[Token]) -> FxHashSet<&str> {
    let (mut declared, mut is_declaration) = (FxHashSet::default(), false);
    for token in tokens {
        is_declaration = token.kind == Kind::Directive || is_declaration && !token.starts_line;
        declared.extend(is_declaration.then_some(token.text.as_str()));
    }
    declared
}

/// Whether `tokens[start..end]` are all the symbols of an alternative.
fn stands_alone(tokens: &[Token], start: usize, end: usize) -> bool {
    let next = &tokens[end];
    start > 0
        && (is_arrow(&tokens[start - 1]) || tokens[start - 1].kind == Kind::Bar)
        && (next.starts_line
            || matches!(
                next.kind,
                Kind::Bar | Kind::Semicolon | Kind::Braces | Kind::End
            ))
}

pub(super) fn mark_empty_alternatives(tokens: &mut [Token]) {
    let defined = defined_names(tokens);
    for at in 0..tokens.len() {
        let Token { kind, text, .. } = &tokens[at];
        if matches!(kind, Kind::Name | Kind::Mark)
            && EMPTY.contains(&text.as_str())
            && !defined.contains(text)
            && stands_alone(tokens, at, at + 1)
        {
            tokens[at].kind = Kind::Empty;
        }
    }
}

/// The characters from `first` to `last`, if both are digits, or letters of one case.
fn range(first: &str, last: &str) -> Option<std::ops::RangeInclusive<char>> {
    let (first, last) = (first.parse::<char>().ok()?, last.parse::<char>().ok()?);
    let mut classes = ['0'..='9', 'a'..='z', 'A'..='Z'].into_iter();
    (first < last && classes.any(|class| class.contains(&first) && class.contains(&last)))
        .then_some(first..=last)
}

/// `[a-z]` would be five terminals, or an option of three.
pub(super) fn refuse_classes(tokens: &[Token]) -> Fallible<()> {
    for window in tokens.windows(4) {
        if let [open, first, dash, last] = window
            && is_mark(open, &["["])
            && is_mark(dash, &["-"])
            && window.windows(2).all(|pair| touch(&pair[0], &pair[1]))
            && last
                .text
                .get(..1)
                .is_some_and(|last| range(&first.text, last).is_some())
        {
            return Err(errors::class_in_rule(open.span.to(last.span)).into());
        }
    }
    Ok(())
}

/// Writes out the alternatives of `0 | ... | 9` and `'a'..'z'`.
pub(super) fn expand_ranges(tokens: Vec<Token>) -> Vec<Token> {
    let (mut expanded, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        let first = &tokens[at];
        let length = match &tokens[at + 1..] {
            [dots, _, _, ..] if is_mark(dots, ELLIPSES) => 3,
            [bar, dots, other, _, _, ..]
                if [bar.kind, other.kind] == [Kind::Bar; 2] && is_mark(dots, ELLIPSES) =>
            {
                5
            }
            _ => 1,
        };
        let characters = range(&first.text, &tokens[at + length - 1].text);
        let Some(characters) = characters.filter(|_| stands_alone(&tokens, at, at + length)) else {
            expanded.push(first.clone());
            at += 1;
            continue;
        };
        for character in characters {
            // The `E` of `A | … | Z` is a letter, whatever rules there are.
            let kind = if character.is_uppercase() {
                Kind::Mark
            } else {
                first.kind
            };
            expanded.push(first.respelled(kind, &character.to_string()));
            expanded.push(first.respelled(Kind::Bar, "|"));
        }
        expanded.pop();
        at += length;
    }
    expanded
}

/// Books on formal languages write `S → aSb | ab`. A file does so if its nonterminals are
/// letters, one of them is part of a word, and no space ever parts two symbols.
pub(super) fn split_words(tokens: Vec<Token>, diagnostics: &mut Diagnostics) -> Vec<Token> {
    let (defined, rules) = (defined_names(&tokens), rules_of(&tokens));
    let is_word = |token: &Token| matches!(token.kind, Kind::Name | Kind::Number);
    let has_spaces = rules.windows(3).any(|window| {
        window[..2].iter().all(is_word) && !window[1].starts_line && !is_arrow(&window[2])
    });
    if has_spaces || has_quotes(rules) || !defined.iter().all(|name| is_letter(name)) {
        return tokens;
    }
    let declared = declared_names(&tokens);
    let is_defined = |token: &Token| defined.contains(&token.name());
    let split = |token: &Token| {
        let text = token.text.as_str();
        let is_whole = !is_word(token)
            || text.starts_with('<')
            || WORDS.contains(&text)
            || declared.contains(text);
        let symbols = if is_whole {
            Vec::new()
        } else {
            letters(token, is_defined)
        };
        // `NUM` is a terminal, but the `C` of `aC` is a nonterminal that lacks its rules.
        let strangers = symbols
            .iter()
            .filter(|it| is_letter(&it.text) && !is_defined(it));
        (symbols.len() > 1 && strangers.count() < 2).then_some(symbols)
    };
    let evidence = rules.iter().find_map(|token| {
        let symbols = split(token)?;
        let is_known = |it: &Token| is_defined(it) || !is_letter(&it.text);
        (symbols.iter().any(is_defined) && symbols.iter().all(is_known)).then_some((token, symbols))
    });
    let Some((word, symbols)) = evidence else {
        return tokens;
    };
    let spaced = Vec::from_iter(symbols.into_iter().map(|it| it.text)).join(" ");
    diagnostics.push(errors::word_is_split(&word.text, &spaced, word.span));
    tokens
        .iter()
        .flat_map(|token| split(token).unwrap_or_else(|| vec![token.clone()]))
        .collect()
}

/// Where the nonterminals are letters, a word such as `NB` is several symbols if each of its parts
/// is a nonterminal or stands alone somewhere, and the word itself is nothing known.
pub(super) fn split_known_parts(
    tokens: Vec<Token>,
    has_labels: bool,
    diagnostics: &mut Diagnostics,
) -> Vec<Token> {
    let (defined, declared) = (defined_names(&tokens), declared_names(&tokens));
    if !defined.iter().all(|name| is_letter(name)) {
        return tokens;
    }
    let is_word = |token: &&Token| matches!(token.kind, Kind::Name | Kind::Number);
    let words = FxHashSet::from_iter(tokens.iter().filter(is_word).map(|it| it.text.as_str()));
    let is_defined = |token: &Token| {
        let stem = split_label(&token.name()).filter(|_| has_labels);
        defined.contains(&token.name()) || stem.is_some_and(|(stem, _)| defined.contains(&stem))
    };
    let is_known = |it: &Token| is_defined(it) || !is_letter(&it.text) && words.contains(&*it.text);
    let (mut result, mut has_warned) = (Vec::new(), false);
    for token in &tokens {
        let is_keyword = WORDS.iter().any(|it| it.eq_ignore_ascii_case(&token.text));
        let may_split = is_word(&token)
            && !is_keyword
            && !is_defined(token)
            && !declared.contains(&*token.text);
        let mut parts = if may_split {
            letters(token, is_defined)
        } else {
            Vec::new()
        };
        if !(parts.iter().any(is_defined) && parts.iter().all(is_known)) {
            result.push(token.clone());
            continue;
        }
        if !std::mem::replace(&mut has_warned, true) {
            let spaced = Vec::from_iter(parts.iter().map(|it| it.text.as_str())).join(" ");
            diagnostics.push(errors::word_is_split(&token.text, &spaced, token.span));
        }
        let last = parts.len() - 1;
        parts[last].affixes.clone_from(&token.affixes);
        result.extend(parts);
    }
    result
}

/// Each character with its primes, and with its number if that makes a nonterminal such as `S1`.
fn letters(word: &Token, is_defined: impl Fn(&Token) -> bool) -> Vec<Token> {
    const LONGEST_NAME: usize = 4;
    let starts = word
        .text
        .char_indices()
        .filter(|(_, it)| !"'′’".contains(*it));
    let bounds: Vec<_> = starts.map(|(at, _)| at).chain([word.text.len()]).collect();
    let part = |from: usize, to: usize| {
        let text = &word.text[bounds[from]..bounds[to]];
        let is_digit = text.starts_with(|first: char| first.is_ascii_digit());
        let place = |index: usize| word.span.start + bounds[index] as u32;
        Token {
            span: Span::new(place(from), place(to)),
            ..word.respelled(if is_digit { Kind::Number } else { Kind::Name }, text)
        }
    };
    let (mut symbols, mut from) = (Vec::new(), 0);
    while from + 1 < bounds.len() {
        let ends = from + 1..bounds.len().min(from + 1 + LONGEST_NAME);
        let to = ends
            .rev()
            .find(|&to| is_defined(&part(from, to)))
            .unwrap_or(from + 1);
        symbols.push(part(from, to));
        from = to;
    }
    symbols
}
