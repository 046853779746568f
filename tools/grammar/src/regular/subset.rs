//! The subset construction: a DFA whose states are the sets of states that an NFA can be in.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::WORK;
use super::automaton::{Dfa, DfaState, Nfa};
use super::characters::classes;
use crate::limit::{Limit, Progress};

const STATES: Limit = Limit::new("the subset construction", 100_000, "states");

/// States are made breadth-first, and named `A`, `B`, `C`. The empty set is no state.
pub(crate) fn determinise(nfa: &Nfa, progress: Progress) -> Result<Dfa, Limit> {
    let edges = nfa.states.iter().flat_map(|state| &state.edges);
    let classes = classes(edges.filter_map(|(label, _)| label.as_ref()))?;
    let mut subsets = IndexSet::from([closure(nfa, nfa.starts.clone())]);
    let (mut states, mut work) = (Vec::new(), 0);
    while let Some(members) = subsets.get_index(states.len()).cloned() {
        let edge_count: usize = members.iter().map(|&it| nfa.states[it].edges.len()).sum();
        let mut next = Vec::new();
        for class in &classes {
            let target = closure(nfa, nfa.moved(&members, class));
            work += 1 + edge_count + target.len();
            WORK.check(work)?;
            next.push((!target.is_empty()).then(|| subsets.insert_full(target).0));
        }
        STATES.report(subsets.len(), progress)?;
        states.push(DfaState {
            name: letters(states.len()),
            accepts: members
                .iter()
                .filter_map(|&it| nfa.states[it].accepts)
                .min(),
            members,
            next,
        });
    }
    Ok(Dfa {
        tokens: nfa.tokens.clone(),
        classes,
        states,
    })
}

/// The states, with all that ε-edges lead to from them.
fn closure(nfa: &Nfa, mut pending: Vec<usize>) -> Vec<usize> {
    let mut found = BTreeSet::new();
    while let Some(state) = pending.pop() {
        if found.insert(state) {
            let edges = nfa.states[state].edges.iter();
            pending.extend(edges.filter(|edge| edge.0.is_none()).map(|edge| edge.1));
        }
    }
    Vec::from_iter(found)
}

/// As a spreadsheet names its columns.
fn letters(number: usize) -> String {
    let before = (number / 26).checked_sub(1).map(letters);
    format!(
        "{}{}",
        before.unwrap_or_default(),
        char::from(b'A' + (number % 26) as u8)
    )
}
