//! Reads an automaton: `%start` and `%final` with states, and a line such as `0 a 1` for each edge;
//! or a transition table, with `→` before the start and `*` before each final state.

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
    text.split(['\n', '\r']).map(str::trim_start).any(starts) || is_table(&text)
}

/// A table has no arrow but the one that marks its start, and defines no name.
fn is_table(text: &str) -> bool {
    let mut lines = text.split(['\n', '\r']).filter(|it| !is_remark(it.trim()));
    let has_arrow = |line: &str| line.contains('→') || line.contains("->");
    lines
        .next()
        .is_some_and(|it| !has_arrow(it) && !it.contains([':', '=']))
        && lines.any(|it| has_arrow(&it[..prefix_length(it, |it| MARKS.contains(it))]))
}

/// What may stand before the name of a table's row.
const MARKS: &str = "→->*| \t\u{a0}";

/// Also an empty line, or one that is drawn across a table.
fn is_remark(line: &str) -> bool {
    line.starts_with("//") || line.starts_with("# ") || line.chars().all(|it| "-=+|: ".contains(it))
}

/// A set such as `{1, 2}` is one cell.
fn cells(line: &str) -> Vec<String> {
    let mut depth = 0;
    let parts = line.split(|it: char| {
        depth += i32::from(it == '{') - i32::from(it == '}');
        depth <= 0 && (it.is_whitespace() || it == '|')
    });
    parts
        .filter(|it| !it.is_empty())
        .map(str::to_owned)
        .collect()
}

/// The labels of a table's columns. Its corner may have a title.
fn columns(line: &str) -> Option<Vec<Labels>> {
    let cells = cells(line);
    let has_title = matches!(cells.first()?.as_str(), "δ" | "Q") || labels(&cells[0]).is_none();
    cells[usize::from(has_title)..]
        .iter()
        .map(|it| labels(it))
        .collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it| !is_word(it))
        .filter(|it| !matches!(*it, "" | "Ø"))
}

/// `None` in it stands for ε.
type Labels = Vec<Option<Characters>>;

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
    let (mut start, is_table, mut header) = (base, is_table(text), None::<Vec<Labels>>);
    let mut first_source = None;
    for whole in text.split_inclusive(['\n', '\r']) {
        let span = Span::new(start, start + whole.trim_end().len() as u32);
        start += whole.len() as u32;
        let line = whole.split("//").next().unwrap_or_default().trim();
        let listed = || words(line).skip(1);
        if line.starts_with("%start") {
            let starts = Vec::from_iter(listed().map(|name| state(&mut nfa, name)));
            nfa.starts.extend(starts);
        } else if line.starts_with("%final") {
            for name in listed() {
                let accepting = state(&mut nfa, name);
                nfa.states[accepting].accepts = Some(0);
            }
        } else if is_remark(line) {
        } else if !is_table {
            let (from, labels, targets) = edge(line).ok_or(errors::not_an_edge(span))?;
            let from = state(&mut nfa, from);
            first_source.get_or_insert(from);
            for name in words(targets) {
                let to = state(&mut nfa, name);
                labels
                    .iter()
                    .for_each(|it| nfa.add_edge(from, it.clone(), to));
            }
        } else if let Some(header) = &header {
            let (marks, row) = line.split_at(prefix_length(line, |it| MARKS.contains(it)));
            let cells = cells(row);
            if cells.len() != 1 + header.len() {
                return Err(errors::not_a_row(span).into());
            }
            let from = state(&mut nfa, cells[0].trim_end_matches('*'));
            nfa.starts
                .extend(marks.contains(['→', '>']).then_some(from));
            if marks.contains('*') || cells[0].ends_with('*') {
                nfa.states[from].accepts = Some(0);
            }
            for (labels, cell) in header.iter().zip(&cells[1..]) {
                for name in words(cell) {
                    let to = state(&mut nfa, name);
                    labels
                        .iter()
                        .for_each(|it| nfa.add_edge(from, it.clone(), to));
                }
            }
        } else {
            header = Some(columns(line).ok_or(errors::not_a_row(span))?);
        }
    }
    if nfa.states.is_empty() {
        return Err(errors::not_an_edge(Span::new(base, start)).into());
    }
    if nfa.starts.is_empty() {
        let zero = ["0", "q0"].iter().find_map(|it| names.get_index_of(*it));
        nfa.starts.push(zero.or(first_source).unwrap_or(0));
    }
    nfa.tokens.push(Token::default());
    Ok(nfa)
}

/// `0 a 1`, `0 -a-> 1`, `0 a -> 1`, `0, a, 1`, `0 a,b 1` or `δ(0, a) = {1, 2}`.
fn edge(line: &str) -> Option<(&str, Labels, &str)> {
    if let Some((call, targets)) = line.rsplit_once('=')
        && let Some((_, arguments)) = call.split_once('(')
        && let Some(arguments) = arguments.trim_end().strip_suffix(')')
    {
        let (from, label) = arguments.split_once(',')?;
        return Some((from.trim(), labels(label.trim())?, targets));
    }
    let (from, rest) = line.split_at(prefix_length(line, is_word));
    let (middle, to) = rest.split_at(rest.trim_end_matches(is_word).len());
    let middle = middle.trim();
    let label = match ["-->", "->", "→"]
        .iter()
        .find_map(|it| middle.strip_suffix(it))
    {
        Some(label) => label.trim_start_matches(['-', ',']).trim(),
        None => {
            (middle.strip_prefix(',').and_then(|it| it.strip_suffix(','))).map_or(middle, str::trim)
        }
    };
    if from.is_empty() || to.is_empty() {
        return None;
    }
    Some((from, labels(label)?, to))
}

fn labels(label: &str) -> Option<Labels> {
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
    labels.collect()
}
