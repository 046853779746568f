//! Results as the JSON from which the browser builds its views. No other program reads it.

use atomc_diagnostics::escape;
use serde_json::{Value, json};

use super::report::MOST_WITH_CLOSURES;
use super::{Block, Document, Grid, growth, svg};
use crate::bnf::Grammar;
use crate::input::Input;
use crate::limit::Limit;
use crate::lr::lalr::Work;
use crate::trace::{Step, Trace};
use crate::{ll1, lr};

/// Nobody fills in a larger table, or follows a parse in it.
const MOST_CELLS: usize = 20_000;

pub fn document(document: &Document) -> Value {
    json!({ "blocks": blocks(document) })
}

/// The `document`, and apart from it the rules and the table, for a student to fill in.
pub fn ll1(grammar: &Grammar, table: &ll1::Table, document: &Document) -> Value {
    json!({
        "blocks": blocks(document),
        "rules": blocks(&super::rules(grammar, false)),
        "table": ll1_grid(grammar, table).as_ref().map(grid),
    })
}

/// The same for an LR table, with its automaton.
pub fn lr(grammar: &Grammar, table: &lr::table::Table, work: Option<&Work>) -> Value {
    let picture = super::lr::picture(grammar, table, table.rows.len() <= MOST_WITH_CLOSURES);
    json!({
        "blocks": blocks(&super::lr::page(grammar, table, work)),
        "rules": blocks(&super::rules(grammar, true)),
        "table": lr_grid(grammar, table).as_ref().map(grid),
        "automaton": drawing(svg::draw(&picture)),
    })
}

/// The `document` of a parse and, if a table drove it, all that is needed to step through it.
pub fn parse(
    grammar: &Grammar,
    input: &Input,
    trace: &Trace,
    table: Option<Grid>,
    document: &Document,
) -> Value {
    let step = |it: &Step| {
        let [stack, action] = [&it.stack, &it.action].map(|text| escape(text));
        json!({ "stack": stack, "position": it.position, "action": action, "cells": it.cells })
    };
    let tokens = (0..input.terminals.len()).map(|index| escape(input.lexeme(index)));
    let is_driven = |it: &Step| it.growth.is_some() || !it.cells.is_empty();
    let parse = trace.steps.iter().any(is_driven).then(|| {
        json!({
            "tokens": Vec::from_iter(tokens),
            "steps": Vec::from_iter(trace.steps.iter().map(step)),
            "tree": drawing(growth::draw(grammar, input, &trace.steps)),
        })
    });
    json!({ "blocks": blocks(document), "table": table.as_ref().map(grid), "parse": parse })
}

pub fn ll1_grid(grammar: &Grammar, table: &ll1::Table) -> Option<Grid> {
    let cells = grammar
        .own_nonterminals()
        .count()
        .saturating_mul(grammar.terminals.len());
    (cells <= MOST_CELLS).then(|| super::ll1::grid(grammar, table))
}

pub fn lr_grid(grammar: &Grammar, table: &lr::table::Table) -> Option<Grid> {
    let columns = table.columns.len() + grammar.own_nonterminals().count();
    (table.rows.len().saturating_mul(columns) <= MOST_CELLS)
        .then(|| super::lr::grid(grammar, table))
}

fn blocks(document: &Document) -> Vec<Value> {
    let block = |block: &Block| match block {
        Block::Heading(text) => json!({ "heading": escape(text) }),
        Block::Paragraph(text) => json!({ "paragraph": escape(text) }),
        Block::Lines(lines) => json!({ "lines": escaped(lines) }),
        Block::Grid(it) => json!({ "grid": grid(it) }),
        Block::Picture(picture) => drawing(svg::draw(picture)),
    };
    document.blocks.iter().map(block).collect()
}

fn grid(grid: &Grid) -> Value {
    let rows = Vec::from_iter(grid.rows.iter().map(|row| escaped(row)));
    json!({ "header": escaped(&grid.header), "rows": rows, "alerts": grid.alerts })
}

fn drawing(svg: Result<String, Limit>) -> Value {
    match svg {
        Ok(svg) => json!({ "svg": svg }),
        Err(limit) => json!({ "paragraph": format!("No picture: {limit}.") }),
    }
}

fn escaped(texts: &[String]) -> Vec<String> {
    texts.iter().map(|text| escape(text)).collect()
}
