//! LALR(1) by spontaneous and propagated lookaheads, with no LR(1) automaton.
//!
//! Close each kernel item with a made-up lookahead `#`, and move the dots. A real terminal that
//! arrives at a kernel item of the next state is *spontaneous* there. Where `#` arrives, whatever
//! the first item may get will *propagate*. Then pass the lookaheads along those edges until
//! nothing changes.

use cranelift_entity::{EntityRef, PrimaryMap};

use super::automaton::{Automaton, StateId};
use super::lookahead::{Closure, Lookaheads};
use crate::bnf::Grammar;
use crate::limit::{Limit, Progress};
use crate::sets::{Sets, TerminalSet};

const CELLS: Limit = Limit::new("filling the propagation table", 2_000_000, "cells");

/// A kernel item: its state and its index there.
pub type Place = (StateId, usize);

/// For each kernel item, those that its lookaheads propagate to.
pub type Edges = PrimaryMap<StateId, Vec<Vec<Place>>>;

pub struct Propagation {
    pub edges: Edges,
    /// The kernel lookaheads at the start, and after each pass that changed something.
    pub columns: Vec<Lookaheads>,
    pub lookaheads: Lookaheads,
}

impl Propagation {
    pub fn edge_count(&self) -> usize {
        self.edges.values().flatten().map(Vec::len).sum()
    }

    pub fn pass_count(&self) -> usize {
        self.columns.len() - 1
    }
}

pub fn propagate(
    grammar: &Grammar,
    sets: &Sets,
    automaton: &Automaton,
    progress: Progress,
) -> Result<Propagation, Limit> {
    let closures = Closure::of_each_state(grammar, sets, automaton);
    let (edges, mut current) = first_column(grammar, sets, automaton, &closures);
    let rows: usize = current.values().map(Vec::len).sum();
    let mut columns = Vec::new();
    loop {
        CELLS.report(rows * (columns.len() + 1), progress)?;
        let next = pass(&edges, &current);
        let is_stable = next == current;
        columns.push(std::mem::replace(&mut current, next));
        if is_stable {
            let lookaheads = closures
                .iter()
                .map(|(id, closure)| closure.apply(&current[id]))
                .collect();
            return Ok(Propagation {
                edges,
                columns,
                lookaheads,
            });
        }
    }
}

/// The edges, and the spontaneous lookaheads.
fn first_column(
    grammar: &Grammar,
    sets: &Sets,
    automaton: &Automaton,
    closures: &PrimaryMap<StateId, Closure>,
) -> (Edges, Lookaheads) {
    let sizes = || automaton.states.values().map(|state| state.kernel.len());
    let mut edges: Edges = sizes().map(|size| vec![Vec::new(); size]).collect();
    let mut column: Lookaheads = sizes().map(|size| vec![sets.empty_set(); size]).collect();
    column[StateId::START][0].insert(grammar.end().index());
    for (id, closure) in closures {
        for link in &closure.links {
            let target = automaton.states[id].transitions[link.transition].1;
            column[target][link.target_slot].union_with(&closure.spontaneous[link.slot]);
            for &source in &closure.inherited[link.slot] {
                edges[id][source].push((target, link.target_slot));
            }
        }
    }
    for targets in edges.values_mut().flatten() {
        targets.sort_unstable();
    }
    (edges, column)
}

/// Sends along each edge what its source had before this pass.
fn pass(edges: &Edges, before: &Lookaheads) -> Lookaheads {
    let mut after = before.clone();
    let sources = before.values().flatten();
    for (set, targets) in sources.zip(edges.values().flatten()) {
        for &(state, slot) in targets {
            TerminalSet::union_with(&mut after[state][slot], set);
        }
    }
    after
}
