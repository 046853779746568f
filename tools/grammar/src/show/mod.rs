//! Lays results out for people and for programs.
//!
//! A result becomes a [`Document`], which can be written as text, Markdown, LaTeX or HTML; or a
//! [`Picture`], for DOT, TikZ and SVG; or JSON. Only those writers know how to escape, so a terminal
//! named `<script>` or `|` stays a name in all of them.

pub mod attributes;
pub mod classes;
mod document;
pub mod evaluation;
mod figure;
mod growth;
pub mod homework;
mod html;
mod latex;
pub mod ll1;
pub mod lr;
pub mod page;
pub mod parse;
mod picture;
pub mod regular;
pub mod report;
pub mod sets;
mod svg;
pub mod tree;

pub use document::{Block, Document, Grid};
pub use picture::Picture;
use serde_json::{Value, json};

use crate::bnf::{Grammar, Rule, Terminal};
use crate::sets::{TerminalSet, members};

/// `None` is an answer that is not known.
fn yes_or_no(answer: Option<bool>) -> &'static str {
    match answer {
        Some(true) => "yes",
        Some(false) => "no",
        None => "not known",
    }
}

/// The numbered rules. Rule 0 is of interest to LR methods only.
fn rules(grammar: &Grammar, with_goal: bool) -> Document {
    let rows = grammar
        .rules
        .keys()
        .skip(usize::from(!with_goal))
        .map(|rule| vec![rule.to_string(), grammar.rule_text(rule)]);
    Document::default()
        .heading("Rules")
        .grid(Grid::new(["No.", "Rule"], rows))
}

/// All rules, so that a rule's number is its index.
pub fn rules_json(grammar: &Grammar) -> Value {
    let json = |rule: &Rule| {
        let right: Vec<_> = rule
            .right
            .iter()
            .map(|&symbol| grammar.name(symbol))
            .collect();
        json!({ "left": grammar.nonterminal_name(rule.left), "right": right })
    };
    grammar.rules.values().map(json).collect()
}

pub fn names<'a>(grammar: &'a Grammar, terminals: &[Terminal]) -> Vec<&'a str> {
    terminals
        .iter()
        .map(|&terminal| grammar.terminal_name(terminal))
        .collect()
}

fn set_names<'a>(grammar: &'a Grammar, set: &TerminalSet) -> Vec<&'a str> {
    members(set)
        .map(|terminal| grammar.terminal_name(terminal))
        .collect()
}
