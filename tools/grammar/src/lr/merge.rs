//! LALR(1) by merging the LR(1) states of equal core.
//!
//! The lookaheads are united item by item, and the transitions follow, since they depend on the
//! core alone. That can make two reductions meet, but never a reduction and a shift.

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;

use super::automaton::{Automaton, StateId};
use super::canonical;
use super::lookahead::Lookaheads;
use crate::bnf::Grammar;
use crate::limit::{Limit, Progress};
use crate::sets::Sets;

pub struct Merging {
    pub canonical: Automaton,
    pub canonical_lookaheads: Lookaheads,
    /// For each LR(0) state, the LR(1) states that have it as their core.
    pub members: PrimaryMap<StateId, Vec<StateId>>,
    pub lookaheads: Lookaheads,
}

pub fn merge(
    grammar: &Grammar,
    sets: &Sets,
    cores: &Automaton,
    progress: Progress,
) -> Result<Merging, Limit> {
    let (canonical, canonical_lookaheads) = canonical::build(grammar, sets, cores, progress)?;
    let by_kernel: FxHashMap<_, _> = cores
        .states
        .iter()
        .map(|(id, core)| (&core.kernel, id))
        .collect();
    let mut members: PrimaryMap<_, _> = cores.states.keys().map(|_| Vec::new()).collect();
    let mut lookaheads: Lookaheads = cores
        .states
        .values()
        .map(|core| vec![sets.empty_set(); core.slot_count()])
        .collect();
    for (id, state) in &canonical.states {
        let core = by_kernel[&state.kernel];
        members[core].push(id);
        for (merged, set) in lookaheads[core].iter_mut().zip(&canonical_lookaheads[id]) {
            merged.union_with(set);
        }
    }
    Ok(Merging {
        canonical,
        canonical_lookaheads,
        members,
        lookaheads,
    })
}
