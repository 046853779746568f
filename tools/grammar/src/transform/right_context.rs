//! Turns an LR(k) grammar into an LR(1) grammar, by right-context extraction and propagation.
//!
//! When the token x is not enough to decide a reduction to A, make x part of the phrase: the
//! reduction then comes one token later, and sees one token further. Two kinds of new nonterminal
//! do that. `<A x>` derives a phrase of A and then x. `<x/C>` derives what is left of C's phrases
//! after a leading x; it serves to bring an x out into the open, next to the A.

use std::collections::BTreeSet;

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

use super::draft::{Alternative, Draft, Transformed};
use crate::bnf::{Grammar, Nonterminal, Symbol, Terminal};
use crate::limit::{Limit, Progress};
use crate::lr::table::Table;
use crate::lr::{self, Method};
use crate::sets::{Sets, TerminalSet, members};

/// On a grammar that is LR(k) for no k the rounds would never end.
pub const ROUNDS: Limit = Limit::new("removing the LR(1) conflicts", 5, "rounds");
const RULES: Limit = Limit::new("removing the LR(1) conflicts", 3000, "new rules");

/// The reduction to a nonterminal that must not happen before a terminal.
type Mark = (Nonterminal, Terminal);

pub fn reduce_lookahead(grammar: &Grammar, progress: Progress) -> Result<Transformed, Limit> {
    let mut result = Transformed::unchanged(grammar);
    for round in 1.. {
        let table = lr::build(&result.grammar, Method::Canonical(1), progress)?;
        if table.conflicts.is_empty() {
            break;
        }
        ROUNDS.report(round, progress)?;
        result = result.then(|grammar| Round::new(grammar, marks(grammar, &table)).run(round))?;
    }
    Ok(result)
}

/// The reductions in conflict, and those that would have to follow them at once.
fn marks(grammar: &Grammar, table: &Table) -> BTreeSet<Mark> {
    let mut pending = Vec::new();
    for conflict in &table.conflicts {
        let lookahead = Terminal::new(conflict.column);
        pending.extend(
            conflict
                .rules()
                .map(|rule| (grammar.rules[rule].left, lookahead)),
        );
    }
    let mut marks = BTreeSet::new();
    while let Some((marked, terminal)) = pending.pop() {
        if terminal != grammar.end() && marks.insert((marked, terminal)) {
            let enclosing = grammar
                .own_rules()
                .filter(|(_, rule)| rule.right.last() == Some(&Symbol::Nonterminal(marked)));
            pending.extend(enclosing.map(|(_, rule)| (rule.left, terminal)));
        }
    }
    marks
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Bracket {
    /// `<A x>`
    Followed(Nonterminal, Terminal),
    /// `<x/C>`
    Stripped(Terminal, Nonterminal),
}

/// A nonterminal as it was before any rewriting, which is what definitions read.
#[derive(Clone, Default)]
struct Original {
    alternatives: Vec<Alternative>,
    first: TerminalSet,
    is_nullable: bool,
}

struct Round<'a> {
    grammar: &'a Grammar,
    draft: Draft<'a>,
    marks: BTreeSet<Mark>,
    originals: SecondaryMap<Nonterminal, Original>,
    brackets: FxHashMap<Bracket, Nonterminal>,
    undefined: Vec<(Bracket, Nonterminal)>,
    /// All nonterminals, old and new, in the order in which they are rewritten.
    order: Vec<Nonterminal>,
    new_rules: usize,
}

impl<'a> Round<'a> {
    fn new(grammar: &'a Grammar, marks: BTreeSet<Mark>) -> Round<'a> {
        let (sets, draft) = (Sets::new(grammar), Draft::new(grammar));
        let order: Vec<_> = grammar.own_nonterminals().collect();
        let mut originals = SecondaryMap::new();
        for &own in &order {
            let is_nullable = sets.is_nullable(Symbol::Nonterminal(own));
            originals[own] = Original {
                alternatives: draft.alternatives(own).to_vec(),
                first: sets.first(own).clone(),
                is_nullable,
            };
        }
        Round {
            grammar,
            draft,
            marks,
            originals,
            brackets: FxHashMap::default(),
            undefined: Vec::new(),
            order,
            new_rules: 0,
        }
    }

    fn run(mut self, round: usize) -> Result<Transformed, Limit> {
        let mut changed = Vec::new();
        let mut done = 0;
        while let Some(&nonterminal) = self.order.get(done) {
            done += 1;
            let mut pending: Vec<_> = self.originals[nonterminal]
                .alternatives
                .iter()
                .rev()
                .cloned()
                .collect();
            let mut finished = Vec::new();
            while let Some(alternative) = pending.pop() {
                match self.rewrite(&alternative)? {
                    Some(replacements) => pending.extend(replacements.into_iter().rev()),
                    None => finished.push(alternative),
                }
            }
            if finished != self.draft.alternatives(nonterminal) {
                self.draft.define(nonterminal, finished)?;
                changed.push(nonterminal);
            }
        }
        let mark_text = |&(marked, terminal): &Mark| {
            format!(
                "({}, {})",
                self.draft.name_of(marked),
                self.grammar.terminal_name(terminal)
            )
        };
        let marks: Vec<_> = self.marks.iter().map(mark_text).collect();
        self.draft.record(
            format!("Round {round}: delay the reductions {}.", marks.join(", ")),
            &changed,
        );
        Ok(self.draft.finish())
    }

    /// Extracts or propagates at the leftmost place where a marked terminal can follow.
    fn rewrite(&mut self, alternative: &[Symbol]) -> Result<Option<Vec<Alternative>>, Limit> {
        for (position, pair) in alternative.windows(2).enumerate() {
            let Symbol::Nonterminal(delayed) = pair[0] else {
                continue;
            };
            let (first, _) = self.first_of(&alternative[position + 1..]);
            if !members(&first).any(|terminal| self.marks.contains(&(delayed, terminal))) {
                continue;
            }
            let middles = match pair[1] {
                Symbol::Terminal(terminal) => {
                    vec![vec![self.bracket(Bracket::Followed(delayed, terminal))]]
                }
                Symbol::Nonterminal(context) => self.extract(delayed, context),
            };
            self.new_rules += middles.len();
            self.define_brackets()?;
            let (before, after) = (&alternative[..position], &alternative[position + 2..]);
            let replaced = middles
                .iter()
                .map(|middle| [before, middle, after].concat());
            return Ok(Some(replaced.collect()));
        }
        Ok(None)
    }

    /// `A C` becomes `A x <x/C>` for each x that can begin C, and `A` if C can be empty.
    fn extract(&mut self, delayed: Nonterminal, context: Nonterminal) -> Vec<Alternative> {
        let (delayed, original) = (
            Symbol::Nonterminal(delayed),
            self.originals[context].clone(),
        );
        let mut alternatives = Vec::new();
        for first in members(&original.first) {
            let rest = self.bracket(Bracket::Stripped(first, context));
            alternatives.push(vec![delayed, Symbol::Terminal(first), rest]);
        }
        if original.is_nullable {
            alternatives.push(vec![delayed]);
        }
        alternatives
    }

    /// The nonterminal for `bracket`, which is made once.
    fn bracket(&mut self, bracket: Bracket) -> Symbol {
        if let Some(&known) = self.brackets.get(&bracket) {
            return Symbol::Nonterminal(known);
        }
        let bare = |inner| {
            self.draft
                .name_of(inner)
                .trim_start_matches('<')
                .trim_end_matches('>')
        };
        let (name, parent) = match bracket {
            Bracket::Followed(inner, terminal) => (
                format!("<{} {}>", bare(inner), self.grammar.terminal_name(terminal)),
                inner,
            ),
            Bracket::Stripped(terminal, inner) => (
                format!(
                    "<{}/{}>",
                    self.grammar.terminal_name(terminal),
                    self.draft.name_of(inner)
                ),
                inner,
            ),
        };
        let name = self.draft.names.numbered(&name);
        let new = self.draft.add(name, parent);
        self.brackets.insert(bracket, new);
        self.undefined.push((bracket, new));
        self.order.push(new);
        Symbol::Nonterminal(new)
    }

    /// Gives the new nonterminals their rules, and then their FIRST sets.
    fn define_brackets(&mut self) -> Result<(), Limit> {
        let mut defined = Vec::new();
        while let Some((bracket, new)) = self.undefined.pop() {
            let alternatives = match bracket {
                Bracket::Followed(inner, terminal) => self.followed(inner, terminal, new),
                Bracket::Stripped(terminal, inner) => self.stripped(terminal, inner),
            };
            self.new_rules += alternatives.len();
            self.originals[new].alternatives = alternatives;
            defined.push(new);
        }
        RULES.check(self.new_rules)?;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &new in defined.iter().rev() {
                for index in 0..self.originals[new].alternatives.len() {
                    let (first, is_nullable) =
                        self.first_of(&self.originals[new].alternatives[index]);
                    let original = &mut self.originals[new];
                    changed |=
                        !first.is_subset(&original.first) || is_nullable && !original.is_nullable;
                    original.first.union_with(&first);
                    original.is_nullable |= is_nullable;
                }
            }
        }
        Ok(())
    }

    fn followed(
        &self,
        inner: Nonterminal,
        terminal: Terminal,
        itself: Nonterminal,
    ) -> Vec<Alternative> {
        let follow = |alternative: &Alternative| match alternative
            .strip_suffix(&[Symbol::Nonterminal(inner)])
        {
            Some(head) => [head, &[Symbol::Nonterminal(itself)]].concat(),
            None => [&alternative[..], &[Symbol::Terminal(terminal)]].concat(),
        };
        self.originals[inner]
            .alternatives
            .iter()
            .map(follow)
            .collect()
    }

    fn stripped(&mut self, terminal: Terminal, inner: Nonterminal) -> Vec<Alternative> {
        let mut result = Vec::new();
        for alternative in self.originals[inner].alternatives.clone() {
            for (position, &symbol) in alternative.iter().enumerate() {
                let rest = &alternative[position + 1..];
                let Symbol::Nonterminal(leading) = symbol else {
                    result.extend((symbol == Symbol::Terminal(terminal)).then(|| rest.to_vec()));
                    break;
                };
                if self.originals[leading].first.contains(terminal.index()) {
                    result.push(
                        [&[self.bracket(Bracket::Stripped(terminal, leading))], rest].concat(),
                    );
                }
                if !self.originals[leading].is_nullable {
                    break;
                }
            }
        }
        result
    }

    /// FIRST of `symbols`, and whether they are nullable.
    fn first_of(&self, symbols: &[Symbol]) -> (TerminalSet, bool) {
        let mut first = TerminalSet::with_capacity(self.grammar.terminals.len());
        let is_nullable = symbols.iter().all(|&symbol| match symbol {
            Symbol::Terminal(terminal) => {
                first.insert(terminal.index());
                false
            }
            Symbol::Nonterminal(nonterminal) => {
                first.union_with(&self.originals[nonterminal].first);
                self.originals[nonterminal].is_nullable
            }
        });
        (first, is_nullable)
    }
}
