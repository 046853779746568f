//! Infers which attributes are inherited, and checks that each has exactly one equation
//! wherever it needs one.

use atomc_diagnostics::{Diagnostics, Span, suggest};
use rustc_hash::FxHashMap;

use crate::attribute::builtin::Lexical;
use crate::attribute::{AttributeId, Definition, Kind, Place, errors};
use crate::bnf::{RuleId, Symbol};

/// Where each attribute is first defined.
type Defined = FxHashMap<AttributeId, Span>;

pub(super) fn check(definition: &mut Definition, diagnostics: &mut Diagnostics) {
    let defined = infer_kinds(definition, diagnostics);
    check_reads(definition, &defined, diagnostics);
    if diagnostics.has_errors() {
        return;
    }
    let start = Symbol::Nonterminal(definition.grammar.start());
    for attribute in definition.attributes_of(start, Kind::Inherited) {
        diagnostics.push(errors::start_inherits(
            &definition.attribute_text(attribute),
            defined[&attribute],
        ));
    }
    for (rule, _) in definition.grammar.own_rules() {
        check_rule(definition, rule, &defined, diagnostics);
    }
}

fn infer_kinds(definition: &mut Definition, diagnostics: &mut Diagnostics) -> Defined {
    let mut defined = Defined::default();
    let equations = definition.equations.values().flatten();
    for (target, span) in Vec::from_iter(equations.map(|it| (it.target, it.span))) {
        let kind = Kind::defined_at(target.position);
        let name = definition.attribute_text(target.attribute);
        match (definition.kind(target), defined.get(&target.attribute)) {
            (Kind::Local | Kind::Effect, _) => {}
            (Kind::Lexical, _) => diagnostics.push(errors::token_defined(&name, span)),
            (known, Some(&first)) if known != kind => {
                diagnostics.push(errors::both_kinds(&name, kind, span, first))
            }
            (_, Some(_)) => {}
            (_, None) => {
                definition.attributes[target.attribute].kind = kind;
                defined.insert(target.attribute, span);
            }
        }
    }
    defined
}

fn check_reads(definition: &Definition, defined: &Defined, diagnostics: &mut Diagnostics) {
    let equations = definition.equations.values().flatten();
    for (place, span) in equations.flat_map(|equation| equation.value.reads()) {
        let attribute = &definition.attributes[place.attribute];
        let others: Vec<&str> = match attribute.kind {
            Kind::Lexical if Lexical::named(&attribute.name).is_none() => {
                let (grammar, terminal) = (&definition.grammar, attribute.owner.terminal());
                // A lecture may give its tokens any attribute. Punctuation has none to give.
                let names = Lexical::NAMES.map(|(name, _)| name);
                let is_typo = suggest::nearest(&attribute.name, names).is_some();
                if terminal.is_some_and(|it| !grammar.terminals[it].quoted) && !is_typo {
                    let owner = grammar.name(attribute.owner);
                    diagnostics.push(errors::token_attribute(owner, &attribute.name, span));
                    continue;
                }
                names.to_vec()
            }
            Kind::Synthesised if !defined.contains_key(&place.attribute) => {
                let all = definition.attributes.iter();
                let own =
                    all.filter(|(id, it)| it.owner == attribute.owner && defined.contains_key(id));
                own.map(|(_, it)| it.name.as_str()).collect()
            }
            _ => continue,
        };
        let nearest = suggest::nearest(&attribute.name, others.iter().copied());
        let owner = definition.grammar.name(attribute.owner);
        diagnostics.push(errors::unknown_attribute(
            owner,
            &attribute.name,
            &others,
            nearest,
            span,
        ));
    }
}

fn check_rule(
    definition: &Definition,
    id: RuleId,
    defined: &Defined,
    diagnostics: &mut Diagnostics,
) {
    let mut own = FxHashMap::default();
    for equation in &definition.equations[id] {
        if let Some(first) = own.insert(equation.target, equation.span) {
            diagnostics.push(errors::doubled(
                &definition.place_text(id, equation.target),
                equation.span,
                first,
            ));
        }
    }
    let rule = &definition.grammar.rules[id];
    for position in 0..=rule.right.len() {
        let kind = Kind::defined_at(position);
        for attribute in definition.attributes_of(rule.symbol(position), kind) {
            let place = Place::new(position, attribute);
            if !own.contains_key(&place) {
                diagnostics.push(errors::missing(definition, id, place, defined[&attribute]));
            }
        }
    }
}
