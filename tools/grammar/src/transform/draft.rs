//! A grammar while it is being rewritten, and the record of each change.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::blueprint::Blueprint;
use crate::bnf::*;
use crate::limit::Limit;
use crate::names::Names;
use crate::text::words_or_epsilon;

pub const SIZE: Limit = Limit::new("the transformation", 1_000_000, "symbols");

pub(super) type Alternative = Vec<Symbol>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub reason: String,
    /// The definitions that it wrote, such as `E → T E'`.
    pub definitions: Vec<String>,
}

pub struct Transformed {
    pub grammar: Grammar,
    pub changes: Vec<Change>,
}

pub(super) struct Draft<'a> {
    source: &'a Grammar,
    pub start: Nonterminal,
    pub changes: Vec<Change>,
    nonterminals: PrimaryMap<Nonterminal, NonterminalInfo>,
    alternatives: SecondaryMap<Nonterminal, Vec<Alternative>>,
    /// The new nonterminals that are to be written right after each one.
    offspring: SecondaryMap<Nonterminal, Vec<Nonterminal>>,
    pub names: Names,
    /// How many symbols have been written so far.
    written: usize,
}

impl<'a> Draft<'a> {
    pub fn new(source: &'a Grammar) -> Draft<'a> {
        let mut alternatives: SecondaryMap<_, Vec<_>> = SecondaryMap::new();
        source
            .own_rules()
            .for_each(|(_, rule)| alternatives[rule.left].push(rule.right.clone()));
        Draft {
            source,
            start: source.start(),
            changes: Vec::new(),
            nonterminals: source.nonterminals.clone(),
            alternatives,
            offspring: SecondaryMap::new(),
            names: Names::of(source),
            written: 0,
        }
    }

    pub fn alternatives(&self, nonterminal: Nonterminal) -> &[Alternative] {
        &self.alternatives[nonterminal]
    }

    /// Replaces all alternatives of `nonterminal`, and drops repeated ones.
    pub fn define(
        &mut self,
        nonterminal: Nonterminal,
        alternatives: impl IntoIterator<Item = Alternative>,
    ) -> Result<(), Limit> {
        let mut distinct: IndexSet<_, FxBuildHasher> = IndexSet::default();
        for alternative in alternatives {
            self.written += 1 + alternative.len();
            SIZE.check(self.written)?;
            distinct.insert(alternative);
        }
        self.alternatives[nonterminal] = distinct.into_iter().collect();
        Ok(())
    }

    pub fn add(&mut self, name: String, parent: Nonterminal) -> Nonterminal {
        let span = self.nonterminals[parent].span;
        let new = self.nonterminals.push(NonterminalInfo {
            name,
            span,
            origin: Origin::Written,
        });
        self.offspring[parent].push(new);
        new
    }

    /// A fresh `A'` for `A`.
    pub fn add_primed(&mut self, parent: Nonterminal) -> Nonterminal {
        let name = self.names.primed(&self.nonterminals[parent].name);
        self.add(name, parent)
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => self.source.terminal_name(terminal),
            Symbol::Nonterminal(nonterminal) => self.name_of(nonterminal),
        }
    }

    pub fn name_of(&self, nonterminal: Nonterminal) -> &str {
        &self.nonterminals[nonterminal].name
    }

    pub fn text(&self, symbols: &[Symbol]) -> String {
        words_or_epsilon(symbols.iter().map(|&symbol| self.name(symbol)))
    }

    pub fn record(&mut self, reason: String, changed: &[Nonterminal]) {
        let definition = |&nonterminal: &Nonterminal| {
            let alternatives: Vec<_> = self
                .alternatives(nonterminal)
                .iter()
                .map(|symbols| self.text(symbols))
                .collect();
            (!alternatives.is_empty()).then(|| {
                format!(
                    "{} → {}",
                    self.name_of(nonterminal),
                    alternatives.join(" | ")
                )
            })
        };
        let definitions = changed.iter().filter_map(definition).collect();
        self.changes.push(Change {
            reason,
            definitions,
        });
    }

    /// Drops what has become useless. A rule keeps its precedence only if it is unchanged.
    pub fn finish(self) -> Transformed {
        let old: FxHashMap<_, _> = self
            .source
            .own_rules()
            .map(|(_, rule)| ((rule.left, &rule.right), rule))
            .collect();
        let mut rules = Vec::new();
        let mut pending: Vec<_> = self.source.own_nonterminals().collect();
        pending.reverse();
        while let Some(left) = pending.pop() {
            pending.extend(self.offspring[left].iter().rev());
            for right in &self.alternatives[left] {
                let mut rule = Rule::new(left, right.clone(), self.nonterminals[left].span);
                match old.get(&(left, right)) {
                    Some(old) => (rule.span, rule.precedence) = (old.span, old.precedence),
                    None => rule.precedence = self.source.default_precedence(&rule),
                }
                rules.push(rule);
            }
        }
        let blueprint = Blueprint {
            nonterminals: self.nonterminals,
            start: self.start,
            ..Blueprint::over(self.source, rules)
        };
        Transformed {
            grammar: blueprint
                .build()
                .expect("a transformation keeps the sentences"),
            changes: self.changes,
        }
    }
}

impl Transformed {
    pub fn unchanged(grammar: &Grammar) -> Transformed {
        Transformed {
            grammar: grammar.clone(),
            changes: Vec::new(),
        }
    }

    /// Applies one more transformation, and adds its changes to those so far.
    pub fn then(
        mut self,
        next: impl FnOnce(&Grammar) -> Result<Transformed, Limit>,
    ) -> Result<Transformed, Limit> {
        let next = next(&self.grammar)?;
        self.changes.extend(next.changes);
        Ok(Transformed {
            grammar: next.grammar,
            changes: self.changes,
        })
    }
}
