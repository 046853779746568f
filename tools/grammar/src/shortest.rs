//! The shortest phrase of each nonterminal, from which examples are made.
//!
//! This is Knuth's generalisation of Dijkstra's algorithm: settle the nonterminal with the
//! cheapest rule whose own nonterminals are all settled, and repeat.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_entity::SecondaryMap;

use crate::bnf::{Grammar, Nonterminal, Rule, RuleId, Symbol, Terminal};
use crate::limit::Limit;
use crate::tree::Move;

/// Ten short rules can make the shortest sentence a thousand tokens long.
pub const EXAMPLE_SIZE: Limit = Limit::new("making an example", 1_000_000, "tree nodes");

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Phrase {
    length: usize,
    nodes: usize,
    rule: RuleId,
}

pub struct Shortest<'a> {
    grammar: &'a Grammar,
    phrases: SecondaryMap<Nonterminal, Option<Phrase>>,
}

impl<'a> Shortest<'a> {
    pub fn new(grammar: &'a Grammar) -> Shortest<'a> {
        let mut shortest = Shortest {
            grammar,
            phrases: SecondaryMap::new(),
        };
        let mut users: SecondaryMap<Nonterminal, Vec<RuleId>> = SecondaryMap::new();
        let mut waiting: SecondaryMap<RuleId, usize> = SecondaryMap::new();
        let mut ready = BinaryHeap::new();
        for (id, rule) in &grammar.rules {
            rule.nonterminals().for_each(|used| users[used].push(id));
            waiting[id] = rule.nonterminals().count();
            if waiting[id] == 0 {
                ready.push(Reverse(shortest.phrase_by(id)));
            }
        }
        while let Some(Reverse(phrase)) = ready.pop() {
            let left = grammar.rules[phrase.rule].left;
            if shortest.phrases[left].is_some() {
                continue;
            }
            shortest.phrases[left] = Some(phrase);
            for &user in &users[left] {
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    ready.push(Reverse(shortest.phrase_by(user)));
                }
            }
        }
        shortest
    }

    fn phrase_by(&self, rule: RuleId) -> Phrase {
        let right = &self.grammar.rules[rule].right;
        Phrase {
            length: self.length(right),
            nodes: self.nodes(right).saturating_add(1),
            rule,
        }
    }

    fn phrase(&self, nonterminal: Nonterminal) -> Phrase {
        self.phrases[nonterminal].expect("every nonterminal is productive")
    }

    fn sum(&self, symbols: &[Symbol], measure: impl Fn(Phrase) -> usize) -> usize {
        let sizes = symbols.iter().map(|symbol| {
            symbol
                .nonterminal()
                .map_or(1, |inner| measure(self.phrase(inner)))
        });
        sizes.fold(0, usize::saturating_add)
    }

    fn nodes(&self, symbols: &[Symbol]) -> usize {
        self.sum(symbols, |phrase| phrase.nodes)
    }

    /// How many tokens `symbols` derive at the least.
    pub fn length(&self, symbols: &[Symbol]) -> usize {
        self.sum(symbols, |phrase| phrase.length)
    }

    /// How many tokens stand around one `inner` in the right side of `rule`, at the least.
    pub fn around(&self, rule: &Rule, inner: Nonterminal) -> usize {
        self.length(&rule.right) - self.phrase(inner).length
    }

    /// Adds the moves that parse a shortest phrase of `symbols`.
    pub fn derive(&self, symbols: &[Symbol], moves: &mut Vec<Move>) -> Result<(), Limit> {
        EXAMPLE_SIZE.check(self.nodes(symbols).saturating_add(moves.len()))?;
        // Expanding the rightmost symbol first lists the moves backwards.
        let start = moves.len();
        let mut pending = symbols.to_vec();
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => moves.push(Move::Shift(terminal)),
                Symbol::Nonterminal(nonterminal) => {
                    let rule = self.phrase(nonterminal).rule;
                    moves.push(Move::Reduce(rule));
                    pending.extend(&self.grammar.rules[rule].right);
                }
            }
        }
        moves[start..].reverse();
        Ok(())
    }

    /// A shortest string of terminals that `symbols` derive.
    pub fn terminals(&self, symbols: &[Symbol]) -> Result<Vec<Terminal>, Limit> {
        let mut moves = Vec::new();
        self.derive(symbols, &mut moves)?;
        let shifted = |step| match step {
            Move::Shift(terminal) => Some(terminal),
            Move::Reduce(_) => None,
        };
        Ok(moves.into_iter().filter_map(shifted).collect())
    }
}

/// Dijkstra's algorithm: the labels along a cheapest path from `start` to a node that `is_goal`.
/// `edges` lists the `(cost, label, target)` of each edge that leaves a node.
pub(crate) fn cheapest_path<Node: Copy + Ord + std::hash::Hash, Label: Copy>(
    start: Node,
    is_goal: impl Fn(Node) -> bool,
    edges: impl Fn(Node) -> Vec<(usize, Label, Node)>,
) -> Option<Vec<Label>> {
    // Counting edges too makes a path without detours win among those of equal cost.
    let mut best = rustc_hash::FxHashMap::from_iter([(start, ((0usize, 0usize), None))]);
    let mut queue = BinaryHeap::from([Reverse(((0usize, 0usize), start))]);
    while let Some(Reverse((distance, node))) = queue.pop() {
        if is_goal(node) {
            let steps = std::iter::successors(best[&node].1, |(_, previous)| best[previous].1);
            let mut labels: Vec<Label> = steps.map(|(label, _)| label).collect();
            labels.reverse();
            return Some(labels);
        }
        if distance > best[&node].0 {
            continue;
        }
        for (cost, label, next) in edges(node) {
            let further = (distance.0.saturating_add(cost), distance.1 + 1);
            if best.get(&next).is_none_or(|known| further < known.0) {
                best.insert(next, (further, Some((label, node))));
                queue.push(Reverse((further, next)));
            }
        }
    }
    None
}
