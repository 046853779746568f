//! Lists the sentences by length: first those of no tokens, then those of one, and so on.
//!
//! A phrase of some length is made of shorter phrases, which are known by then. A nonterminal
//! that always has ten tokens around it needs no phrases until the sentences are that long.

use std::collections::BTreeSet;

use cranelift_entity::{EntityRef, SecondaryMap};

use super::{Sentence, TOKENS};
use crate::bnf::{Grammar, Nonterminal, Symbol};
use crate::graph::components;
use crate::limit::{Limit, Progress};
use crate::shortest::Shortest;

pub struct Lister<'a> {
    grammar: &'a Grammar,
    shortest: Shortest<'a>,
    progress: Progress<'a>,
    /// The fewest tokens that stand around each nonterminal in a sentence.
    context: SecondaryMap<Nonterminal, usize>,
    /// Groups of nonterminals, each after those whose newest phrases it needs.
    order: Vec<Vec<usize>>,
    /// By nonterminal, then by length.
    phrases: SecondaryMap<Nonterminal, Vec<BTreeSet<Sentence>>>,
    length: usize,
    work: usize,
}

impl<'a> Lister<'a> {
    pub fn new(grammar: &'a Grammar, progress: Progress<'a>) -> Lister<'a> {
        let shortest = Shortest::new(grammar);
        let context = contexts(grammar, &shortest);
        let mut needs = vec![Vec::new(); grammar.nonterminals.len()];
        for rule in grammar.rules.values() {
            let tight = rule.nonterminals().filter(|&inner| {
                context[rule.left].saturating_add(shortest.around(rule, inner)) == context[inner]
            });
            needs[rule.left.index()].extend(tight.map(Nonterminal::index));
        }
        Lister {
            grammar,
            shortest,
            progress,
            context,
            order: components(&needs),
            phrases: SecondaryMap::new(),
            length: 0,
            work: 0,
        }
    }

    /// The sentences that are one token longer than those of the last call, in order.
    pub fn next_length(&mut self) -> Result<&BTreeSet<Sentence>, Limit> {
        for nonterminal in self
            .grammar
            .nonterminals
            .keys()
            .filter(|&nonterminal| self.context[nonterminal] <= self.length)
        {
            self.phrases[nonterminal].push(BTreeSet::new());
        }
        for index in 0..self.order.len() {
            // Only nonterminals that derive each other need a second look.
            let group = self.order[index].clone();
            while self.extend_group(&group)? && group.len() > 1 {}
        }
        self.length += 1;
        Ok(&self.phrases[Nonterminal::GOAL][self.length - 1])
    }

    fn extend_group(&mut self, group: &[usize]) -> Result<bool, Limit> {
        let mut grew = false;
        for nonterminal in group.iter().map(|&index| Nonterminal::new(index)) {
            let Some(length) = self.length.checked_sub(self.context[nonterminal]) else {
                continue;
            };
            for &rule in self.grammar.rules_of(nonterminal) {
                for phrase in self.phrases_of(&self.grammar.rules[rule].right, length)? {
                    grew |= self.phrases[nonterminal][length].insert(phrase);
                }
            }
        }
        Ok(grew)
    }

    /// The known phrases of `symbols` that have exactly `length` tokens.
    fn phrases_of(&mut self, symbols: &[Symbol], length: usize) -> Result<Vec<Sentence>, Limit> {
        let mut reserved = self.shortest.length(symbols);
        if reserved > length {
            return Ok(Vec::new());
        }
        let mut heads = vec![Vec::new()];
        let last_nonterminal = symbols
            .iter()
            .rposition(|symbol| symbol.nonterminal().is_some());
        for (position, &symbol) in symbols.iter().enumerate() {
            reserved -= self.shortest.length(&[symbol]);
            let nonterminal = match symbol {
                Symbol::Nonterminal(nonterminal) => nonterminal,
                Symbol::Terminal(terminal) => {
                    heads.iter_mut().for_each(|head| head.push(terminal));
                    continue;
                }
            };
            let mut longer = Vec::new();
            for head in &heads {
                let most = length - reserved - head.len();
                let least = if Some(position) == last_nonterminal {
                    most
                } else {
                    0
                };
                self.work += 1 + most - least;
                for tail in self.phrases[nonterminal]
                    .iter()
                    .take(most + 1)
                    .skip(least)
                    .flatten()
                {
                    longer.push([&head[..], tail].concat());
                    self.work += 1 + head.len() + tail.len();
                }
                TOKENS.report(self.work, self.progress)?;
            }
            longer.sort_unstable();
            longer.dedup();
            heads = longer;
        }
        self.work += 1;
        TOKENS.report(self.work, self.progress)?;
        heads.retain(|head| head.len() == length);
        Ok(heads)
    }
}

/// The fewest tokens around each nonterminal, by Dijkstra's algorithm from the start symbol down.
fn contexts(grammar: &Grammar, shortest: &Shortest) -> SecondaryMap<Nonterminal, usize> {
    let mut context = SecondaryMap::with_default(usize::MAX);
    context[Nonterminal::GOAL] = 0;
    let mut queue = BTreeSet::from([(0usize, Nonterminal::GOAL)]);
    while let Some((outside, left)) = queue.pop_first() {
        for &id in grammar.rules_of(left) {
            let rule = &grammar.rules[id];
            for inner in rule.nonterminals() {
                let total = outside.saturating_add(shortest.around(rule, inner));
                if total < context[inner] {
                    queue.remove(&(context[inner], inner));
                    queue.insert((total, inner));
                    context[inner] = total;
                }
            }
        }
    }
    context
}
