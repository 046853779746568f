//! An LR table as JSON. It can have a million entries, so they go straight into the text.

use cranelift_entity::EntityRef;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{column_text, steps};
use crate::bnf::{Grammar, RuleId};
use crate::lr::lalr::Work;
use crate::lr::table::{Conflict, Table};
use crate::show::rules_json;

/// A JSON array, made on demand.
struct List<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for List<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// A JSON object, made on demand.
struct Pairs<F>(F);

impl<'a, F: Fn() -> I, I: Iterator<Item = (&'a str, usize)>> Serialize for Pairs<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0())
    }
}

#[derive(Serialize)]
struct Whole<States, Conflicts> {
    method: String,
    rules: Value,
    states: States,
    conflicts: Conflicts,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Value>,
}

#[derive(Serialize)]
struct State<Shifts, Reductions, Gotos> {
    kernel: Vec<String>,
    shifts: Shifts,
    reductions: Reductions,
    gotos: Gotos,
    accepts: bool,
}

#[derive(Serialize)]
struct Reduction<Lookaheads> {
    rule: usize,
    lookaheads: Lookaheads,
}

pub fn json(grammar: &Grammar, table: &Table, work: Option<&Work>) -> String {
    let columns: &Vec<_> = &(0..table.columns.len())
        .map(|column| column_text(grammar, table, column))
        .collect();
    let states = || {
        table.rows.iter().map(move |(id, row)| State {
            kernel: table.automaton.states[id]
                .kernel
                .iter()
                .map(|item| item.text(grammar))
                .collect(),
            shifts: Pairs(move || {
                row.shifts
                    .iter()
                    .map(|&(column, target)| (columns[column as usize].as_str(), target.index()))
            }),
            reductions: List(move || {
                let reductions = row
                    .reductions
                    .iter()
                    .filter(|(rule, on)| *rule != RuleId::GOAL && !on.is_clear());
                reductions.map(move |(rule, on)| Reduction {
                    rule: rule.index(),
                    lookaheads: List(move || on.ones().map(|column| &columns[column])),
                })
            }),
            gotos: Pairs(move || {
                row.gotos
                    .iter()
                    .map(|&(over, target)| (grammar.nonterminal_name(over), target.index()))
            }),
            accepts: row
                .reductions
                .first()
                .is_some_and(|(rule, _)| *rule == RuleId::GOAL),
        })
    };
    let conflict = |conflict: &Conflict| {
        let rules: Vec<_> = conflict.rules().map(RuleId::index).collect();
        json!({
            "kind": conflict.kind(),
            "state": conflict.state.index(),
            "lookahead": columns[conflict.column],
            "rules": rules,
        })
    };
    let conflicts = List(|| table.conflicts.iter().map(conflict));
    let whole = Whole {
        method: table.method.key(),
        rules: rules_json(grammar),
        states: List(states),
        conflicts,
        steps: work.map(|work| steps::json(grammar, table, work)),
    };
    serde_json::to_string(&whole).expect("all keys are strings") + "\n"
}
