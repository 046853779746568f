//! Evaluation on the value stack of an LR parser.
//!
//! A shift pushes what the scanner knows. A reduction reads the values of its right side, pops
//! them, and pushes those of its left side. An action inside a rule runs when its
//! [marker](crate::attribute::markers) is reduced, and reads further down than it pops.

use crate::attribute::machine::{Machine, Values, find};
use crate::attribute::markers::{Label, Marked};
use crate::attribute::value::Value;
use crate::attribute::walk::{Event, walk};
use crate::attribute::{Kind, Place};
use crate::bnf::RuleId;
use crate::errors::Fallible;
use crate::trace::stack_text;
use crate::tree::NodeId;

struct Entry<'a> {
    name: &'a str,
    values: Values<Label<'a>>,
}

struct Parser<'m, 'a> {
    machine: &'m mut Machine<'a>,
    marked: &'m Marked<'m>,
    stack: Vec<Entry<'m>>,
    cursor: usize,
}

pub(super) fn evaluate<'m>(machine: &'m mut Machine, marked: &'m Marked<'m>) -> Fallible<()> {
    let tree = machine.tree;
    let mut parser = Parser {
        machine,
        marked,
        stack: Vec::new(),
        cursor: 0,
    };
    for event in walk(tree) {
        match event {
            Event::Token(node, rule, position) => parser.shift(node, rule, position),
            Event::Slot(node, rule, slot) => parser.reduce(node, rule, slot)?,
        }
    }
    parser.record(|_| "accept".to_owned());
    Ok(())
}

impl<'m> Parser<'m, '_> {
    fn shift(&mut self, node: NodeId, rule: RuleId, position: usize) {
        let name = self.machine.name(node);
        self.record(|_| format!("shift {name}"));
        let values = self.machine.scan_all(node, rule, position);
        let labelled =
            |&(place, value): &(Place, Value)| (self.marked.label(place.attribute), value);
        let values = values.iter().map(labelled).collect();
        self.stack.push(Entry { name, values });
        self.cursor += 1;
    }

    /// Reduces the rule if `slot` is its end, and otherwise the marker there if it has one.
    fn reduce(&mut self, node: NodeId, id: RuleId, slot: usize) -> Fallible<()> {
        let (definition, marked) = (self.machine.definition, self.marked);
        let (rule, base) = (
            &definition.grammar.rules[id],
            self.stack.len() - marked.height(id, slot),
        );
        let mut computed = Values::new();
        // A copy that needs no marker is run for the record only: its value is not kept.
        for equation in definition.equations_at(id, slot) {
            let value = self.machine.run(node, equation, &|place| {
                read(marked, &self.stack, base, id, &computed, place)
            })?;
            computed.push((equation.target, value));
        }
        let (is_end, marker) = (slot == rule.right.len(), marked.marker(id, slot));
        if !is_end && marker.is_none() {
            return Ok(());
        }
        self.record(|machine| {
            let reduced =
                marker.map_or_else(|| definition.rule_text(id), |name| format!("{name} → ε"));
            let results = computed
                .iter()
                .map(|&(place, value)| format!("; {}", machine.result_text(id, place, value)));
            format!("reduce {reduced}{}", String::from_iter(results))
        });
        let mut values = self.handed_on(id, slot, base, &computed);
        if is_end {
            self.stack.truncate(base);
        } else {
            values.extend(
                computed
                    .iter()
                    .map(|&(place, value)| (Label::Computed(place), value)),
            );
        }
        self.stack.push(Entry {
            name: marker.unwrap_or(definition.grammar.nonterminal_name(rule.left)),
            values,
        });
        Ok(())
    }

    /// All that the rule at its end, or else the next symbol, has to hand on, whenever it was computed.
    fn handed_on(
        &self,
        id: RuleId,
        slot: usize,
        base: usize,
        computed: &[(Place, Value)],
    ) -> Values<Label<'m>> {
        let (definition, marked) = (self.machine.definition, self.marked);
        let is_end = slot == definition.grammar.rules[id].right.len();
        let position = if is_end { 0 } else { slot + 1 };
        let is_handed = |&place: &Place| {
            place.position == position
                && definition.kind(place) == Kind::defined_at(position)
                && !marked.is_elided(id, place)
        };
        let targets = definition.equations[id].iter().map(|it| it.target);
        let value = |place| read(marked, &self.stack, base, id, computed, place);
        targets
            .filter(is_handed)
            .map(|place| (marked.label(place.attribute), value(place)))
            .collect()
    }

    /// An entry is shown as `T=12`, or by its name alone if it has no value.
    fn record(&mut self, action: impl FnOnce(&Machine) -> String) {
        self.machine.record(self.cursor, |machine| {
            let text = |entry: &Entry| {
                let named = entry
                    .values
                    .iter()
                    .filter(|(label, _)| matches!(label, Label::Named(_)));
                let values: Vec<_> = named.map(|&(_, value)| machine.brief(value)).collect();
                if values.is_empty() {
                    entry.name.to_owned()
                } else {
                    format!("{}={}", entry.name, values.join(","))
                }
            };
            (stack_text(&self.stack, text), action(machine))
        });
    }
}

/// The value of `place` for a rule whose right side begins at `base`.
fn read<'m>(
    marked: &Marked<'m>,
    stack: &[Entry<'m>],
    base: usize,
    rule: RuleId,
    computed: &[(Place, Value)],
    place: Place,
) -> Value {
    if let Some(&(_, value)) = computed.iter().find(|(known, _)| *known == place) {
        return value;
    }
    let (offset, label) = marked
        .locate(rule, place)
        .expect("every attribute has a home");
    find(&stack[base.strict_add_signed(offset)].values, label)
}
