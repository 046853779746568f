//! Removes left recursion from a translation scheme, and rewrites its equations to match.
//!
//! As with plain rules, [`substitute`] first makes indirect recursion direct, and [`direct`] then
//! removes that. Each moves the equations to the places that their symbols have moved to.

mod direct;
mod substitute;

use atomc_diagnostics::Diagnostics;
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;

use super::{Attribute, AttributeId, Definition, Equation, Kind, Place, errors, schedule};
use crate::blueprint::Blueprint;
use crate::bnf::{Nonterminal, Rule, Symbol};
use crate::errors::Fallible;
use crate::names::Names;
use crate::transform::{Change, find_left_recursion, left_corner_groups, needs_cleaning};

#[derive(Clone)]
struct Alternative {
    rule: Rule,
    equations: Vec<Equation>,
}

struct Draft {
    blueprint: Blueprint,
    attributes: PrimaryMap<AttributeId, Attribute>,
    alternatives: SecondaryMap<Nonterminal, Vec<Alternative>>,
    /// For `A`, its `A'`.
    rests: SecondaryMap<Nonterminal, Option<Nonterminal>>,
    names: Names,
    changes: Vec<Change>,
    /// How much substitution has written so far.
    written: usize,
}

pub fn remove_left_recursion(definition: &Definition) -> Fallible<(Definition, Vec<Change>)> {
    let grammar = &definition.grammar;
    let has_unit_cycle = grammar
        .own_rules()
        .any(|(_, rule)| rule.right == [rule.symbol(0)]);
    if let Some(recursion) =
        find_left_recursion(grammar).filter(|_| has_unit_cycle || needs_cleaning(grammar))
    {
        return Err(errors::hidden_recursion(grammar.rules[recursion.path[0].0].span).into());
    }
    let mut draft = Draft {
        blueprint: Blueprint::over(grammar, Vec::new()),
        attributes: definition.attributes.clone(),
        alternatives: SecondaryMap::new(),
        rests: SecondaryMap::new(),
        names: Names::of(grammar),
        changes: Vec::new(),
        written: 0,
    };
    for (id, rule) in grammar.own_rules() {
        draft.alternatives[rule.left].push(Alternative {
            rule: rule.clone(),
            equations: definition.equations[id].clone(),
        });
    }
    for group in left_corner_groups(grammar) {
        for (count, &later) in group.iter().enumerate() {
            for &earlier in &group[..count] {
                draft.substitute(Nonterminal::new(earlier), Nonterminal::new(later))?;
            }
            draft.remove_direct(Nonterminal::new(later))?;
        }
    }
    let changes = std::mem::take(&mut draft.changes);
    Ok((draft.finish(grammar.own_nonterminals()), changes))
}

impl Alternative {
    fn begins_with(&self, nonterminal: Nonterminal) -> bool {
        self.rule.right.first() == Some(&Symbol::Nonterminal(nonterminal))
    }
}

fn moved(equation: &Equation, slot: usize, to: impl Fn(Place) -> Place) -> Equation {
    Equation::new(
        to(equation.target),
        equation.value.moved(&to),
        slot,
        equation.span,
    )
}

impl Draft {
    fn name(&self, nonterminal: Nonterminal) -> &str {
        &self.blueprint.nonterminals[nonterminal].name
    }

    fn note(&mut self, reason: String) {
        self.changes.push(Change {
            reason,
            definitions: Vec::new(),
        });
    }

    fn attribute(&mut self, owner: Nonterminal, name: String, kind: Kind) -> AttributeId {
        self.attributes.push(Attribute {
            owner: Symbol::Nonterminal(owner),
            name,
            kind,
        })
    }

    /// Drops what substitution has made unreachable. Building renumbers the symbols.
    fn finish(mut self, order: impl Iterator<Item = Nonterminal>) -> Definition {
        let order = order.flat_map(|own| [Some(own), self.rests[own]]).flatten();
        let mut all: Vec<_> = order
            .flat_map(|left| std::mem::take(&mut self.alternatives[left]))
            .collect();
        self.blueprint.rules = all.iter().map(|it| it.rule.clone()).collect();
        let useful = self.blueprint.usefulness().useful;
        all.retain(|it| useful.contains(it.rule.left));
        let grammar = self.blueprint.build().expect("the sentences are kept");
        let mut attributes = PrimaryMap::new();
        let (mut numbers, mut equations) = (FxHashMap::default(), SecondaryMap::new());
        for ((id, rule), alternative) in grammar.own_rules().zip(all) {
            for place in alternative
                .equations
                .iter()
                .flat_map(|it| it.reads.iter().chain([&it.target]))
            {
                let owner = rule.symbol(place.position);
                numbers.entry((owner, place.attribute)).or_insert_with(|| {
                    attributes.push(Attribute {
                        owner,
                        ..self.attributes[place.attribute].clone()
                    })
                });
            }
            let renumber = |place: Place| {
                Place::new(
                    place.position,
                    numbers[&(rule.symbol(place.position), place.attribute)],
                )
            };
            equations[id] = alternative
                .equations
                .iter()
                .map(|it| moved(it, it.slot, renumber))
                .collect();
        }
        let mut definition = Definition {
            grammar,
            attributes,
            equations,
        };
        schedule::schedule(&mut definition, &mut Diagnostics::default());
        definition
    }
}
