//! Evaluation in recursive descent.
//!
//! A nonterminal's function takes its inherited attributes and returns its synthesised ones.
//! The attributes of the right side are its locals, and equations run where they stand. The
//! calls are frames in a vector, so depth is no danger.

use crate::attribute::machine::{Machine, Values, find};
use crate::attribute::walk::{Event, walk};
use crate::attribute::{Kind, Place};
use crate::bnf::RuleId;
use crate::errors::Fallible;
use crate::trace::stack_text;
use crate::tree::NodeId;

struct Frame {
    rule: RuleId,
    /// The position of the last symbol that it began to read.
    position: usize,
    locals: Values,
}

struct Calls<'m, 'a> {
    machine: &'m mut Machine<'a>,
    frames: Vec<Frame>,
    cursor: usize,
}

pub(super) fn evaluate(machine: &mut Machine) -> Fallible<()> {
    let tree = machine.tree;
    let outermost = Frame {
        rule: RuleId::GOAL,
        position: 0,
        locals: Values::new(),
    };
    let mut calls = Calls {
        machine,
        frames: vec![outermost],
        cursor: 0,
    };
    for event in walk(tree) {
        match event {
            Event::Token(node, rule, position) => calls.consume(node, rule, position),
            Event::Slot(node, rule, slot) => {
                if slot == 0 {
                    calls.call(rule);
                }
                calls.run(node, rule, slot)?;
                if slot == tree.nodes[node].children.len() {
                    calls.give_back();
                }
            }
        }
    }
    Ok(())
}

impl Calls<'_, '_> {
    fn top(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the outermost frame stays")
    }

    /// The values of `kind` at position `from` of the top frame, as a neighbour calls them.
    fn pass(&self, kind: Kind, from: usize, to: usize) -> Values {
        let locals = self.frames[self.frames.len() - 1].locals.iter();
        let passed = locals.filter(|(place, _)| {
            place.position == from && self.machine.definition.kind(*place) == kind
        });
        passed
            .map(|&(place, value)| (Place::new(to, place.attribute), value))
            .collect()
    }

    fn call(&mut self, rule: RuleId) {
        self.top().position += 1;
        let position = self.top().position;
        let locals = self.pass(Kind::Inherited, position, 0);
        self.frames.push(Frame {
            rule,
            position: 0,
            locals,
        });
        self.record(|machine| format!("call {}", machine.definition.rule_text(rule)));
    }

    fn consume(&mut self, node: NodeId, rule: RuleId, position: usize) {
        let values = self.machine.scan_all(node, rule, position);
        self.record(|machine| {
            format!(
                "consume {}",
                machine.entry_text(machine.name(node), &values)
            )
        });
        self.top().locals.extend(values);
        self.top().position = position;
        self.cursor += 1;
    }

    fn run(&mut self, node: NodeId, rule: RuleId, slot: usize) -> Fallible<()> {
        for equation in self.machine.definition.equations_at(rule, slot) {
            let locals = &self.frames[self.frames.len() - 1].locals;
            let value = self
                .machine
                .run(node, equation, &|place| find(locals, place))?;
            self.top().locals.push((equation.target, value));
            self.record(|machine| machine.result_text(rule, equation.target, value));
        }
        Ok(())
    }

    fn give_back(&mut self) {
        let results = self.pass(
            Kind::Synthesised,
            0,
            self.frames[self.frames.len() - 2].position,
        );
        let rule = self.top().rule;
        self.record(|machine| {
            format!(
                "return {}",
                machine.entry_text(function(machine, rule), &results)
            )
        });
        self.frames.pop();
        self.top().locals.extend(results);
    }

    fn record(&mut self, action: impl FnOnce(&Machine) -> String) {
        self.machine.record(self.cursor, |machine| {
            let call = |frame: &Frame| {
                let is_parameter = |place: &Place| {
                    place.position == 0 && machine.definition.kind(*place) == Kind::Inherited
                };
                let parameters: Values = frame
                    .locals
                    .iter()
                    .filter(|(place, _)| is_parameter(place))
                    .copied()
                    .collect();
                machine.entry_text(function(machine, frame.rule), &parameters)
            };
            (stack_text(&self.frames[1..], call), action(machine))
        });
    }
}

fn function<'a>(machine: &Machine<'a>, rule: RuleId) -> &'a str {
    let grammar = &machine.definition.grammar;
    grammar.nonterminal_name(grammar.rules[rule].left)
}
