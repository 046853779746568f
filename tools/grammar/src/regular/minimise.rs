//! The least DFA of a language, by Moore's refinement of a partition.
//!
//! At first, states are in one group if they accept the same token, or none. Each round splits
//! the groups whose members go to different groups on some character. The groups that remain are
//! the new states.

use indexmap::IndexSet;

use super::WORK;
use super::automaton::{Dfa, DfaState};
use crate::limit::{Limit, Progress};

pub struct Minimal {
    /// After each round, the group of each old state. A state from which nothing is accepted is
    /// in no group, since to enter it is to reject.
    pub rounds: Vec<Vec<Option<usize>>>,
    pub dfa: Dfa,
}

pub(crate) fn minimise(dfa: &Dfa, progress: Progress) -> Result<Minimal, Limit> {
    let is_live = live_states(dfa);
    let mut rounds = vec![grouped(&is_live, |state| dfa.states[state].accepts)];
    loop {
        let work = rounds.len() * dfa.states.len() * (1 + dfa.classes.len());
        WORK.report(work, progress)?;
        let groups = &rounds[rounds.len() - 1];
        let finer = grouped(&is_live, |state| {
            (groups[state], targets(dfa, state, groups))
        });
        if finer == *groups {
            let dfa = merged(dfa, groups);
            return Ok(Minimal { rounds, dfa });
        }
        rounds.push(finer);
    }
}

/// Numbers the groups of states with equal keys, in the order of their first members.
fn grouped<K: Eq + std::hash::Hash>(
    is_live: &[bool],
    key: impl Fn(usize) -> K,
) -> Vec<Option<usize>> {
    let mut keys = IndexSet::new();
    let group = |state: usize| is_live[state].then(|| keys.insert_full(key(state)).0);
    (0..is_live.len()).map(group).collect()
}

fn targets(dfa: &Dfa, state: usize, groups: &[Option<usize>]) -> Vec<Option<usize>> {
    let next = dfa.states[state].next.iter();
    next.map(|&target| groups[target?]).collect()
}

/// The states that lead to an accepting one, and the start, which even an empty language needs.
fn live_states(dfa: &Dfa) -> Vec<bool> {
    let mut sources = vec![Vec::new(); dfa.states.len()];
    for (from, state) in dfa.states.iter().enumerate() {
        state
            .next
            .iter()
            .flatten()
            .for_each(|&to| sources[to].push(from));
    }
    let mut is_live = vec![false; dfa.states.len()];
    let accepts = |&state: &usize| dfa.states[state].accepts.is_some();
    let mut pending = Vec::from_iter((0..dfa.states.len()).filter(accepts));
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_live[state], true) {
            pending.extend(&sources[state]);
        }
    }
    is_live[0] = true;
    is_live
}

fn merged(dfa: &Dfa, groups: &[Option<usize>]) -> Dfa {
    let mut states: Vec<DfaState> = Vec::new();
    for (old, group) in groups.iter().enumerate() {
        match group.map(|group| states.get_mut(group)) {
            Some(Some(state)) => state.members.push(old),
            Some(None) => states.push(DfaState {
                name: states.len().to_string(),
                members: vec![old],
                next: targets(dfa, old, groups),
                accepts: dfa.states[old].accepts,
            }),
            None => {}
        }
    }
    Dfa {
        tokens: dfa.tokens.clone(),
        classes: dfa.classes.clone(),
        states,
    }
}
