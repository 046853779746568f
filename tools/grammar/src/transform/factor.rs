//! Left factoring: `A → α β1 | α β2` becomes `A → α A'`, `A' → β1 | β2`.
//!
//! A top-down parser then reads the common α first, and chooses only where the rules differ.

use indexmap::IndexMap;

use super::draft::{Alternative, Draft, Transformed};
use crate::bnf::{Grammar, Nonterminal, Symbol};
use crate::limit::Limit;

pub fn factor(grammar: &Grammar) -> Result<Transformed, Limit> {
    let mut draft = Draft::new(grammar);
    let mut pending: Vec<_> = grammar.own_nonterminals().collect();
    pending.reverse();
    while let Some(nonterminal) = pending.pop() {
        pending.extend(factor_once(&mut draft, nonterminal)?.into_iter().rev());
    }
    Ok(draft.finish())
}

/// Factors each group of alternatives with the same first symbol. Returns the new nonterminals.
fn factor_once(draft: &mut Draft, nonterminal: Nonterminal) -> Result<Vec<Nonterminal>, Limit> {
    let mut groups: IndexMap<Option<Symbol>, Vec<Alternative>> = IndexMap::new();
    for alternative in draft.alternatives(nonterminal) {
        let group = groups.entry(alternative.first().copied()).or_default();
        if !group.contains(alternative) {
            group.push(alternative.clone());
        }
    }
    if groups.len() == draft.alternatives(nonterminal).len() {
        return Ok(Vec::new());
    }
    let (mut alternatives, mut made, mut prefixes) = (Vec::new(), Vec::new(), Vec::new());
    for mut group in groups.into_values() {
        if group.len() == 1 {
            alternatives.append(&mut group);
            continue;
        }
        let is_common = |&position: &usize| {
            group
                .iter()
                .all(|other| other.get(position) == group[0].get(position))
        };
        let prefix = &group[0][..(0..group[0].len()).take_while(is_common).count()];
        let rest = draft.add_primed(nonterminal);
        draft.define(
            rest,
            group
                .iter()
                .map(|alternative| alternative[prefix.len()..].to_vec()),
        )?;
        alternatives.push([prefix, &[Symbol::Nonterminal(rest)]].concat());
        prefixes.push(draft.text(prefix));
        made.push(rest);
    }
    draft.define(nonterminal, alternatives)?;
    let reason = match &prefixes[..] {
        [] => format!(
            "Drop the repeated alternatives of {}.",
            draft.name_of(nonterminal)
        ),
        _ => format!(
            "Factor {} out of {}.",
            prefixes.join(" and "),
            draft.name_of(nonterminal)
        ),
    };
    draft.record(reason, &[&[nonterminal], &made[..]].concat());
    Ok(made)
}
