//! Canonical LR(k): lookaheads of up to k tokens.
//!
//! The construction is that of LR(1) with FIRSTk, which cuts every string at k tokens. One thing
//! is new: a shift, too, depends on the lookahead. `[A → α·tβ, u]` shifts only on FIRSTk(tβu).

use std::collections::BTreeSet;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use fixedbitset::FixedBitSet;

use super::Method;
use super::automaton::{Automaton, State, StateId};
use super::canonical::split;
use super::lookahead::{Link, Linker};
use super::table::{Row, Table};
use crate::bnf::{Grammar, Nonterminal, Symbol, Terminal};
use crate::limit::{Limit, Progress};

/// The greatest k.
pub const LONGEST: usize = 4;

const STEPS: Limit = Limit::new("building the LR(k) table", 20_000_000, "lookahead strings");
const CELLS: Limit = Limit::new("building the LR(k) table", 1_000_000_000, "cells");

/// Up to k terminals, padded with [`Terminal::UNKNOWN`].
type Word = [Terminal; LONGEST];
/// Sorted, without repeats.
type Words = Vec<Word>;

const EMPTY: Word = [Terminal::UNKNOWN; LONGEST];

fn tokens(word: &Word) -> &[Terminal] {
    &word[..word
        .iter()
        .position(|&token| token == Terminal::UNKNOWN)
        .unwrap_or(LONGEST)]
}

fn single(terminal: Terminal) -> Words {
    let mut word = EMPTY;
    word[0] = terminal;
    vec![word]
}

pub fn build(
    grammar: &Grammar,
    cores: &Automaton,
    k: usize,
    progress: Progress,
) -> Result<Table, Limit> {
    let mut strings = Strings {
        grammar,
        k,
        first: SecondaryMap::new(),
        steps: 0,
        progress,
    };
    strings.find_first()?;
    let mut linker = Linker::new(grammar, cores);
    let links: PrimaryMap<StateId, Vec<Link>> = cores
        .states
        .values()
        .map(|core| linker.links(core).collect())
        .collect();
    let close = |core, kernel: &[Words]| strings.close(&cores.states[core], &links[core], kernel);
    let (automaton, lookaheads) = split(
        cores,
        single(grammar.end()),
        |core| &links[core],
        close,
        crate::limit::SILENT,
    )?;

    let shifts: Vec<_> = automaton
        .states
        .iter()
        .map(|(id, state)| strings.shifts(state, &lookaheads[id]))
        .collect::<Result<_, _>>()?;
    table(grammar, k, automaton, &lookaheads, &shifts)
}

/// Gives each word that occurs a column, so that a set of words becomes a set of bits.
fn table(
    grammar: &Grammar,
    k: usize,
    automaton: Automaton,
    lookaheads: &PrimaryMap<StateId, Vec<Words>>,
    shifts: &[BTreeSet<(Word, StateId)>],
) -> Result<Table, Limit> {
    let shifted = shifts.iter().flatten().map(|(word, _)| word);
    let words = lookaheads.values().flatten().flatten().chain(shifted);
    let columns = Words::from_iter(BTreeSet::from_iter(words.copied()));
    CELLS.check(columns.len() * lookaheads.values().map(Vec::len).sum::<usize>())?;
    let column_of = |word: &Word| {
        columns
            .binary_search(word)
            .expect("every word has a column")
    };
    let as_set = |words: &Words| {
        let mut set = FixedBitSet::with_capacity(columns.len());
        set.extend(words.iter().map(column_of));
        set
    };
    let lookaheads: PrimaryMap<StateId, Vec<_>> = lookaheads
        .values()
        .map(|slots| slots.iter().map(as_set).collect())
        .collect();
    let rows = automaton
        .states
        .iter()
        .zip(shifts)
        .map(|((id, state), shifts)| {
            let shifts = shifts
                .iter()
                .map(|(word, target)| (column_of(word) as u32, *target))
                .collect();
            Row::new(grammar, state, shifts, |slot, _| {
                lookaheads[id][slot].clone()
            })
        });
    let rows = rows.collect();
    let columns = columns.iter().map(|word| tokens(word).to_vec()).collect();
    Ok(Table::new(
        grammar,
        Method::Canonical(k),
        automaton,
        Some(lookaheads),
        columns,
        rows,
    ))
}

struct Strings<'a> {
    grammar: &'a Grammar,
    k: usize,
    first: SecondaryMap<Nonterminal, Words>,
    steps: usize,
    progress: Progress<'a>,
}

impl Strings<'_> {
    fn find_first(&mut self) -> Result<(), Limit> {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            // Grammars are written from the top down, so the sets fill from the last rule up.
            for rule in self.grammar.rules.values().rev() {
                let found = self.first_of(&rule.right, &[EMPTY])?;
                changed |= unite(&mut self.first[rule.left], &found);
            }
        }
        Ok(())
    }

    /// FIRSTk of `symbols` followed by any of `after`.
    fn first_of(&mut self, symbols: &[Symbol], after: &[Word]) -> Result<Words, Limit> {
        let mut words = vec![EMPTY];
        for &symbol in symbols {
            let next = match symbol {
                Symbol::Terminal(terminal) => single(terminal),
                Symbol::Nonterminal(nonterminal) => self.first[nonterminal].clone(),
            };
            words = self.concatenate(&words, &next)?;
            if words.iter().all(|word| tokens(word).len() == self.k) {
                return Ok(words);
            }
        }
        self.concatenate(&words, after)
    }

    fn concatenate(&mut self, heads: &[Word], tails: &[Word]) -> Result<Words, Limit> {
        let mut words = Vec::new();
        for head in heads {
            let length = tokens(head).len();
            if length == self.k {
                words.push(*head);
                continue;
            }
            for tail in tails {
                let mut word = *head;
                word[length..self.k].copy_from_slice(&tail[..self.k - length]);
                // The tails are sorted, so those that are cut alike come together.
                if words.last() != Some(&word) {
                    words.push(word);
                }
            }
            STEPS.check(self.steps + words.len())?;
        }
        self.steps += words.len();
        STEPS.report(self.steps, self.progress)?;
        words.sort();
        words.dedup();
        Ok(words)
    }

    fn close(
        &mut self,
        core: &State,
        links: &[Link],
        kernel: &[Words],
    ) -> Result<Vec<Words>, Limit> {
        let mut slots = kernel.to_vec();
        slots.resize(core.slot_count(), Vec::new());
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for link in links {
                let Some(slot) = link.closure_slot else {
                    continue;
                };
                let found = self.first_of(link.beyond(self.grammar), &slots[link.slot])?;
                changed |= unite(&mut slots[slot], &found);
            }
        }
        Ok(slots)
    }

    fn shifts(
        &mut self,
        state: &State,
        slots: &[Words],
    ) -> Result<BTreeSet<(Word, StateId)>, Limit> {
        let mut shifts = BTreeSet::new();
        for (slot, item) in state.items(self.grammar) {
            if let Some(next @ Symbol::Terminal(_)) = item.next(self.grammar) {
                let target = state
                    .successor(next)
                    .expect("each symbol after a dot has a transition");
                shifts.extend(
                    self.first_of(item.rest(self.grammar), &slots[slot])?
                        .into_iter()
                        .map(|word| (word, target)),
                );
            }
        }
        Ok(shifts)
    }
}

/// Tells whether `words` grew.
fn unite(words: &mut Words, more: &[Word]) -> bool {
    let before = words.len();
    words.extend(more);
    words.sort();
    words.dedup();
    words.len() > before
}
