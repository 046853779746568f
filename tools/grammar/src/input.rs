//! Cuts the text to be parsed into a grammar's terminals.
//!
//! A terminal is written as its quoted text, its alias, a match of its pattern or, if it has no
//! pattern, its name. The longest match wins, so spaces are optional: `id+id` is three tokens.
//! Among equally long ones a fixed text beats a pattern, and an earlier pattern a later one.

use std::ops::Range;

use atomc_diagnostics::Span;

use crate::bnf::{Grammar, Terminal};
use crate::text::{is_word, prefix_length};

pub struct Input<'a> {
    text: &'a str,
    /// The offset of `text` in the space of spans.
    base: u32,
    /// Text that is no terminal of the grammar is [`Terminal::UNKNOWN`].
    pub terminals: Vec<Terminal>,
    places: Vec<Range<usize>>,
}

impl<'a> Input<'a> {
    pub fn scan(grammar: &Grammar, text: &'a str, base: u32) -> Input<'a> {
        let spellings = spellings(grammar);
        let mut input = Input {
            text,
            base,
            terminals: Vec::new(),
            places: Vec::new(),
        };
        let mut at = 0;
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            let token = longest_match(grammar, &spellings, rest);
            let skipped = grammar
                .skipped
                .iter()
                .filter_map(|pattern| pattern.regex.find(rest))
                .map(|found| found.end())
                .max();
            at += match (token, skipped.filter(|&length| length > 0)) {
                (Some((terminal, length)), skipped) if skipped <= Some(length) => {
                    input.push(terminal, at, length)
                }
                (_, Some(length)) => length,
                _ if first.is_whitespace() || first == '\u{feff}' => first.len_utf8(),
                _ => input.push_unknown(at, first),
            };
        }
        input
    }

    fn push(&mut self, terminal: Terminal, at: usize, length: usize) -> usize {
        self.terminals.push(terminal);
        self.places.push(at..at + length);
        length
    }

    /// `idd` is better reported as one unknown word than as `id` and an unknown `d`.
    fn push_unknown(&mut self, at: usize, first: char) -> usize {
        let length = prefix_length(&self.text[at..], is_word).max(first.len_utf8());
        let mut start = at;
        while let Some(last) = self.places.last()
            && is_word(first)
            && last.end == start
            && self.text[last.clone()].chars().all(is_word)
        {
            start = last.start;
            self.places.pop();
            self.terminals.pop();
        }
        self.push(Terminal::UNKNOWN, start, at + length - start);
        length
    }

    /// The text of a token. Past the last one it is empty.
    pub fn lexeme(&self, token: usize) -> &'a str {
        self.places
            .get(token)
            .map_or("", |place| &self.text[place.clone()])
    }

    /// The place of some tokens, or the gap where they would be if there are none.
    pub fn span(&self, tokens: Range<usize>) -> Span {
        let end_of_last = self.places.last().map_or(0, |place| place.end);
        let start = self
            .places
            .get(tokens.start)
            .map_or(end_of_last, |place| place.start);
        let last = tokens.last().and_then(|last| self.places.get(last));
        Span::new(
            self.base + start as u32,
            self.base + last.map_or(start, |place| place.end) as u32,
        )
    }
}

/// The fixed texts of all terminals, by first byte, the longest first.
fn spellings(grammar: &Grammar) -> Vec<Vec<(&str, Terminal)>> {
    let names = grammar
        .own_terminals()
        .filter(|(_, info)| info.pattern.is_none())
        .map(|(terminal, info)| (info.name.as_str(), terminal));
    let texts = grammar
        .own_terminals()
        .filter_map(|(terminal, info)| Some((info.spelling.as_deref()?, terminal)));
    let mut spellings = vec![Vec::new(); 256];
    for (text, terminal) in names.chain(texts).filter(|(text, _)| !text.is_empty()) {
        spellings[usize::from(text.as_bytes()[0])].push((text, terminal));
    }
    for list in &mut spellings {
        list.sort_by_key(|(text, _)| std::cmp::Reverse(text.len()));
    }
    spellings
}

fn longest_match(
    grammar: &Grammar,
    spellings: &[Vec<(&str, Terminal)>],
    rest: &str,
) -> Option<(Terminal, usize)> {
    let fixed = spellings[usize::from(rest.as_bytes()[0])]
        .iter()
        .find(|(text, _)| rest.starts_with(text));
    let mut best = fixed.map(|&(text, terminal)| (terminal, text.len()));
    for (terminal, info) in &grammar.terminals {
        let length = info
            .pattern
            .as_ref()
            .and_then(|pattern| pattern.regex.find(rest))
            .map_or(0, |found| found.end());
        if length > best.map_or(0, |(_, length)| length) {
            best = Some((terminal, length));
        }
    }
    best
}
