//! A student's FIRST and FOLLOW.

use rustc_hash::FxHashSet;

use super::read::Entry;
use super::{Mistake, Verdict, known_symbol, squeezed, symbol};
use crate::bnf::{Grammar, Symbol};
use crate::errors::{self, Fallible};
use crate::limit::Progress;
use crate::sets::passes::{Member, Passes, Set, member_name};
use crate::sets::{Sets, members};

pub(super) fn is_name(word: &str) -> bool {
    ["first", "follow"].contains(&word.to_lowercase().as_str())
}

pub(super) fn is_set(entry: &Entry) -> bool {
    is_name(&entry.column)
}

/// Only the kinds of set that the answer has are wanted, but those for every nonterminal.
pub(super) fn check(grammar: &Grammar, entries: &[Entry], progress: Progress) -> Fallible<Verdict> {
    let is_other = |it: &&Entry| !is_set(it) && !it.column.eq_ignore_ascii_case("nullable");
    if let Some(entry) = entries.iter().find(is_other) {
        return Err(errors::not_a_set(&entry.column, entry.span).into());
    }
    let mut given = Vec::new();
    let goal = grammar.nonterminal_name(crate::bnf::Nonterminal::GOAL);
    for entry in entries.iter().filter(|it| is_set(it) && it.row != goal) {
        // FIRST of a terminal is that terminal, and needs no check.
        if let Symbol::Nonterminal(owner) = known_symbol(grammar, &entry.row, entry)? {
            let is_first = entry.column.eq_ignore_ascii_case("first");
            let set = if is_first {
                Set::First(owner)
            } else {
                Set::Follow(owner)
            };
            given.push((set, written_members(grammar, entry)?));
        }
    }
    let (mut kinds, named) = (
        Vec::new(),
        FxHashSet::from_iter(given.iter().map(|it| it.0)),
    );
    for (name, kind) in [("FIRST", Set::First as fn(_) -> _), ("FOLLOW", Set::Follow)] {
        if grammar
            .own_nonterminals()
            .any(|it| named.contains(&kind(it)))
        {
            kinds.push(name);
            let absent = grammar
                .own_nonterminals()
                .map(kind)
                .filter(|it| !named.contains(it));
            given.extend(absent.map(|set| (set, Vec::new())));
        }
    }
    if kinds.is_empty() {
        return Err(errors::empty_answer(entries[0].span).into());
    }
    let sets = Sets::new(grammar);
    let passes = Passes::new(grammar, &sets, progress).map_err(errors::limit_reached)?;
    let mistake = given.iter().find_map(|&(set, ref written)| {
        let wanted = wanted_members(&sets, set);
        let (fact, reasons) = match wanted.iter().find(|it| !written.contains(it)) {
            Some(&member) => {
                let fact = format!("{} is missing", member_name(grammar, member));
                (fact, passes.chain(grammar, set, member))
            }
            None => {
                let member = *written.iter().find(|it| !wanted.contains(it))?;
                let fact = format!("{} does not belong", member_name(grammar, member));
                (fact, why_absent(grammar, &sets, set, member))
            }
        };
        Some(Mistake {
            entry: set.text(grammar),
            given: set_text(grammar, written),
            wanted: set_text(grammar, &wanted),
            reasons: [vec![fact], reasons].concat(),
        })
    });
    let subject = format!("the {} sets", kinds.join(" and "));
    Ok(Verdict { subject, mistake })
}

/// Commas and braces may be terminals as well as punctuation.
fn written_members(grammar: &Grammar, entry: &Entry) -> Fallible<Vec<Member>> {
    let value = entry.value.as_str();
    let inside = value.strip_prefix('{').and_then(|it| it.strip_suffix('}'));
    let mut words = Vec::from_iter(inside.unwrap_or(value).split_whitespace());
    // In `a , b` the commas are between the members.
    if words.len() > 2 && words.iter().skip(1).step_by(2).all(|&it| it == ",") && inside.is_some() {
        words = words.into_iter().step_by(2).collect();
    }
    let mut found = Vec::new();
    for word in words {
        let whole = [Some(word), word.strip_suffix(',')];
        let parts = match whole
            .into_iter()
            .flatten()
            .find(|it| symbol(grammar, it).is_some())
        {
            Some(name) => vec![name],
            None => word
                .split(',')
                .filter(|it| !matches!(*it, "" | "∅" | "Ø"))
                .collect(),
        };
        for part in parts {
            found.push(match symbol(grammar, part) {
                Some(Symbol::Terminal(terminal)) => Some(terminal),
                _ if squeezed(part) == "ε" => None,
                _ => return Err(errors::not_in_answer("a terminal", part, entry.span).into()),
            });
        }
    }
    Ok(found)
}

fn wanted_members(sets: &Sets, set: Set) -> Vec<Member> {
    let (terminals, has_empty) = match set {
        Set::First(owner) => (
            sets.first(owner),
            sets.is_nullable(Symbol::Nonterminal(owner)),
        ),
        Set::Follow(owner) => (sets.follow(owner), false),
    };
    members(terminals)
        .map(Some)
        .chain(has_empty.then_some(None))
        .collect()
}

fn set_text(grammar: &Grammar, members: &[Member]) -> String {
    let names = members.iter().map(|&member| member_name(grammar, member));
    format!("{{{}}}", Vec::from_iter(names).join(" "))
}

/// What each rule does give to the set.
fn why_absent(grammar: &Grammar, sets: &Sets, set: Set, member: Member) -> Vec<String> {
    let first_of = |symbols: &[Symbol]| Vec::from_iter(members(&sets.first_of(symbols)).map(Some));
    let mut lines = Vec::new();
    if let (Set::Follow(_), None) = (set, member) {
        return vec!["a FOLLOW set holds only terminals and $, never ε".to_owned()];
    }
    for (id, rule) in grammar.own_rules() {
        let mut gives =
            |what: String| lines.push(format!("{} gives {what}", grammar.rule_text(id)));
        if set == Set::First(rule.left) {
            let empty = Vec::from_iter(sets.all_nullable(&rule.right).then_some(None));
            gives(set_text(grammar, &[first_of(&rule.right), empty].concat()));
        }
        for (position, symbol) in rule.right.iter().enumerate() {
            if symbol.nonterminal().map(Set::Follow) == Some(set) {
                let (rest, outer) = (&rule.right[position + 1..], Set::Follow(rule.left));
                let inherited = set_text(grammar, &wanted_members(sets, outer));
                let inherited = format!("{} = {inherited}", outer.text(grammar));
                let own = (!rest.is_empty()).then(|| set_text(grammar, &first_of(rest)));
                let parts = own
                    .into_iter()
                    .chain(sets.all_nullable(rest).then_some(inherited));
                gives(Vec::from_iter(parts).join(" and "));
            }
        }
    }
    lines
}
