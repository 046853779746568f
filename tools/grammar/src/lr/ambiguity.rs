//! Examples for a conflict: an input that reaches it, and a sentence with two trees.
//!
//! For the sentence, two parsers start in the conflict's state and take its two actions. From
//! then on they read the same symbols. If their stacks ever become equal, any ending completes
//! both parses. What lies under the conflict's state is not fixed beforehand: it is chosen, one
//! state at a time, when a reduction needs it. Ambiguity is undecidable, so the search is bounded.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_entity::{EntityRef, SecondaryMap};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::automaton::{Item, State, StateId};
use super::table::{Conflict, Table};
use crate::bnf::{Grammar, RuleId, Symbol, Terminal};
use crate::limit::Limit;
use crate::shortest::{Shortest, cheapest_path};
use crate::tree::{Move, Tree};

pub const SEARCH: Limit = Limit::new("the search for two trees", 20_000, "pairs of stacks");

/// Stacks that grow this deep without meeting are given up.
const DEEPEST_STACK: usize = 24;

/// Finds examples in a table with one token of lookahead.
pub struct Examples<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    shortest: Shortest<'a>,
    predecessors: SecondaryMap<StateId, Vec<StateId>>,
}

/// Two stacks with the same bottom.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    stacks: [Vec<StateId>; 2],
    /// The reductions of the conflict that have yet to be made.
    owed: [Option<RuleId>; 2],
    /// The first parser's action may be to shift, and then it must not reduce before it has.
    must_shift: bool,
    has_read_lookahead: bool,
}

#[derive(Clone, Copy)]
enum Step {
    Start,
    /// Put this state under both stacks.
    Deepen(StateId),
    Shift(Symbol),
    Reduce(usize, RuleId),
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Examples<'a> {
        let mut predecessors: SecondaryMap<_, Vec<_>> = SecondaryMap::new();
        for (id, state) in &table.automaton.states {
            state
                .transitions
                .iter()
                .for_each(|&(_, target)| predecessors[target].push(id));
        }
        Examples {
            grammar,
            table,
            shortest: Shortest::new(grammar),
            predecessors,
        }
    }

    fn state(&self, id: StateId) -> &'a State {
        &self.table.automaton.states[id]
    }

    /// The symbols on the stack when the fewest tokens have led to `state`.
    fn path_to(&self, state: StateId) -> Vec<Symbol> {
        let edges = |from| {
            self.state(from)
                .transitions
                .iter()
                .map(|&(symbol, to)| (self.shortest.length(&[symbol]), symbol, to))
                .collect()
        };
        cheapest_path(StateId::START, |reached| reached == state, edges)
            .expect("every state is reachable")
    }

    /// The fewest tokens that bring the parser to the state of `conflict`.
    pub fn input_before(&self, conflict: &Conflict) -> Result<Vec<Terminal>, Limit> {
        self.shortest.terminals(&self.path_to(conflict.state))
    }

    /// Two trees of one sentence that part at `conflict`, if the search finds them.
    pub fn two_trees(&self, conflict: &Conflict) -> Option<[Tree; 2]> {
        let first = conflict.first.rule();
        let stacks = [vec![conflict.state], vec![conflict.state]];
        let start = Pair {
            stacks,
            owed: [first, Some(conflict.second)],
            must_shift: first.is_none(),
            has_read_lookahead: false,
        };
        let mut pairs: IndexSet<Pair, FxBuildHasher> = IndexSet::from_iter([start]);
        let mut history = vec![(0, Step::Start)];
        let mut queue = BinaryHeap::from([Reverse((0usize, 0))]);
        while let Some(Reverse((cost, index))) = queue.pop() {
            let pair = pairs[index].clone();
            if pair.owed == [None, None] && pair.stacks[0] == pair.stacks[1] {
                let earlier = std::iter::successors(Some(index), |&index| {
                    (index > 0).then_some(history[index].0)
                });
                let mut steps: Vec<_> = earlier.map(|index| history[index].1).collect();
                steps.reverse();
                return self.replay(conflict.state, &steps, &pair.stacks[0]).ok();
            }
            SEARCH.check(pairs.len()).ok()?;
            if pair.stacks.iter().any(|stack| stack.len() > DEEPEST_STACK) {
                continue;
            }
            for (price, step) in self.steps_from(&pair, Terminal::new(conflict.column)) {
                if let (next, true) = pairs.insert_full(self.apply(&pair, step)) {
                    history.push((index, step));
                    queue.push(Reverse((cost.saturating_add(price), next)));
                }
            }
        }
        None
    }

    /// The possible steps, each with a price that steers the search to short sentences.
    fn steps_from(&self, pair: &Pair, lookahead: Terminal) -> Vec<(usize, Step)> {
        let tops = pair.stacks.each_ref().map(|stack| stack[stack.len() - 1]);
        let mut steps = Vec::new();
        let mut needs_depth = false;
        for side in [0, 1] {
            for rule in self.reductions(pair, side, tops[side], lookahead) {
                let fits = self.grammar.rules[rule].right.len() < pair.stacks[side].len();
                steps.extend(fits.then_some((1, Step::Reduce(side, rule))));
                needs_depth |= !fits;
            }
        }
        if needs_depth {
            let bottom = pair.stacks[0][0];
            steps.extend(
                self.predecessors[bottom]
                    .iter()
                    .map(|&below| (self.price(self.symbol_into(bottom)), Step::Deepen(below))),
            );
        }
        if pair.owed == [None, None] {
            let continues = |symbol| {
                tops.iter().any(|&top| {
                    self.state(top)
                        .kernel
                        .iter()
                        .any(|item| item.next(self.grammar) == Some(symbol))
                })
            };
            for &(symbol, _) in &self.state(tops[0]).transitions {
                if (pair.has_read_lookahead || symbol == Symbol::Terminal(lookahead))
                    && self.state(tops[1]).successor(symbol).is_some()
                {
                    // Starting a new phrase in both parsers seldom brings them together.
                    steps.push((
                        self.price(symbol) + if continues(symbol) { 0 } else { 8 },
                        Step::Shift(symbol),
                    ));
                }
            }
        }
        steps
    }

    fn price(&self, symbol: Symbol) -> usize {
        1 + 2 * self.shortest.length(&[symbol]).min(1000)
    }

    fn reductions(
        &self,
        pair: &Pair,
        side: usize,
        top: StateId,
        lookahead: Terminal,
    ) -> Vec<RuleId> {
        if pair.owed != [None, None] || side == 0 && pair.must_shift {
            return Vec::from_iter(pair.owed[side]);
        }
        // The table's own cells will not do, since precedence has emptied some.
        let allows = |slot: usize| {
            self.table
                .lookaheads
                .as_ref()
                .is_none_or(|sets| sets[top][slot].contains(lookahead.index()))
        };
        let items = self.state(top).items(self.grammar);
        let finished = items.filter(|&(slot, item)| {
            item.rest(self.grammar).is_empty() && (pair.has_read_lookahead || allows(slot))
        });
        finished
            .map(|(_, item)| item.rule)
            .filter(|&rule| rule != RuleId::GOAL)
            .collect()
    }

    /// All transitions into a state are over the same symbol.
    fn symbol_into(&self, state: StateId) -> Symbol {
        match self.state(state).kernel[0] {
            Item { dot: 0, .. } => unreachable!("nothing leads to the first state"),
            Item { rule, dot } => self.grammar.rules[rule].right[dot as usize - 1],
        }
    }

    fn apply(&self, pair: &Pair, step: Step) -> Pair {
        let mut next = pair.clone();
        let push = |stack: &mut Vec<StateId>, symbol| {
            stack.extend(self.state(stack[stack.len() - 1]).successor(symbol))
        };
        match step {
            Step::Start => {}
            Step::Deepen(below) => next
                .stacks
                .iter_mut()
                .for_each(|stack| stack.insert(0, below)),
            Step::Shift(symbol) => {
                next.stacks.iter_mut().for_each(|stack| push(stack, symbol));
                (next.must_shift, next.has_read_lookahead) = (false, true);
            }
            Step::Reduce(side, rule) => {
                let (stack, rule) = (&mut next.stacks[side], &self.grammar.rules[rule]);
                stack.truncate(stack.len() - rule.right.len());
                push(stack, Symbol::Nonterminal(rule.left));
                next.owed[side] = None;
            }
        }
        next
    }

    /// Both trees: a shortest beginning, the steps that were found, and a shortest ending.
    fn replay(
        &self,
        conflict_state: StateId,
        steps: &[Step],
        joined: &[StateId],
    ) -> Result<[Tree; 2], Limit> {
        let mut before = self.path_to(joined[0]);
        let mut stack = vec![StateId::START];
        for &symbol in &before {
            stack.extend(self.state(stack[stack.len() - 1]).successor(symbol));
        }
        stack.extend(&joined[1..]);
        before.extend(self.uncovered(conflict_state, steps));
        let ending = self.ending(&stack);
        let tree = |side| {
            let mut moves = Vec::new();
            self.shortest.derive(&before, &mut moves)?;
            for &step in steps {
                match step {
                    Step::Shift(symbol) => self.shortest.derive(&[symbol], &mut moves)?,
                    Step::Reduce(reducer, rule) if reducer == side => {
                        moves.push(Move::Reduce(rule))
                    }
                    _ => {}
                }
            }
            for item in &ending {
                self.shortest.derive(item.rest(self.grammar), &mut moves)?;
                moves.extend((item.rule != RuleId::GOAL).then_some(Move::Reduce(item.rule)));
            }
            Ok(Tree::from_moves(self.grammar, &moves))
        };
        Ok([tree(0)?, tree(1)?])
    }

    /// The symbols that `steps` have put under the conflict's state, from the bottom up.
    fn uncovered(&self, conflict_state: StateId, steps: &[Step]) -> Vec<Symbol> {
        let (mut symbols, mut bottom) = (Vec::new(), conflict_state);
        for step in steps {
            if let Step::Deepen(below) = *step {
                symbols.push(self.symbol_into(bottom));
                bottom = below;
            }
        }
        symbols.reverse();
        symbols
    }

    /// The items to finish, one after another, so that `stack` is accepted after the fewest tokens.
    fn ending(&self, stack: &[StateId]) -> Vec<Item> {
        // A node is the number of states under the top, and the top; `None` once accepted.
        let edges = |node: Option<(usize, StateId)>| {
            let (depth, top) = node.expect("the search ends there");
            let finish = |&item: &Item| {
                let left = Symbol::Nonterminal(self.grammar.rules[item.rule].left);
                let uncovered = depth - item.dot as usize;
                let next = self
                    .state(stack[uncovered])
                    .successor(left)
                    .map(|top| (uncovered + 1, top));
                (self.shortest.length(item.rest(self.grammar)), item, next)
            };
            self.state(top).kernel.iter().map(finish).collect()
        };
        cheapest_path(
            Some((stack.len() - 1, stack[stack.len() - 1])),
            |node| node.is_none(),
            edges,
        )
        .expect("every stack can be completed")
    }
}
