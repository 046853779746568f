//! Evaluation on the stack of a table-driven LL(1) parser.
//!
//! An expansion pushes the rule's actions along with its symbols, and under each nonterminal a
//! record that will receive its synthesised attributes. By the time an action is on top, the
//! symbols that it reads are long popped. So each record, as it is popped, copies its values
//! down to the records of the same rule that need them, whose depths the rule tells.

use cranelift_entity::PrimaryMap;

use crate::attribute::machine::{Machine, Values, find};
use crate::attribute::value::Value;
use crate::attribute::{Definition, Kind, Place};
use crate::bnf::{RuleId, Symbol};
use crate::errors::Fallible;
use crate::trace::stack_text;
use crate::tree::NodeId;

/// What an expansion pushes. Each has a slot or a position in the rule.
#[derive(Clone, Copy)]
enum Part {
    Action(usize),
    Symbol(usize),
    Receiver(usize),
}

struct Record {
    rule: RuleId,
    /// The index of its part in the rule's layout.
    index: usize,
    /// The node that the rule was expanded at. `S' → S` has none.
    node: Option<NodeId>,
    values: Values,
}

struct Parser<'m, 'a> {
    machine: &'m mut Machine<'a>,
    layouts: PrimaryMap<RuleId, Vec<Part>>,
    stack: Vec<Record>,
    cursor: usize,
}

pub(super) fn evaluate(machine: &mut Machine) -> Fallible<()> {
    let definition = machine.definition;
    let layouts = definition
        .grammar
        .rules
        .keys()
        .map(|rule| layout(definition, rule))
        .collect();
    let mut parser = Parser {
        machine,
        layouts,
        stack: Vec::new(),
        cursor: 0,
    };
    parser.push(RuleId::GOAL, None);
    while let Some(top) = parser.stack.pop() {
        match parser.layouts[top.rule][top.index] {
            Part::Action(slot) => parser.act(top, slot)?,
            Part::Symbol(position) => parser.match_or_expand(&top, position),
            Part::Receiver(_) => {
                let action = top.node.map_or("accept", |_| "copy down");
                parser.record(&top, |_| action.to_owned());
                parser.copy_down(top.rule, top.index + 1, &top.values);
            }
        }
    }
    Ok(())
}

/// The parts of `rule` from left to right, which on the stack is from the top down.
fn layout(definition: &Definition, rule: RuleId) -> Vec<Part> {
    let right = &definition.grammar.rules[rule].right;
    let mut parts = Vec::new();
    for slot in 0..=right.len() {
        parts.extend(
            (!definition.equations_at(rule, slot).is_empty()).then_some(Part::Action(slot)),
        );
        if let Some(&symbol) = right.get(slot) {
            parts.push(Part::Symbol(slot + 1));
            parts.extend(
                definition
                    .attributes_of(symbol, Kind::Synthesised)
                    .next()
                    .map(|_| Part::Receiver(slot + 1)),
            );
        }
    }
    parts
}

impl Parser<'_, '_> {
    fn push(&mut self, rule: RuleId, node: Option<NodeId>) {
        let indices = (0..self.layouts[rule].len()).rev();
        self.stack.extend(indices.map(|index| Record {
            rule,
            index,
            node,
            values: Values::new(),
        }));
    }

    fn match_or_expand(&mut self, top: &Record, position: usize) {
        let tree = self.machine.tree;
        let node = top.node.map_or(tree.root(), |parent| {
            tree.nodes[parent].children[position - 1]
        });
        let Some(rule) = tree.nodes[node].rule else {
            let values = self.machine.scan_all(node, top.rule, position);
            self.record(top, |machine| {
                format!("match {}", machine.entry_text(machine.name(node), &values))
            });
            self.cursor += 1;
            return self.copy_down(top.rule, top.index + 1, &values);
        };
        self.record(top, |machine| {
            format!("expand {}", machine.definition.rule_text(rule))
        });
        self.push(rule, Some(node));
        let inherited: Values = top
            .values
            .iter()
            .map(|&(place, value)| (Place::new(0, place.attribute), value))
            .collect();
        self.copy_down(rule, 0, &inherited);
    }

    fn act(&mut self, top: Record, slot: usize) -> Fallible<()> {
        let node = top.node.expect("rule 0 has no action");
        let mut known = top.values.clone();
        for equation in self.machine.definition.equations_at(top.rule, slot) {
            let value = self
                .machine
                .run(node, equation, &|place| find(&known, place))?;
            self.record(&top, |machine| {
                machine.result_text(top.rule, equation.target, value)
            });
            known.push((equation.target, value));
        }
        self.copy_down(top.rule, top.index + 1, &known[top.values.len()..]);
        Ok(())
    }

    /// The parts of `rule` from index `first` on are on top of the stack. Under them lies the
    /// receiver of its left side, if that has synthesised attributes.
    fn copy_down(&mut self, rule: RuleId, first: usize, values: &[(Place, Value)]) {
        let (definition, parts) = (self.machine.definition, &self.layouts[rule][first..]);
        for &(place, value) in values {
            let mut records = self.stack.iter_mut().rev();
            for (part, record) in parts.iter().zip(&mut records) {
                let is_needed = match *part {
                    Part::Action(slot) => definition
                        .equations_at(rule, slot)
                        .iter()
                        .any(|it| it.reads.contains(&place)),
                    Part::Symbol(position) => position == place.position,
                    Part::Receiver(_) => false,
                };
                record.values.extend(is_needed.then_some((place, value)));
            }
            if place.position == 0
                && definition.kind(place) == Kind::Synthesised
                && let Some(receiver) = records.next()
                && let Part::Receiver(position) = self.layouts[receiver.rule][receiver.index]
            {
                receiver
                    .values
                    .push((Place::new(position, place.attribute), value));
            }
        }
    }

    /// An action is shown as `{}`, and the receiver of `T` as `↑T`.
    fn record(&mut self, top: &Record, action: impl FnOnce(&Machine) -> String) {
        self.machine.record(self.cursor, |machine| {
            let grammar = &machine.definition.grammar;
            let text = |record: &Record| {
                let symbol = |position| -> Symbol { grammar.rules[record.rule].symbol(position) };
                let name = match self.layouts[record.rule][record.index] {
                    Part::Action(_) => "{}".to_owned(),
                    Part::Symbol(position) => grammar.name(symbol(position)).to_owned(),
                    Part::Receiver(position) => format!("↑{}", grammar.name(symbol(position))),
                };
                machine.entry_text(&name, &record.values)
            };
            (
                format!("{} {}", stack_text(&self.stack, text), text(top))
                    .trim_start()
                    .to_owned(),
                action(machine),
            )
        });
    }
}
