//! Runs an automaton on a text.
//!
//! A lone expression must match the whole text. Definitions cut it into tokens: a DFA takes the
//! longest match, and so may have to go back; a transition diagram never goes back.

use std::ops::Range;

use super::Construction;
use super::automaton::{Dfa, Token};
use super::diagram::Diagram;
use super::subset::determinise;
use crate::limit::{Limit, Progress};

const STEPS: Limit = Limit::new("scanning", 20_000_000, "steps");

/// One run from the start state.
pub struct Run {
    /// What it took of the text or, if it accepts nothing, what it read before it was stuck.
    pub place: Range<usize>,
    /// The states that it went through, with any that it had to go back from.
    pub path: Vec<usize>,
    pub token: Option<Token>,
}

/// The text that was scanned, and the runs. All of them accept, except perhaps the last.
pub fn run<'t>(
    built: &Construction,
    text: &'t str,
    progress: Progress,
) -> Result<(&'t str, Vec<Run>), Limit> {
    // The line break that ends a file is no part of a word.
    let word = |tokens| {
        if is_lone(tokens) {
            text.trim_end_matches(['\n', '\r'])
        } else {
            text
        }
    };
    let dfa = match built {
        Construction::Diagram(diagram) => {
            let text = word(&diagram.nfa.tokens);
            return Ok((text, with_diagram(diagram, text, progress)?));
        }
        Construction::Thompson(nfa, _) => &determinise(nfa, progress)?,
        Construction::Subset(_, dfa) | Construction::Direct(_, dfa) => dfa,
        Construction::Minimal(_, minimal) => &minimal.dfa,
    };
    let text = word(&dfa.tokens);
    Ok((text, with_dfa(dfa, text, progress)?))
}

fn with_dfa(dfa: &Dfa, text: &str, progress: Progress) -> Result<Vec<Run>, Limit> {
    let is_whole = is_lone(&dfa.tokens);
    runs(text, is_whole, progress, |start| {
        let (mut path, mut end, mut longest) = (vec![0], start, None);
        let mut rest = text[start..].chars();
        loop {
            let state = path[path.len() - 1];
            if let Some(token) = dfa.states[state].accepts {
                longest = Some((token, end));
            }
            let step = rest
                .next()
                .and_then(|it| Some((dfa.step(state, it)?, it.len_utf8())));
            let Some((next, length)) = step else { break };
            path.push(next);
            end += length;
        }
        let longest = longest.filter(|&(_, at)| {
            if is_whole {
                at == text.len()
            } else {
                at > start
            }
        });
        Run {
            place: start..longest.map_or(end, |(_, at)| at),
            path,
            token: longest.map(|(token, _)| dfa.tokens[token].clone()),
        }
    })
}

fn with_diagram(diagram: &Diagram, text: &str, progress: Progress) -> Result<Vec<Run>, Limit> {
    let nfa = &diagram.nfa;
    let is_whole = is_lone(&nfa.tokens);
    runs(text, is_whole, progress, |start| {
        let (mut path, mut end, mut state) = (vec![0], start, 0);
        loop {
            let next = text[end..].chars().next();
            // The else-edge is the last of its state.
            let Some((label, target)) = nfa.states[state].edges.iter().find(|(label, _)| {
                (label.as_ref()).is_none_or(|set| next.is_some_and(|it| set.contains(it)))
            }) else {
                break;
            };
            end += label.as_ref().and(next).map_or(0, char::len_utf8);
            state = *target;
            path.push(state);
        }
        let is_enough = if is_whole {
            end == text.len()
        } else {
            end > start
        };
        let accepted = nfa.states[state].accepts.filter(|_| is_enough);
        let mut token = accepted.map(|token| nfa.tokens[token].clone());
        if let Some(token) = &mut token {
            if token.is_skipped {
                path.pop();
                path.push(0);
            } else if let Some(keyword) = diagram.keywords.get(&text[start..end]) {
                token.name.clone_from(keyword);
            }
        }
        let place = start..end;
        Run { place, path, token }
    })
}

/// Whether these are the tokens of a lone expression or automaton.
pub fn is_lone(tokens: &[Token]) -> bool {
    matches!(tokens, [only] if only.name.is_empty())
}

fn runs(
    text: &str,
    is_whole: bool,
    progress: Progress,
    run_from: impl Fn(usize) -> Run,
) -> Result<Vec<Run>, Limit> {
    let (mut runs, mut start, mut steps) = (Vec::new(), 0, 0);
    while start < text.len() || is_whole && runs.is_empty() {
        let run = run_from(start);
        steps += run.path.len();
        STEPS.report(steps, progress)?;
        start = run.token.as_ref().map_or(text.len(), |_| run.place.end);
        runs.push(run);
    }
    Ok(runs)
}
