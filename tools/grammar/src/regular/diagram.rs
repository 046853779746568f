//! The course's transition diagram: a least DFA, drawn so that it can be coded state by state.
//!
//! A final state has no way out. A token that could go on therefore ends by an *else-edge*, which
//! is tried last and reads nothing. Keywords are not drawn: they are picked out of the identifiers.

use std::collections::BTreeMap;

use super::automaton::{Dfa, Nfa};
use super::minimise::minimise;
use super::{Definition, Language};
use crate::limit::{Limit, Progress};

pub struct Diagram {
    /// The minimal DFA that it was drawn from.
    pub dfa: Dfa,
    /// An edge without a label is an else-edge. The final states of skipped tokens come last, and
    /// are not drawn: their edges go back to the start.
    pub nfa: Nfa,
    /// The token's name for each text.
    pub keywords: BTreeMap<String, String>,
}

pub(super) fn build(language: &Language, progress: Progress) -> Result<Diagram, Limit> {
    let mut keywords = BTreeMap::new();
    let dfa = match language {
        Language::Definitions(definitions) => {
            let drawn = take_keywords(definitions, &mut keywords, progress)?;
            Language::Definitions(drawn).dfa(progress)?
        }
        Language::Automaton(_) => language.dfa(progress)?,
    };
    let dfa = minimise(&dfa, progress)?.dfa;
    let nfa = with_else_edges(&dfa);
    Ok(Diagram { dfa, nfa, keywords })
}

/// A keyword is a fixed text that a token with a real pattern matches too. Returns the others.
fn take_keywords(
    definitions: &[Definition],
    keywords: &mut BTreeMap<String, String>,
    progress: Progress,
) -> Result<Vec<Definition>, Limit> {
    let mut patterns = definitions.to_vec();
    patterns.retain(|it| it.expression.fixed_text().is_none() && !it.token.is_skipped);
    let dfa = Language::Definitions(patterns).dfa(progress)?;
    let is_matched = |text: &String| {
        let end = text
            .chars()
            .try_fold(0, |state, next| dfa.step(state, next));
        end.is_some_and(|state| dfa.states[state].accepts.is_some())
    };
    let mut drawn = Vec::new();
    for definition in definitions {
        match definition.expression.fixed_text().filter(is_matched) {
            Some(text) if !definition.token.is_skipped => {
                keywords
                    .entry(text)
                    .or_insert(definition.token.name.clone());
            }
            _ => drawn.push(definition.clone()),
        }
    }
    Ok(drawn)
}

fn with_else_edges(dfa: &Dfa) -> Nfa {
    let mut nfa = Nfa {
        tokens: dfa.tokens.clone(),
        starts: vec![0],
        states: Vec::new(),
    };
    let goes_on = |state: usize| state == 0 || dfa.states[state].next.iter().any(Option::is_some);
    let inner =
        Vec::from_iter((0..dfa.states.len()).map(|it| goes_on(it).then(|| nfa.add_state())));
    let mut accepted = Vec::from_iter(dfa.states.iter().filter_map(|state| state.accepts));
    accepted.sort_by_key(|&token| dfa.tokens[token].is_skipped);
    let mut finals = BTreeMap::new();
    for token in accepted {
        let state = *finals.entry(token).or_insert_with(|| nfa.add_state());
        nfa.states[state].accepts = Some(token);
    }
    let final_of = |state: usize| dfa.states[state].accepts.map(|token| finals[&token]);
    for (state, from) in inner.iter().enumerate() {
        let Some(from) = *from else { continue };
        for (label, target) in dfa.edges(state) {
            let to = inner[target].or(final_of(target));
            nfa.add_edge(
                from,
                Some(label),
                to.expect("a live state goes on or accepts"),
            );
        }
        nfa.states[from]
            .edges
            .extend(final_of(state).map(|to| (None, to)));
    }
    nfa
}

impl Diagram {
    /// As the course draws it.
    pub fn drawn(&self) -> Nfa {
        let mut nfa = self.nfa.clone();
        let is_skipped = |token: usize| self.nfa.tokens[token].is_skipped;
        nfa.states
            .retain(|state| !state.accepts.is_some_and(is_skipped));
        let count = nfa.states.len();
        let edges = nfa.states.iter_mut().flat_map(|state| &mut state.edges);
        edges
            .filter(|edge| edge.1 >= count)
            .for_each(|edge| edge.1 = 0);
        nfa
    }
}
