//! How lookaheads flow between items, and LALR(1) as the fixed point of that flow.
//!
//! There are only two laws. From `[A → α·Bβ, a]` the closure gives B's items FIRST(β), and `a`
//! too if β is nullable. And an item keeps its lookaheads when its dot moves. Canonical LR(1)
//! applies them to one state at a time. Applied to the whole LR(0) automaton at once they are a
//! system of set inclusions, like FOLLOW's, and its least solution is LALR(1).

use cranelift_entity::{EntityRef, PrimaryMap};

use super::automaton::{Automaton, Item, State, StateId, symbol_count, symbol_number};
use crate::bnf::{Grammar, Symbol};
use crate::graph::least_fixed_point;
use crate::sets::{Sets, TerminalSet};

/// For each state, the set in each of its [slots](State::items).
pub type Lookaheads = PrimaryMap<StateId, Vec<TerminalSet>>;

/// An item whose dot can move, and the places that its lookaheads flow to.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub item: Item,
    pub slot: usize,
    /// The index of the transition that moves the dot.
    pub transition: usize,
    /// The slot of the advanced item in that transition's target.
    pub target_slot: usize,
    /// The slot of the nonterminal after the dot, in this state.
    pub closure_slot: Option<usize>,
}

/// Finds the links of one state after another.
pub(super) struct Linker<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// By symbol, and valid only for the symbols of the current state.
    transition_of: Vec<usize>,
    slot_of: Vec<usize>,
}

impl<'a> Linker<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Linker<'a> {
        Linker {
            grammar,
            automaton,
            transition_of: vec![0; symbol_count(grammar)],
            slot_of: vec![0; grammar.nonterminals.len()],
        }
    }

    pub fn links<'s>(&'s mut self, state: &'s State) -> impl Iterator<Item = Link> + 's {
        for (index, &(symbol, _)) in state.transitions.iter().enumerate() {
            self.transition_of[symbol_number(self.grammar, symbol)] = index;
        }
        for (slot, nonterminal) in (state.kernel.len()..).zip(&state.closure) {
            self.slot_of[nonterminal.index()] = slot;
        }
        let linker = &*self;
        state.items(linker.grammar).filter_map(move |(slot, item)| {
            let symbol = item.next(linker.grammar)?;
            let transition = linker.transition_of[symbol_number(linker.grammar, symbol)];
            let target = &linker.automaton.states[state.transitions[transition].1];
            let target_slot = target
                .kernel
                .binary_search(&item.advanced())
                .expect("the target is made of advanced items");
            let closure_slot = symbol
                .nonterminal()
                .map(|next| linker.slot_of[next.index()]);
            Some(Link {
                item,
                slot,
                transition,
                target_slot,
                closure_slot,
            })
        })
    }
}

impl Link {
    /// The β of `A → α·Xβ`.
    pub fn beyond(self, grammar: &Grammar) -> &[Symbol] {
        &self.item.rest(grammar)[1..]
    }
}

/// The LALR(1) lookaheads, in time linear in the number of items.
pub fn lalr(grammar: &Grammar, sets: &Sets, automaton: &Automaton) -> Lookaheads {
    // The slots of all states are numbered in one row.
    let mut first_slot = PrimaryMap::<StateId, usize>::new();
    let mut slot_count = 0;
    for state in automaton.states.values() {
        first_slot.push(slot_count);
        slot_count += state.slot_count();
    }
    let mut lookaheads = vec![sets.empty_set(); slot_count];
    let mut includes = vec![Vec::new(); slot_count];
    lookaheads[0].insert(grammar.end().index());
    let mut linker = Linker::new(grammar, automaton);
    for (id, state) in &automaton.states {
        for link in linker.links(state) {
            let source = first_slot[id] + link.slot;
            includes[first_slot[state.transitions[link.transition].1] + link.target_slot]
                .push(source);
            if let Some(slot) = link.closure_slot
                && sets.add_first(link.beyond(grammar), &mut lookaheads[first_slot[id] + slot])
            {
                includes[first_slot[id] + slot].push(source);
            }
        }
    }
    least_fixed_point(&mut lookaheads, &includes);
    let mut lookaheads = lookaheads.into_iter();
    automaton
        .states
        .values()
        .map(|state| lookaheads.by_ref().take(state.slot_count()).collect())
        .collect()
}

/// The LR(1) closure of one LR(0) state, worked out once for any lookaheads of its kernel.
///
/// It is the closure of each kernel item with a made-up lookahead `#` of its own: wherever that
/// `#` arrives, the item's real lookaheads will.
pub(super) struct Closure {
    pub links: Vec<Link>,
    /// By slot, the terminals that the closure itself brings.
    pub spontaneous: Vec<TerminalSet>,
    /// By slot, the kernel items whose `#` arrives.
    pub inherited: Vec<Vec<usize>>,
}

impl Closure {
    pub fn of_each_state(
        grammar: &Grammar,
        sets: &Sets,
        automaton: &Automaton,
    ) -> PrimaryMap<StateId, Closure> {
        let mut linker = Linker::new(grammar, automaton);
        automaton
            .states
            .values()
            .map(|state| Closure::new(grammar, sets, state, linker.links(state).collect()))
            .collect()
    }

    fn new(grammar: &Grammar, sets: &Sets, state: &State, links: Vec<Link>) -> Closure {
        let mut spontaneous = vec![sets.empty_set(); state.slot_count()];
        let mut marks = vec![TerminalSet::with_capacity(state.kernel.len()); state.slot_count()];
        (0..state.kernel.len()).for_each(|slot| marks[slot].insert(slot));
        let mut includes = vec![Vec::new(); state.slot_count()];
        for link in &links {
            if let Some(slot) = link.closure_slot
                && sets.add_first(link.beyond(grammar), &mut spontaneous[slot])
            {
                includes[slot].push(link.slot);
            }
        }
        least_fixed_point(&mut spontaneous, &includes);
        least_fixed_point(&mut marks, &includes);
        Closure {
            links,
            spontaneous,
            inherited: marks.iter().map(|marks| marks.ones().collect()).collect(),
        }
    }

    /// The lookaheads of all slots, given those of the kernel.
    pub fn apply(&self, kernel: &[TerminalSet]) -> Vec<TerminalSet> {
        let mut slots = self.spontaneous.clone();
        for (set, sources) in slots.iter_mut().zip(&self.inherited) {
            sources
                .iter()
                .for_each(|&source| set.union_with(&kernel[source]));
        }
        slots
    }
}
