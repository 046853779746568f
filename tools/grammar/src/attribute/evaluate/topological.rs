//! Evaluation in a topological order of the dependency graph, which suits any tree without a cycle.
//!
//! An instance is *ready* once all that it needs is known. Of those that are ready, the one that
//! a left-to-right walk meets first is taken, so that there is just one order.

use std::collections::BTreeSet;

use crate::attribute::dependency::Graph;
use crate::attribute::machine::Machine;
use crate::attribute::value::Value;
use crate::attribute::{Kind, errors};
use crate::errors::Fallible;

/// How many of the ready instances a trace lists.
const SHOWN: usize = 6;

pub(super) fn evaluate(machine: &mut Machine) -> Fallible<()> {
    let graph = Graph::new(machine.definition, machine.tree);
    let mut waiting: Vec<_> = graph.needs.iter().map(Vec::len).collect();
    let mut users = vec![Vec::new(); waiting.len()];
    graph.edges().for_each(|(from, to)| users[from].push(to));
    let mut ready: BTreeSet<_> = (0..waiting.len())
        .filter(|&number| waiting[number] == 0)
        .collect();
    let mut values = vec![Value::Nil; waiting.len()];
    while let Some(&next) = ready.first() {
        let instance = &graph.instances[next];
        values[next] = match instance.equation {
            None => machine.scan(instance.node, instance.attribute),
            Some((node, _, equation)) => machine.run(node, equation, &|place| {
                let index = equation.reads.binary_search(&place).expect("it is read");
                values[graph.needs[next][index]]
            })?,
        };
        machine.record(0, |machine| describe(machine, &graph, &ready, values[next]));
        ready.pop_first();
        for &user in &users[next] {
            waiting[user] -= 1;
            ready.extend((waiting[user] == 0).then_some(user));
        }
    }
    if waiting.iter().all(|&count| count == 0) {
        return Ok(());
    }
    let cycle = graph
        .cycle()
        .expect("only a cycle keeps an instance waiting");
    let error = errors::circular(machine.definition, &graph, &cycle, |node| {
        machine.phrase(node)
    });
    Err(error.into())
}

/// The instances that are ready, numbered from 1, and the value of the first.
fn describe(
    machine: &Machine,
    graph: &Graph,
    ready: &BTreeSet<usize>,
    value: Value,
) -> (String, String) {
    let mut numbers: Vec<_> = ready
        .iter()
        .take(SHOWN)
        .map(|number| (number + 1).to_string())
        .collect();
    numbers.extend((ready.len() > SHOWN).then(|| "…".to_owned()));
    let attribute = graph.instances[*ready.first().expect("one is being evaluated")].attribute;
    let name = format!(
        "{}: {}",
        numbers[0],
        machine.definition.attribute_text(attribute)
    );
    let is_effect = machine.definition.attributes[attribute].kind == Kind::Effect;
    (
        numbers.join(" "),
        machine.evaluation.assignment_text(name, is_effect, value),
    )
}
