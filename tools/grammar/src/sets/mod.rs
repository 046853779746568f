//! Nullable, FIRST and FOLLOW.
//!
//! A nonterminal is *nullable* if it derives the empty string. FIRST(A) holds the terminals that
//! can begin a phrase of A, and FOLLOW(A) those that can come right after one. Each rule says
//! that some sets include some others; the answer is the smallest sets that satisfy them all.

pub mod passes;

use cranelift_entity::{EntityRef, EntitySet};
use fixedbitset::FixedBitSet;

use crate::blueprint::derivers;
use crate::bnf::{Grammar, Nonterminal, Symbol, Terminal};
use crate::graph::least_fixed_point;

/// Terminals, by their numbers.
pub type TerminalSet = FixedBitSet;

pub fn members(set: &TerminalSet) -> impl Iterator<Item = Terminal> {
    set.ones().map(Terminal::new)
}

pub struct Sets {
    nullable: EntitySet<Nonterminal>,
    first: Vec<TerminalSet>,
    follow: Vec<TerminalSet>,
    terminal_count: usize,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Sets {
        let without_terminals = grammar
            .rules
            .values()
            .filter(|rule| rule.nonterminals().count() == rule.right.len());
        let mut sets = Sets {
            nullable: derivers(without_terminals),
            first: Vec::new(),
            follow: Vec::new(),
            terminal_count: grammar.terminals.len(),
        };
        sets.first = sets.find_first(grammar);
        sets.follow = sets.find_follow(grammar);
        sets
    }

    /// For `A → α X β` with α nullable, FIRST(A) includes FIRST(X).
    fn find_first(&self, grammar: &Grammar) -> Vec<TerminalSet> {
        let mut first = vec![self.empty_set(); grammar.nonterminals.len()];
        let mut includes = vec![Vec::new(); first.len()];
        for rule in grammar.rules.values() {
            for symbol in self.leading(&rule.right) {
                match symbol {
                    Symbol::Terminal(terminal) => first[rule.left.index()].insert(terminal.index()),
                    Symbol::Nonterminal(other) => includes[rule.left.index()].push(other.index()),
                }
            }
        }
        least_fixed_point(&mut first, &includes);
        first
    }

    /// For `A → α B β`, FOLLOW(B) includes FIRST(β), and FOLLOW(A) if β is nullable.
    fn find_follow(&self, grammar: &Grammar) -> Vec<TerminalSet> {
        let mut follow = vec![self.empty_set(); grammar.nonterminals.len()];
        let mut includes = vec![Vec::new(); follow.len()];
        follow[Nonterminal::GOAL.index()].insert(grammar.end().index());
        for rule in grammar.rules.values() {
            for (position, symbol) in rule.right.iter().enumerate() {
                let Symbol::Nonterminal(used) = symbol else {
                    continue;
                };
                if self.add_first(&rule.right[position + 1..], &mut follow[used.index()]) {
                    includes[used.index()].push(rule.left.index());
                }
            }
        }
        least_fixed_point(&mut follow, &includes);
        follow
    }

    pub fn empty_set(&self) -> TerminalSet {
        TerminalSet::with_capacity(self.terminal_count)
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol
            .nonterminal()
            .is_some_and(|nonterminal| self.nullable.contains(nonterminal))
    }

    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that have only nullable ones before them.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        match symbols.iter().position(|&symbol| !self.is_nullable(symbol)) {
            Some(last) => &symbols[..=last],
            None => symbols,
        }
    }

    /// FIRST without ε, which [`Sets::is_nullable`] stands for.
    pub fn first(&self, nonterminal: Nonterminal) -> &TerminalSet {
        &self.first[nonterminal.index()]
    }

    pub fn follow(&self, nonterminal: Nonterminal) -> &TerminalSet {
        &self.follow[nonterminal.index()]
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let mut set = self.empty_set();
        self.add_first(symbols, &mut set);
        set
    }

    /// Adds FIRST of `symbols` to `set`, and tells whether they are all nullable.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        symbols.iter().all(|&symbol| {
            match symbol {
                Symbol::Terminal(terminal) => set.insert(terminal.index()),
                Symbol::Nonterminal(nonterminal) => set.union_with(self.first(nonterminal)),
            }
            self.is_nullable(symbol)
        })
    }
}
