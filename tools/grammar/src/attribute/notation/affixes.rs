//! Turns the variables of `S↑v → N↓f↑n [f ← 1; v ← n]` into attributes.
//!
//! A symbol's attributes go by their order, and take their names from its first rule. Within a
//! rule, a variable *comes in* with a `↓` on the left or a `↑` on the right, and *goes out* with
//! the other arrows. One that goes out without an equation is a copy of the one that comes in.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Actions, rename};
use super::parser::{Scope, Statement};
use crate::attribute::errors;
use crate::attribute::expression::{Expression, Head, Name};
use crate::bnf::{Affix, Grammar, Rule, Symbol};
use crate::errors::Fallible;
use crate::read::split_label;

pub(super) fn resolve(grammar: &Grammar, actions: &mut Actions) -> Fallible<()> {
    for (id, rule) in grammar.own_rules() {
        let (mut inputs, mut outputs) = (FxHashMap::default(), Vec::new());
        for &(position, ref affix) in &rule.affixes {
            let attribute = Some(attribute_name(grammar, rule, position, affix)?);
            let name = Name::At {
                position,
                attribute,
            };
            if affix.is_inherited != (position == 0) {
                outputs.push((affix, name));
            } else if inputs.insert(affix.name.as_str(), name).is_some() {
                return Err(errors::affix_comes_twice(&affix.name, affix.span).into());
            }
        }
        let output = |variable: &str| Some(&outputs.iter().find(|it| it.0.name == variable)?.1);
        let mut assigned = FxHashSet::default();
        for (_, statement) in &mut actions[id] {
            rename(statement, &mut |name, is_assigned| {
                let Name::Bare(variable) = name else { return };
                let (input, output) = (inputs.get(variable.as_str()), output(variable));
                assigned.extend(is_assigned.then(|| variable.clone()));
                if let Some(meant) = if is_assigned {
                    output.or(input)
                } else {
                    input.or(output)
                } {
                    *name = meant.clone();
                }
            });
        }
        for (affix, name) in &outputs {
            let source = match assigned.contains(&affix.name) {
                true => output(&affix.name).filter(|first| *first != name),
                false => inputs.get(affix.name.as_str()),
            };
            let constant = affix.name.parse().ok().map(Head::Integer);
            if let Some(head) = source.cloned().map(Head::Name).or(constant) {
                let copy = Statement::Assign {
                    scope: Scope::Inferred,
                    name: name.clone(),
                    place: affix.span,
                    value: Expression::leaf(head, affix.span),
                };
                actions[id].push((rule.right.len(), copy));
            }
        }
    }
    Ok(())
}

fn affixes_at(rule: &Rule, position: usize) -> impl Iterator<Item = &Affix> {
    rule.affixes
        .iter()
        .filter(move |it| it.0 == position)
        .map(|it| &it.1)
}

fn attribute_name(
    grammar: &Grammar,
    rule: &Rule,
    position: usize,
    affix: &Affix,
) -> Fallible<String> {
    let Symbol::Nonterminal(owner) = rule.symbol(position) else {
        return Ok("lex".to_owned());
    };
    let is_alike = |it: &&Affix| it.is_inherited == affix.is_inherited;
    let written = Vec::from_iter(affixes_at(rule, position).filter(is_alike));
    let declared = Vec::from_iter(affixes_at(&grammar.rules[grammar.rules_of(owner)[0]], 0));
    let alike = Vec::from_iter((0..declared.len()).filter(|&at| is_alike(&declared[at])));
    if alike.len() != written.len() {
        let owner = grammar.nonterminal_name(owner);
        return Err(errors::affix_count(owner, alike.len(), affix).into());
    }
    let at = alike[written
        .iter()
        .take_while(|it| it.span != affix.span)
        .count()];
    let stem = |at: usize| {
        let name = &declared[at].name;
        split_label(name).map_or(name.clone(), |(stem, _)| stem)
    };
    Ok(match stem(at) {
        name if name.starts_with(|first: char| first.is_ascii_digit()) => {
            format!("value{}", at + 1)
        }
        name if (0..at).any(|earlier| stem(earlier) == name) => format!("{name}{}", at + 1),
        name => name,
    })
}
