//! The LL(1) table.

use atomc_diagnostics::counted;
use cranelift_entity::EntityRef;
use serde_json::{Value, json};

use super::lr::WIDEST_GRID;
use super::{Document, Grid, rules_json};
use crate::bnf::{Grammar, RuleId};
use crate::ll1::{Cell, Table};

/// The rules, and the table.
pub fn page(grammar: &Grammar, table: &Table, with_steps: bool) -> Document {
    super::rules(grammar, false).then(document(grammar, table, with_steps))
}

pub(super) fn document(grammar: &Grammar, table: &Table, with_steps: bool) -> Document {
    let mut document = Document::default();
    if with_steps {
        document = document
            .heading("Sets")
            .then(super::sets::document(grammar, &table.sets));
        document = document
            .heading("What predicts each rule")
            .grid(predictions(grammar, table));
    }
    let conflicts: Vec<_> = table.conflicts().collect();
    let grid = if grammar.terminals.len() > WIDEST_GRID {
        predictions(grammar, table)
    } else {
        grid(grammar, table)
    };
    let summary = format!(
        "LL(1): {} filled, {}.",
        counted(table.cells.len(), "cell"),
        counted(conflicts.len(), "conflict")
    );
    let describe = |&cell: &Cell| {
        let rules: Vec<_> = table.cells[&cell]
            .iter()
            .map(|&rule| grammar.rule_text(rule))
            .collect();
        format!(
            "{} on {}: {}",
            grammar.nonterminal_name(cell.0),
            grammar.terminal_name(cell.1),
            rules.join("  or  ")
        )
    };
    document
        .heading("LL(1) table")
        .grid(grid)
        .paragraph(summary)
        .lines(conflicts.iter().map(describe).collect())
}

pub(super) fn grid(grammar: &Grammar, table: &Table) -> Grid {
    let cell = |cell: Cell| {
        table.cells.get(&cell).map_or(String::new(), |rules| {
            Vec::from_iter(rules.iter().map(RuleId::to_string)).join("/")
        })
    };
    let row = |nonterminal| {
        let cells = grammar
            .terminals
            .keys()
            .map(|terminal| cell((nonterminal, terminal)));
        std::iter::once(grammar.nonterminal_name(nonterminal).to_owned())
            .chain(cells)
            .collect()
    };
    let header =
        std::iter::once("").chain(grammar.terminals.values().map(|info| info.name.as_str()));
    let alerts = table
        .conflicts()
        .map(|(nonterminal, terminal)| (nonterminal.index() - 1, terminal.index() + 1))
        .collect();
    Grid {
        alerts,
        ..Grid::new(header, grammar.own_nonterminals().map(row))
    }
}

fn predictions(grammar: &Grammar, table: &Table) -> Grid {
    let names = |set: &_| super::set_names(grammar, set).join(" ");
    let rows = grammar.own_rules().map(|(id, rule)| {
        let first = names(&table.sets.first_of(&rule.right));
        let follow = if table.sets.all_nullable(&rule.right) {
            names(table.sets.follow(rule.left))
        } else {
            String::new()
        };
        vec![id.to_string(), grammar.rule_text(id), first, follow]
    });
    Grid::new(["No.", "Rule", "By FIRST", "By FOLLOW"], rows)
}

pub fn json(grammar: &Grammar, table: &Table) -> Value {
    let entry = |cell: Cell| {
        let rules: Vec<_> = table.cells[&cell].iter().map(|rule| rule.index()).collect();
        json!({
            "nonterminal": grammar.nonterminal_name(cell.0),
            "lookahead": grammar.terminal_name(cell.1),
            "rules": rules,
        })
    };
    let conflict = |cell: Cell| {
        let readers = table.readers(grammar, cell);
        let mut conflict = entry(cell);
        conflict["kind"] = ["follow/follow", "first/follow", "first/first"][readers.min(2)].into();
        conflict
    };
    json!({
        "method": "ll1",
        "rules": rules_json(grammar),
        "states": [],
        "cells": Vec::from_iter(table.cells.keys().copied().map(entry)),
        "conflicts": Vec::from_iter(table.conflicts().map(conflict)),
    })
}
