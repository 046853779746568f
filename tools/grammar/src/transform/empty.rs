//! Removes ε-rules and cycles, behind which left recursion can hide.

use cranelift_entity::EntityRef;

use super::draft::{Alternative, Draft, SIZE, Transformed};
use crate::bnf::{Grammar, Nonterminal, Symbol};
use crate::graph::components;
use crate::limit::Limit;
use crate::sets::Sets;

/// Writes each rule with and without each of its nullable symbols. If ε is a sentence, it stays
/// as the rule of a new start symbol that nothing else uses.
pub(super) fn remove_empty_rules(grammar: &Grammar) -> Result<Transformed, Limit> {
    let sets = Sets::new(grammar);
    let mut draft = Draft::new(grammar);
    let mut changed = Vec::new();
    for nonterminal in grammar.own_nonterminals() {
        let (mut all, mut size) = (Vec::new(), 0);
        for alternative in draft.alternatives(nonterminal) {
            let variants = variants(alternative, &sets)?;
            size += variants.iter().map(Vec::len).sum::<usize>();
            SIZE.check(size)?;
            all.extend(variants.into_iter().filter(|it| !it.is_empty()));
        }
        if all != draft.alternatives(nonterminal) {
            draft.define(nonterminal, all)?;
            changed.push(nonterminal);
        }
    }
    let old_start = Symbol::Nonterminal(draft.start);
    if sets.is_nullable(old_start) {
        draft.start = draft.add_primed(draft.start);
        draft.define(draft.start, [vec![old_start], Vec::new()])?;
        changed.push(draft.start);
    }
    if !changed.is_empty() {
        draft.record("Remove the ε-rules.".to_owned(), &changed);
    }
    Ok(draft.finish())
}

fn variants(alternative: &[Symbol], sets: &Sets) -> Result<Vec<Alternative>, Limit> {
    let mut variants = vec![Vec::new()];
    for &symbol in alternative {
        // A symbol that derives nothing but ε can simply go.
        let only_empty = symbol
            .nonterminal()
            .is_some_and(|nonterminal| sets.first(nonterminal).is_clear());
        if only_empty {
            continue;
        }
        let without = if sets.is_nullable(symbol) {
            variants.clone()
        } else {
            Vec::new()
        };
        variants.iter_mut().for_each(|variant| variant.push(symbol));
        variants.extend(without);
        SIZE.check(variants.len() * variants[0].len())?;
    }
    Ok(variants)
}

/// Without ε-rules a cycle `A ⇒+ A` consists of rules `A → B`. Its members all have the same
/// phrases, so the first takes over their rules and stands in for them everywhere.
pub(super) fn remove_cycles(grammar: &Grammar) -> Result<Transformed, Limit> {
    let mut units = vec![Vec::new(); grammar.nonterminals.len()];
    for (_, rule) in grammar.own_rules() {
        if let [Symbol::Nonterminal(only)] = rule.right[..] {
            units[rule.left.index()].push(only.index());
        }
    }
    let mut draft = Draft::new(grammar);
    for mut cycle in components(&units)
        .into_iter()
        .filter(|component| component.len() > 1)
    {
        cycle.sort_unstable();
        let members: Vec<_> = cycle.into_iter().map(Nonterminal::new).collect();
        let leader = members[0];
        let stand_in = |&symbol: &Symbol| match symbol {
            Symbol::Nonterminal(member) if members.binary_search(&member).is_ok() => {
                Symbol::Nonterminal(leader)
            }
            _ => symbol,
        };
        let united: Vec<_> = members
            .iter()
            .flat_map(|&member| draft.alternatives(member))
            .cloned()
            .collect();
        draft.define(leader, united)?;
        for user in grammar.own_nonterminals() {
            let renamed = draft
                .alternatives(user)
                .iter()
                .map(|symbols| symbols.iter().map(stand_in).collect::<Vec<_>>());
            let kept: Vec<_> = renamed
                .filter(|symbols| symbols[..] != [Symbol::Nonterminal(user)])
                .collect();
            if kept != draft.alternatives(user) {
                draft.define(user, kept)?;
            }
        }
        if members.contains(&draft.start) {
            draft.start = leader;
        }
        let names: Vec<_> = members
            .iter()
            .map(|&member| draft.name_of(member))
            .collect();
        draft.record(
            format!("Merge {}, which derive each other.", names.join(", ")),
            &[leader],
        );
    }
    Ok(draft.finish())
}
