//! Rules on their way to becoming a [`Grammar`].
//!
//! A nonterminal is *unproductive* if it derives no string of terminals, and *unreachable* if no
//! derivation from the start symbol meets it. Both are dropped, in that order: dropping a rule
//! that is unproductive can make more symbols unreachable, but not the other way round.

use atomc_diagnostics::Span;
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use rustc_hash::FxHashSet;

use crate::bnf::*;
use crate::names::Names;

#[derive(Clone, Debug)]
pub struct Blueprint {
    pub terminals: PrimaryMap<Terminal, TerminalInfo>,
    pub nonterminals: PrimaryMap<Nonterminal, NonterminalInfo>,
    pub rules: Vec<Rule>,
    pub start: Nonterminal,
    pub skipped: Vec<Pattern>,
    pub messages: Vec<Message>,
}

pub struct Usefulness {
    pub productive: EntitySet<Nonterminal>,
    /// Productive, and reachable through productive rules.
    pub useful: EntitySet<Nonterminal>,
}

impl Blueprint {
    /// The symbols of `grammar`, under the same numbers, with other rules.
    pub fn over(grammar: &Grammar, rules: Vec<Rule>) -> Blueprint {
        Blueprint {
            terminals: grammar.terminals.clone(),
            nonterminals: grammar.nonterminals.clone(),
            rules,
            start: grammar.start(),
            skipped: grammar.skipped.clone(),
            messages: grammar.messages.clone(),
        }
    }

    pub fn names(&self) -> Names {
        let mut names = Names::default();
        names.extend(self.terminals.values().map(|info| info.name.as_str()));
        names.extend(self.nonterminals.values().map(|info| info.name.as_str()));
        names
    }

    pub fn usefulness(&self) -> Usefulness {
        let productive = derivers(self.rules.iter());
        let mut below: SecondaryMap<Nonterminal, Vec<Nonterminal>> = SecondaryMap::new();
        for rule in &self.rules {
            if rule.nonterminals().all(|used| productive.contains(used)) {
                below[rule.left].extend(rule.nonterminals());
            }
        }
        let mut useful = EntitySet::new();
        let mut work = vec![self.start];
        while let Some(next) = work.pop() {
            if productive.contains(next) && useful.insert(next) {
                work.extend(&below[next]);
            }
        }
        Usefulness { productive, useful }
    }

    /// The reduced and augmented grammar, or `None` if the start symbol derives nothing.
    pub fn build(mut self) -> Option<Grammar> {
        let useful = self.usefulness().useful;
        if !useful.contains(self.start) {
            return None;
        }
        self.rules.retain(|rule| {
            useful.contains(rule.left) && rule.nonterminals().all(|used| useful.contains(used))
        });
        let (terminals, new_terminal) = self.used_terminals();
        let (nonterminals, new_nonterminal) = self.defined_nonterminals();
        let renumber = |old: Nonterminal| new_nonterminal[old].expect("useful symbols have rules");

        let mut rules = PrimaryMap::new();
        let start = vec![Symbol::Nonterminal(renumber(self.start))];
        rules.push(Rule::new(
            Nonterminal::GOAL,
            start,
            self.nonterminals[self.start].span,
        ));
        for mut rule in self.rules {
            rule.left = renumber(rule.left);
            for symbol in &mut rule.right {
                *symbol = match *symbol {
                    Symbol::Terminal(old) => {
                        Symbol::Terminal(new_terminal[old].expect("it is used here"))
                    }
                    Symbol::Nonterminal(old) => Symbol::Nonterminal(renumber(old)),
                };
            }
            rules.push(rule);
        }
        let mut rules_of: PrimaryMap<_, Vec<RuleId>> =
            nonterminals.keys().map(|_| Vec::new()).collect();
        for (id, rule) in &rules {
            rules_of[rule.left].push(id);
        }
        Some(Grammar {
            terminals,
            nonterminals,
            rules,
            skipped: self.skipped,
            messages: self.messages,
            rules_of,
        })
    }

    /// Quoted terminals, then named ones, then `$`; and the new number of each.
    fn used_terminals(
        &self,
    ) -> (
        PrimaryMap<Terminal, TerminalInfo>,
        SecondaryMap<Terminal, Option<Terminal>>,
    ) {
        let symbols = self.rules.iter().flat_map(|rule| &rule.right);
        let used: FxHashSet<_> = symbols.filter_map(|symbol| symbol.terminal()).collect();
        let mut order: Vec<_> = self
            .terminals
            .keys()
            .filter(|old| used.contains(old))
            .collect();
        order.sort_by_key(|&old| !self.terminals[old].quoted);
        let (mut terminals, mut numbers) = (PrimaryMap::new(), SecondaryMap::new());
        for old in order {
            numbers[old] = Some(terminals.push(self.terminals[old].clone()));
        }
        terminals.push(TerminalInfo {
            name: "$".to_owned(),
            ..TerminalInfo::default()
        });
        (terminals, numbers)
    }

    /// `S'`, then the others in the order of their first rules; and the new number of each.
    fn defined_nonterminals(
        &self,
    ) -> (
        PrimaryMap<Nonterminal, NonterminalInfo>,
        SecondaryMap<Nonterminal, Option<Nonterminal>>,
    ) {
        let (mut nonterminals, mut numbers) =
            (PrimaryMap::new(), SecondaryMap::<_, Option<_>>::new());
        let goal = nonterminals.push(self.nonterminals[self.start].clone());
        for rule in &self.rules {
            numbers[rule.left]
                .get_or_insert_with(|| nonterminals.push(self.nonterminals[rule.left].clone()));
        }
        let mut names = Names::default();
        names.extend(
            nonterminals
                .values()
                .map(|info: &NonterminalInfo| info.name.as_str()),
        );
        names.extend(self.terminals.values().map(|info| info.name.as_str()));
        nonterminals[goal] = NonterminalInfo {
            name: names.primed(&self.nonterminals[self.start].name),
            span: Span::NOWHERE,
            origin: Origin::Helper,
        };
        (nonterminals, numbers)
    }
}

/// The nonterminals that derive some string of terminals by `rules` alone.
pub(crate) fn derivers<'a>(rules: impl Iterator<Item = &'a Rule>) -> EntitySet<Nonterminal> {
    let rules: Vec<_> = rules.collect();
    let mut waiting: Vec<_> = rules
        .iter()
        .map(|rule| rule.nonterminals().count())
        .collect();
    let mut users: SecondaryMap<Nonterminal, Vec<usize>> = SecondaryMap::new();
    for (index, rule) in rules.iter().enumerate() {
        rule.nonterminals().for_each(|used| users[used].push(index));
    }
    let mut found = EntitySet::new();
    let mut ready: Vec<_> = (0..rules.len())
        .filter(|&index| waiting[index] == 0)
        .collect();
    while let Some(index) = ready.pop() {
        if found.insert(rules[index].left) {
            for &user in &users[rules[index].left] {
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    ready.push(user);
                }
            }
        }
    }
    found
}
