//! The LR(0) automaton.
//!
//! An *item* is a rule with a dot that shows how much of it is on the stack. A state is a set
//! of items. Its *kernel* holds those whose dot has just moved; its *closure* adds `B → ·γ` for
//! every B after a dot. Moving the dot over one symbol in all items gives the next kernel.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::bnf::{Grammar, Nonterminal, RuleId, Symbol};
use crate::limit::{Limit, Progress};

const ITEMS: Limit = Limit::new("building the LR(0) automaton", 10_000_000, "items");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(u32);
entity_impl!(StateId, "");

impl StateId {
    pub const START: StateId = StateId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub rule: RuleId,
    pub dot: u32,
}

impl Item {
    /// The symbols after the dot.
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.rules[self.rule].right[self.dot as usize..]
    }

    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        self.rest(grammar).first().copied()
    }

    pub fn advanced(self) -> Item {
        Item {
            dot: self.dot + 1,
            ..self
        }
    }

    /// Such as `T → T · * F`.
    pub fn text(self, grammar: &Grammar) -> String {
        let rule = &grammar.rules[self.rule];
        let mut words = vec![grammar.nonterminal_name(rule.left), "→"];
        words.extend(rule.right.iter().map(|&symbol| grammar.name(symbol)));
        words.insert(2 + self.dot as usize, "·");
        words.join(" ")
    }
}

#[derive(Clone, Debug)]
pub struct State {
    /// Sorted by rule, then dot.
    pub kernel: Vec<Item>,
    /// The nonterminals whose rules the closure adds, in the order of their discovery.
    pub closure: Vec<Nonterminal>,
    /// In the order in which their symbols first appear after a dot.
    pub transitions: Vec<(Symbol, StateId)>,
}

impl State {
    /// All items, each with its *slot*: the place of its lookaheads. Every kernel item has its
    /// own; the closure items of one nonterminal always have equal lookaheads, and share one.
    pub fn items<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = (usize, Item)> + 'a {
        let added = (self.kernel.len()..)
            .zip(&self.closure)
            .flat_map(|(slot, &nonterminal)| {
                grammar
                    .rules_of(nonterminal)
                    .iter()
                    .map(move |&rule| (slot, Item { rule, dot: 0 }))
            });
        self.kernel.iter().copied().enumerate().chain(added)
    }

    pub fn slot_count(&self) -> usize {
        self.kernel.len() + self.closure.len()
    }

    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        self.transitions
            .iter()
            .find(|(over, _)| *over == symbol)
            .map(|&(_, target)| target)
    }
}

/// States are numbered breadth-first.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: PrimaryMap<StateId, State>,
}

impl Automaton {
    pub fn new(grammar: &Grammar, progress: Progress) -> Result<Automaton, Limit> {
        let mut kernels: IndexSet<Vec<Item>, FxBuildHasher> = IndexSet::default();
        kernels.insert(vec![Item {
            rule: RuleId::GOAL,
            dot: 0,
        }]);
        let mut states = PrimaryMap::new();
        // Scratch space, kept from state to state.
        let mut closed_in = SecondaryMap::new();
        let mut moved: Vec<Vec<Item>> = vec![Vec::new(); symbol_count(grammar)];
        let (mut items, mut symbols, mut item_count) = (Vec::new(), Vec::new(), 0);

        while let Some(kernel) = kernels.get_index(states.len()).cloned() {
            items.clone_from(&kernel);
            let closure = close(grammar, &mut items, states.next_key(), &mut closed_in);
            item_count += items.len();
            ITEMS.report(item_count, progress)?;
            for item in &items {
                let Some(symbol) = item.next(grammar) else {
                    continue;
                };
                let next_kernel = &mut moved[symbol_number(grammar, symbol)];
                if next_kernel.is_empty() {
                    symbols.push(symbol);
                }
                next_kernel.push(item.advanced());
            }
            let transitions = symbols.drain(..).map(|symbol| {
                let next_kernel = &mut moved[symbol_number(grammar, symbol)];
                next_kernel.sort_unstable();
                let number = kernels
                    .get_index_of(next_kernel)
                    .unwrap_or_else(|| kernels.insert_full(next_kernel.clone()).0);
                next_kernel.clear();
                (symbol, StateId::new(number))
            });
            states.push(State {
                kernel,
                closure,
                transitions: transitions.collect(),
            });
        }
        Ok(Automaton { states })
    }
}

/// Adds the closure items to `items`, and returns their nonterminals.
fn close(
    grammar: &Grammar,
    items: &mut Vec<Item>,
    state: StateId,
    closed_in: &mut SecondaryMap<Nonterminal, Option<StateId>>,
) -> Vec<Nonterminal> {
    let mut closure = Vec::new();
    let mut done = 0;
    while let Some(item) = items.get(done) {
        done += 1;
        if let Some(Symbol::Nonterminal(next)) = item.next(grammar)
            && closed_in[next].replace(state) != Some(state)
        {
            closure.push(next);
            items.extend(
                grammar
                    .rules_of(next)
                    .iter()
                    .map(|&rule| Item { rule, dot: 0 }),
            );
        }
    }
    closure
}

pub(super) fn symbol_count(grammar: &Grammar) -> usize {
    grammar.terminals.len() + grammar.nonterminals.len()
}

/// An index for arrays over all symbols.
pub(super) fn symbol_number(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Nonterminal(nonterminal) => grammar.terminals.len() + nonterminal.index(),
    }
}
