//! Recursive descent: one predicate for each nonterminal.
//!
//! A predicate tries its alternatives in order. *True* means that it consumed its whole phrase;
//! *false* means that the cursor is back where it started. Once an alternative has consumed a
//! token it is the only one left, so a later failure is an error, with a message that says what
//! is missing. That holds in an LL(1) grammar. Where another alternative could begin alike, this
//! one is *in doubt*: a failure inside it is only remembered, and the others get their turn. If
//! all fail, the error is the one that got furthest.
//!
//! [`parse`] runs such a parser, and [`generate`] writes the same one in C.

mod generate;
mod run;

pub use generate::generate;
pub use run::{parse, recognise};

use cranelift_entity::SecondaryMap;

use crate::bnf::{Grammar, Nonterminal, Origin, RuleId, Symbol};
use crate::sets::Sets;
use crate::transform::{LeftRecursion, find_left_recursion};

#[derive(Clone, Copy)]
struct Alternative {
    rule: RuleId,
    is_in_doubt: bool,
}

/// The order in which each predicate tries its alternatives.
pub struct Plan<'a> {
    grammar: &'a Grammar,
    sets: Sets,
    alternatives: SecondaryMap<Nonterminal, Vec<Alternative>>,
}

impl<'a> Plan<'a> {
    /// Refuses left recursion, with which a predicate would call itself forever.
    pub fn new(grammar: &'a Grammar) -> Result<Plan<'a>, LeftRecursion> {
        if let Some(recursion) = find_left_recursion(grammar) {
            return Err(recursion);
        }
        let sets = Sets::new(grammar);
        let mut alternatives = SecondaryMap::<_, Vec<_>>::new();
        for nonterminal in grammar.own_nonterminals() {
            // An alternative that can be empty never returns false, so it must come last.
            let mut rules = grammar.rules_of(nonterminal).to_vec();
            rules.sort_by_key(|&rule| sets.all_nullable(&grammar.rules[rule].right));
            let mut rivals = sets.empty_set();
            for &rule in rules.iter().rev() {
                let right = &grammar.rules[rule].right;
                alternatives[nonterminal].push(Alternative {
                    rule,
                    is_in_doubt: !sets.first_of(right).is_disjoint(&rivals),
                });
                if sets.add_first(right, &mut rivals) {
                    rivals.union_with(sets.follow(nonterminal));
                }
            }
            alternatives[nonterminal].reverse();
        }
        Ok(Plan {
            grammar,
            sets,
            alternatives,
        })
    }

    /// The nonterminals at which the next token does not decide. The first success wins there,
    /// and is never taken back, so the parser may reject a sentence.
    pub fn undecided(&self) -> Vec<Nonterminal> {
        let has_doubt = |&nonterminal: &Nonterminal| {
            self.alternatives[nonterminal]
                .iter()
                .any(|alternative| alternative.is_in_doubt)
        };
        self.grammar.own_nonterminals().filter(has_doubt).collect()
    }

    /// What to say when the symbol at `position` of `rule` fails after those before it matched.
    fn message(&self, rule: RuleId, position: usize) -> String {
        let grammar = self.grammar;
        let (rule, owner) = (
            &grammar.rules[rule],
            grammar.nonterminal_name(grammar.rules[rule].left),
        );
        let (previous, symbol) = (rule.right[position - 1], rule.right[position]);
        // Helpers and fresh nonterminals have names that begin with their owner's.
        let own_words = grammar.messages.iter().filter(|message| {
            owner.starts_with(&message.owner)
                && message.previous == grammar.name(previous)
                && message.symbol == grammar.name(symbol)
        });
        if let Some(message) = own_words.max_by_key(|message| message.owner.len()) {
            return message.text.clone();
        }
        let missing = match symbol {
            Symbol::Terminal(_) => format!("missing {}", self.describe(symbol)),
            Symbol::Nonterminal(_) => format!("invalid or missing {}", self.describe(symbol)),
        };
        let certain = rule.right[..position]
            .iter()
            .rfind(|&&earlier| !self.sets.is_nullable(earlier));
        match certain {
            // A loop ends at the first thing that it cannot read, which may just be malformed.
            _ if self.origin(previous) == Some(Origin::Repetition) => {
                format!("{missing} or syntax error")
            }
            Some(&earlier) if self.origin(earlier) != Some(Origin::Helper) => {
                format!("{missing} after {}", self.describe(earlier))
            }
            _ => missing,
        }
    }

    fn origin(&self, symbol: Symbol) -> Option<Origin> {
        symbol
            .nonterminal()
            .map(|nonterminal| self.grammar.nonterminals[nonterminal].origin)
    }

    fn describe(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => match &self.grammar.terminals[terminal].spelling {
                Some(text) => format!("`{}`", atomc_diagnostics::escape(text)),
                None => self.grammar.name(symbol).to_owned(),
            },
            Symbol::Nonterminal(group) if self.origin(symbol) == Some(Origin::Helper) => {
                let first = crate::sets::members(self.sets.first(group))
                    .map(|terminal| self.describe(Symbol::Terminal(terminal)));
                first.collect::<Vec<_>>().join(" or ")
            }
            Symbol::Nonterminal(_) => self.grammar.name(symbol).to_owned(),
        }
    }

    /// The messages for input that does not begin like the start symbol, and that goes on after it.
    fn outer_messages(&self) -> (String, String) {
        let start = self.grammar.nonterminal_name(self.grammar.start());
        (
            format!("invalid or missing {start}"),
            format!("unexpected input after {start}"),
        )
    }
}
