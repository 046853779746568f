//! Reads an automaton: `%start` and `%final` with states, and a line such as `0 a 1` for each edge.

use atomc_diagnostics::Span;
use indexmap::IndexSet;

use super::scanner::{Kind, scan};
use crate::errors::{self, Fallible};
use crate::regular::Characters;
use crate::regular::automaton::{Nfa, Token};
use crate::text::{is_word, prefix_length};

pub fn is_automaton(text: &[u8]) -> bool {
    let text = String::from_utf8_lossy(text);
    let starts = |line: &str| ["%start", "%final"].iter().any(|it| line.starts_with(it));
    text.split(['\n', '\r']).map(str::trim_start).any(starts)
}

pub(super) fn read(text: &str, base: u32) -> Fallible<Nfa> {
    let (mut nfa, mut names) = (Nfa::default(), IndexSet::new());
    let mut state = |nfa: &mut Nfa, name: &str| {
        let (state, is_new) = names.insert_full(name.to_owned());
        if is_new {
            nfa.add_state();
            nfa.states[state].name = name.to_owned();
        }
        state
    };
    let mut start = base;
    for whole in text.split_inclusive(['\n', '\r']) {
        let span = Span::new(start, start + whole.trim_end().len() as u32);
        start += whole.len() as u32;
        let line = whole.split("//").next().unwrap_or_default().trim();
        let listed = || {
            line.split(|it| !is_word(it))
                .filter(|it| !it.is_empty())
                .skip(1)
        };
        if line.starts_with("%start") {
            let starts = Vec::from_iter(listed().map(|name| state(&mut nfa, name)));
            nfa.starts.extend(starts);
        } else if line.starts_with("%final") {
            for name in listed() {
                let accepting = state(&mut nfa, name);
                nfa.states[accepting].accepts = Some(0);
            }
        } else if !line.is_empty() {
            let (from, labels, to) = edge(line).ok_or(errors::not_an_edge(span))?;
            let (from, to) = (state(&mut nfa, from), state(&mut nfa, to));
            labels.into_iter().for_each(|it| nfa.add_edge(from, it, to));
        }
    }
    if nfa.states.is_empty() {
        return Err(errors::not_an_edge(Span::new(base, start)).into());
    }
    nfa.starts.extend(nfa.starts.is_empty().then_some(0));
    nfa.tokens.push(Token::default());
    Ok(nfa)
}

/// `0 a 1`, `0 -a-> 1`, `0 a -> 1` or `0 a,b 1`.
fn edge(line: &str) -> Option<(&str, Vec<Option<Characters>>, &str)> {
    let (from, rest) = line.split_at(prefix_length(line, is_word));
    let (middle, to) = rest.split_at(rest.trim_end_matches(is_word).len());
    let middle = middle.trim();
    let label = match ["-->", "->", "→"]
        .iter()
        .find_map(|it| middle.strip_suffix(it))
    {
        Some(label) => label.trim_start_matches(['-', ',']).trim(),
        None => middle,
    };
    if from.is_empty() || to.is_empty() {
        return None;
    }
    if matches!(label, "eps" | "epsilon") {
        return Some((from, vec![None], to));
    }
    let pieces = scan(label, 0, false).ok()?;
    let labels = pieces.chunks(2).map(|pair| {
        let is_last = pair.get(1)?.kind == Kind::End;
        match &pair[0].kind {
            _ if !is_last && pair[1].kind != Kind::Letter(Characters::one(',')) => None,
            // On an edge, `.` and the operators are characters like any other.
            _ if label == "." => Some(Some(Characters::one('.'))),
            Kind::Operator(it) => Some(Some(Characters::one(*it))),
            Kind::Letter(set) => Some(Some(set.clone())),
            Kind::Text(text) if text.is_empty() => Some(None),
            Kind::Text(text) => Some(Some(Characters::one(text.parse().ok()?))),
            _ => None,
        }
    });
    Some((from, labels.collect::<Option<_>>()?, to))
}
