//! Makes random sentences. The same seed always gives the same ones.
//!
//! Choosing rules blindly gives either tiny sentences or endless ones. So each symbol gets an
//! allowance of tokens beyond its shortest phrase, and passes on what it does not use.

use cranelift_entity::{EntityRef, SecondaryMap};

use super::{Sentence, TOKENS};
use crate::bnf::{Grammar, Nonterminal, Symbol};
use crate::graph::components;
use crate::limit::Limit;
use crate::shortest::Shortest;

pub struct Sampler<'a> {
    grammar: &'a Grammar,
    shortest: Shortest<'a>,
    random: fastrand::Rng,
    /// Whether a nonterminal has phrases of any length.
    unbounded: SecondaryMap<Nonterminal, bool>,
}

impl<'a> Sampler<'a> {
    pub fn new(grammar: &'a Grammar, seed: u64) -> Sampler<'a> {
        let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
        for rule in grammar.rules.values() {
            uses[rule.left.index()].extend(rule.nonterminals().map(Nonterminal::index));
        }
        let mut unbounded = SecondaryMap::new();
        for group in components(&uses) {
            let first = group[0];
            let reaches_recursion = group.len() > 1
                || uses[first]
                    .iter()
                    .any(|&used| used == first || unbounded[Nonterminal::new(used)]);
            group
                .iter()
                .for_each(|&member| unbounded[Nonterminal::new(member)] = reaches_recursion);
        }
        Sampler {
            grammar,
            shortest: Shortest::new(grammar),
            random: fastrand::Rng::with_seed(seed),
            unbounded,
        }
    }

    /// A sentence of at most `longest` tokens, or a shortest one if there is none that short.
    pub fn sentence(&mut self, longest: usize) -> Result<Sentence, Limit> {
        let start = Symbol::Nonterminal(self.grammar.start());
        let spare = longest.saturating_sub(self.shortest.length(&[start]));
        let mut pending = vec![(start, self.up_to(spare))];
        let (mut sentence, mut unused) = (Vec::new(), 0);
        // A cyclic grammar could expand forever without using any allowance.
        let mut choices_left = longest.saturating_add(1).saturating_mul(100);
        while let Some((symbol, allowance)) = pending.pop() {
            unused += allowance;
            match symbol {
                Symbol::Nonterminal(nonterminal) if choices_left > 0 => {
                    choices_left -= 1;
                    let room = self
                        .shortest
                        .length(&[symbol])
                        .saturating_add(std::mem::take(&mut unused));
                    let right = self.choose(nonterminal, room);
                    let spare = room - self.shortest.length(right);
                    unused = self.share(right, spare, &mut pending);
                }
                Symbol::Terminal(terminal) => sentence.push(terminal),
                Symbol::Nonterminal(_) => sentence.extend(self.shortest.terminals(&[symbol])?),
            }
            TOKENS.check(sentence.len())?;
        }
        Ok(sentence)
    }

    /// Draws 64 bits whatever the processor's word, so that a seed means the same everywhere.
    fn up_to(&mut self, most: usize) -> usize {
        self.random.u64(..=most as u64) as usize
    }

    fn can_grow(&self, symbol: &Symbol) -> bool {
        symbol
            .nonterminal()
            .is_some_and(|nonterminal| self.unbounded[nonterminal])
    }

    /// A right side that fits into `room`; the more room, the likelier one that can fill it.
    fn choose(&mut self, nonterminal: Nonterminal, room: usize) -> &'a [Symbol] {
        let grammar = self.grammar;
        let weight = |right: &[Symbol]| match room.checked_sub(self.shortest.length(right)) {
            None => 0,
            Some(spare) if right.iter().any(|symbol| self.can_grow(symbol)) => {
                1 + spare.min(1000) / 2
            }
            Some(_) => 1,
        };
        let rights = grammar
            .rules_of(nonterminal)
            .iter()
            .map(|&rule| &grammar.rules[rule].right[..]);
        let mut total = 0;
        let running: Vec<_> = rights
            .map(|right| {
                total += weight(right);
                (total, right)
            })
            .collect();
        let drawn = self.up_to(total - 1);
        running[running.partition_point(|&(sum, _)| sum <= drawn)].1
    }

    /// Pushes `right`, dividing `spare` among the symbols that can grow. Returns what is left.
    fn share(
        &mut self,
        right: &[Symbol],
        mut spare: usize,
        pending: &mut Vec<(Symbol, usize)>,
    ) -> usize {
        let mut takers = right.iter().filter(|symbol| self.can_grow(symbol)).count();
        for symbol in right.iter().rev() {
            let mut share = 0;
            if self.can_grow(symbol) {
                share = if takers == 1 {
                    spare
                } else {
                    self.up_to(spare / takers * 2)
                };
                takers -= 1;
            }
            spare -= share;
            pending.push((*symbol, share));
        }
        spare
    }
}
