//! Finite automata. A state is an index, and an accepting state names a token by its index.

use indexmap::IndexMap;

use super::Characters;

#[derive(Clone, Debug, Default)]
pub struct Token {
    /// Empty for a lone expression, which only accepts or rejects.
    pub name: String,
    /// Whether it is white space or a comment.
    pub is_skipped: bool,
}

/// A nondeterministic automaton. It is also the form in which any automaton is shown.
#[derive(Clone, Debug, Default)]
pub struct Nfa {
    pub tokens: Vec<Token>,
    pub starts: Vec<usize>,
    pub states: Vec<NfaState>,
}

#[derive(Clone, Debug)]
pub struct NfaState {
    pub name: String,
    /// An edge without a label reads nothing.
    pub edges: Vec<(Option<Characters>, usize)>,
    pub accepts: Option<usize>,
}

impl Nfa {
    /// A new state, named by its number.
    pub(super) fn add_state(&mut self) -> usize {
        self.states.push(NfaState {
            name: self.states.len().to_string(),
            edges: Vec::new(),
            accepts: None,
        });
        self.states.len() - 1
    }

    pub(super) fn add_edge(&mut self, from: usize, label: Option<Characters>, to: usize) {
        self.states[from].edges.push((label, to));
    }

    /// The states that one edge on `class` leads to from any of `states`.
    pub fn moved(&self, states: &[usize], class: &Characters) -> Vec<usize> {
        let edges = states.iter().flat_map(|&state| &self.states[state].edges);
        let taken = edges.filter(|(label, _)| label.as_ref().is_some_and(|it| it.covers(class)));
        let mut targets = Vec::from_iter(taken.map(|&(_, target)| target));
        targets.sort_unstable();
        targets.dedup();
        targets
    }
}

/// A deterministic automaton, as a table. State 0 is the start.
pub struct Dfa {
    pub tokens: Vec<Token>,
    /// The columns. No two have a character in common.
    pub classes: Vec<Characters>,
    pub states: Vec<DfaState>,
}

pub struct DfaState {
    pub name: String,
    /// The states that it stands for, in the automaton from which this one was made.
    pub members: Vec<usize>,
    /// One for each column. Without a next state the input is rejected.
    pub next: Vec<Option<usize>>,
    pub accepts: Option<usize>,
}

impl Dfa {
    pub fn step(&self, state: usize, character: char) -> Option<usize> {
        let column = self.classes.iter().position(|it| it.contains(character))?;
        self.states[state].next[column]
    }

    /// One edge for each state that can come next.
    pub(super) fn edges(&self, state: usize) -> Vec<(Characters, usize)> {
        let mut by_target: IndexMap<usize, Vec<Characters>> = IndexMap::new();
        for (class, next) in self.classes.iter().zip(&self.states[state].next) {
            if let Some(target) = *next {
                by_target.entry(target).or_default().push(class.clone());
            }
        }
        let edge = |(target, classes)| (Characters::union(classes), target);
        by_target.into_iter().map(edge).collect()
    }

    pub fn as_nfa(&self) -> Nfa {
        let state = |(index, state): (usize, &DfaState)| NfaState {
            name: state.name.clone(),
            edges: Vec::from_iter(self.edges(index).into_iter().map(|(on, to)| (Some(on), to))),
            accepts: state.accepts,
        };
        Nfa {
            tokens: self.tokens.clone(),
            starts: vec![0],
            states: self.states.iter().enumerate().map(state).collect(),
        }
    }
}
