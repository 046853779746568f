//! The canonical LR(1) automaton.
//!
//! Without its lookaheads an LR(1) state is an LR(0) state, its *core*. So a state is named here
//! by a core and the lookaheads of that core's kernel, and only the lookaheads need computing.

use std::hash::Hash;

use cranelift_entity::{EntityRef, PrimaryMap};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::automaton::{Automaton, State, StateId};
use super::lookahead::{Closure, Link, Lookaheads};
use crate::bnf::Grammar;
use crate::limit::{Limit, Progress};
use crate::sets::Sets;

const STATES: Limit = Limit::new("building the canonical automaton", 100_000, "states");
const ITEMS: Limit = Limit::new("building the canonical automaton", 10_000_000, "items");

pub fn build(
    grammar: &Grammar,
    sets: &Sets,
    cores: &Automaton,
    progress: Progress,
) -> Result<(Automaton, Lookaheads), Limit> {
    let closures = Closure::of_each_state(grammar, sets, cores);
    let mut end = sets.empty_set();
    end.insert(grammar.end().index());
    split(
        cores,
        end,
        |core| &closures[core].links,
        |core, kernel| Ok(closures[core].apply(kernel)),
        progress,
    )
}

/// Makes one copy of each core for every set of lookaheads that its kernel can have.
pub(super) fn split<'a, Set: Clone + Eq + Hash>(
    cores: &Automaton,
    end: Set,
    links: impl Fn(StateId) -> &'a [Link],
    mut close: impl FnMut(StateId, &[Set]) -> Result<Vec<Set>, Limit>,
    progress: Progress,
) -> Result<(Automaton, PrimaryMap<StateId, Vec<Set>>), Limit> {
    let mut known: IndexSet<(StateId, Vec<Set>), FxBuildHasher> = IndexSet::default();
    known.insert((StateId::START, vec![end]));
    let (mut states, mut lookaheads) = (PrimaryMap::new(), PrimaryMap::new());
    let mut item_count = 0;
    while let Some(&(id, ref kernel)) = known.get_index(states.len()) {
        let core = &cores.states[id];
        let slots = close(id, kernel)?;
        let mut sources: Vec<_> = core
            .transitions
            .iter()
            .map(|&(_, target)| vec![0; cores.states[target].kernel.len()])
            .collect();
        for link in links(id) {
            sources[link.transition][link.target_slot] = link.slot;
        }
        let transitions =
            core.transitions
                .iter()
                .zip(sources)
                .map(|(&(symbol, target), sources)| {
                    let kernel = sources
                        .into_iter()
                        .map(|source| slots[source].clone())
                        .collect();
                    (symbol, StateId::new(known.insert_full((target, kernel)).0))
                });
        states.push(State {
            kernel: core.kernel.clone(),
            closure: core.closure.clone(),
            transitions: transitions.collect(),
        });
        lookaheads.push(slots);
        item_count += links(id).len();
        ITEMS.check(item_count)?;
        STATES.report(known.len(), progress)?;
    }
    Ok((Automaton { states }, lookaheads))
}
