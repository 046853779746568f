//! Lays equations out as a translation scheme: each gets the place in its rule at which it runs.
//!
//! An inherited attribute is computed just before its symbol, and a synthesised one last. What
//! has an effect stays where it was written, unless it is needed earlier or cannot run yet. All
//! methods follow this one layout, which is why their effects come in the same order.

use std::collections::BTreeSet;

use atomc_diagnostics::Diagnostics;

use super::{Definition, Equation, Kind, errors};
use crate::bnf::RuleId;

pub(super) fn schedule(definition: &mut Definition, diagnostics: &mut Diagnostics) {
    for rule in definition.grammar.rules.keys() {
        definition.equations[rule] = in_dependency_order(definition, rule);
        let slots = slots(definition, rule);
        for (index, slot) in slots.into_iter().enumerate() {
            let equation = &definition.equations[rule][index];
            if slot > equation.slot && definition.kind(equation.target) == Kind::Effect {
                diagnostics.push(errors::action_too_early(equation.span));
            }
            definition.equations[rule][index].slot = slot;
        }
        definition.equations[rule].sort_by_key(|equation| equation.slot);
    }
}

/// For each equation of `rule`, those whose targets it reads.
pub(super) fn sources(definition: &Definition, rule: RuleId) -> Vec<Vec<usize>> {
    let of = |equation: &Equation| {
        equation
            .reads
            .iter()
            .filter_map(|&read| definition.definer(rule, read))
            .collect()
    };
    definition.equations[rule].iter().map(of).collect()
}

/// The written order, but for equations that have to wait. Those on a cycle come last.
fn in_dependency_order(definition: &Definition, rule: RuleId) -> Vec<Equation> {
    let sources = sources(definition, rule);
    let mut waiting = BTreeSet::from_iter(0..sources.len());
    let mut order = Vec::new();
    while let Some(&next) = waiting
        .iter()
        .find(|&&it| sources[it].iter().all(|source| !waiting.contains(source)))
    {
        waiting.remove(&next);
        order.push(next);
    }
    order
        .into_iter()
        .chain(waiting)
        .map(|index| definition.equations[rule][index].clone())
        .collect()
}

fn slots(definition: &Definition, rule: RuleId) -> Vec<usize> {
    let (equations, sources) = (&definition.equations[rule], sources(definition, rule));
    let end = definition.grammar.rules[rule].right.len();
    let (mut earliest, mut slots) = (vec![0; equations.len()], Vec::new());
    for (index, equation) in equations.iter().enumerate() {
        let from_children = equation
            .reads
            .iter()
            .filter(|&&read| definition.kind(read) != Kind::Inherited);
        let from_equations = sources[index].iter().map(|&source| earliest[source]);
        earliest[index] = from_children
            .map(|read| read.position)
            .chain(from_equations)
            .max()
            .unwrap_or(0);
        let latest = equation.target.position.checked_sub(1).unwrap_or(end);
        let is_free = definition.kind(equation.target) != Kind::Effect && equation.value.is_pure();
        slots.push(if is_free {
            latest
        } else {
            equation.slot.max(earliest[index]).min(latest)
        });
    }
    for index in (0..equations.len()).rev() {
        for &source in &sources[index] {
            slots[source] = slots[source].min(slots[index]);
        }
    }
    slots
}
