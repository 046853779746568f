//! A parse: its trace, and its tree or its failure.

use serde_json::{Value, json};

use super::tree::Drawing;
use super::{Document, Grid};
use crate::bnf::Grammar;
use crate::input::Input;
use crate::trace::{self, Failure, Step, Trace};
use crate::tree::Tree;

const SHOWN_TOKENS: usize = 16;

pub fn trace(input: &Input, trace: &Trace) -> Document {
    let rows = trace.steps.iter().map(|step| {
        vec![
            step.stack.clone(),
            remaining(input, step.position),
            step.action.clone(),
        ]
    });
    let document = Document::default().grid(Grid::new(["Stack", "Input", "Action"], rows));
    if trace.is_cut {
        document.paragraph(format!("… {}; the parser went on.", trace::STEPS))
    } else {
        document
    }
}

fn remaining(input: &Input, position: usize) -> String {
    let end = input.terminals.len().min(position + SHOWN_TOKENS);
    let last = if end < input.terminals.len() {
        "…"
    } else {
        "$"
    };
    (position..end)
        .map(|token| input.lexeme(token))
        .chain([last])
        .collect::<Vec<_>>()
        .join(" ")
}

pub fn trace_json(trace: &Trace) -> Value {
    let json =
        |it: &Step| json!({ "stack": it.stack, "position": it.position, "action": it.action });
    trace.steps.iter().map(json).collect()
}

pub fn json(
    grammar: &Grammar,
    input: &Input,
    trace: &Trace,
    outcome: &Result<Tree, Failure>,
) -> Value {
    let error = match outcome {
        Ok(_) => Value::Null,
        Err(Failure::Syntax { position, expected }) => {
            json!({ "position": position, "expected": super::names(grammar, expected) })
        }
        Err(Failure::Missing { position, message }) => {
            json!({ "position": position, "message": message })
        }
        Err(Failure::Limit(limit)) => json!({ "message": limit.to_string() }),
    };
    let drawing = outcome
        .as_ref()
        .ok()
        .map(|tree| Drawing::new(grammar, tree, Some(input)));
    json!({
        "accepted": (!matches!(outcome, Err(Failure::Limit(_)))).then_some(outcome.is_ok()),
        "error": error,
        "trace": trace_json(trace),
        "trace_is_cut": trace.is_cut,
        "tree": drawing.map(Drawing::json),
    })
}
