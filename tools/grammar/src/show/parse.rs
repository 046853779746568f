//! A parse: its trace, its trees and their derivations.

use atomc_diagnostics::counted;
use serde_json::{Value, json};

use super::tree::Drawing;
use super::{Document, Grid, Picture};
use crate::bnf::Grammar;
use crate::input::Input;
use crate::parse::Parse;
use crate::trace::{self, Failure, Step, Trace};
use crate::tree::Tree;

const SHOWN_TOKENS: usize = 16;

pub fn document(
    grammar: &Grammar,
    input: &Input,
    steps: &Trace,
    parse: &Parse,
    with_pictures: bool,
) -> Document {
    let count = counted(parse.trees.len(), "parse tree");
    let mut document = match parse.has_more {
        None => trace(input, steps),
        // Stopping at a limit does not show that there is no tree.
        Some(_) if matches!(parse.failure, Some(Failure::Limit(_))) => Document::default(),
        Some(false) => Document::default().paragraph(format!("The input has {count}.")),
        Some(true) => Document::default().paragraph(format!("The input has more than {count}.")),
    };
    for (number, tree) in (1..).zip(&parse.trees) {
        if parse.has_more.is_some() {
            document = document.heading(format!("Tree {number}"));
        } else if parse.failure.is_some() {
            document = document.paragraph("The input is a sentence all the same, with this tree:");
        }
        let drawing = Drawing::new(grammar, tree, Some(input));
        document = match with_pictures {
            true => document.picture(drawing.picture()),
            false => document.lines(drawing.lines()),
        };
        document = document.then(derivations(grammar, tree));
    }
    document
}

/// Side by side, since both have one step for each nonterminal of the tree.
fn derivations(grammar: &Grammar, tree: &Tree) -> Document {
    match [true, false].map(|is_leftmost| tree.derivation(is_leftmost)) {
        [Ok(leftmost), Ok(rightmost)] => {
            let rows = leftmost
                .iter()
                .zip(&rightmost)
                .enumerate()
                .map(|(step, (one, other))| {
                    let arrow = if step == 0 { "" } else { "⇒ " };
                    Vec::from([one, other].map(|it| format!("{arrow}{}", grammar.symbols_text(it))))
                });
            let header = ["Leftmost derivation", "Rightmost derivation"];
            Document::default().grid(Grid::new(header, rows))
        }
        [Err(limit), _] | [_, Err(limit)] => Document::default().paragraph(format!("… {limit}.")),
    }
}

/// All its trees, side by side.
pub fn picture(grammar: &Grammar, input: &Input, parse: &Parse) -> Picture {
    let drawings = parse
        .trees
        .iter()
        .map(|it| Drawing::new(grammar, it, Some(input)));
    drawings.fold(Picture::default(), |picture, it| {
        it.draw(picture, |_| Vec::new())
    })
}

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

pub fn json(grammar: &Grammar, input: &Input, trace: &Trace, parse: &Parse) -> Value {
    let error = parse.failure.as_ref().map(|failure| match failure {
        Failure::Syntax { position, expected } => {
            json!({ "position": position, "expected": super::names(grammar, expected) })
        }
        Failure::Missing { position, message } => {
            json!({ "position": position, "message": message })
        }
        Failure::Limit(limit) => json!({ "message": limit.to_string() }),
    });
    let is_known = !parse.trees.is_empty() || !matches!(parse.failure, Some(Failure::Limit(_)));
    let nodes = |tree| Drawing::new(grammar, tree, Some(input)).json();
    let derivation = |is_leftmost| {
        let forms = parse.trees.first()?.derivation(is_leftmost).ok()?;
        let names = |form: Vec<_>| Vec::from_iter(form.into_iter().map(|it| grammar.name(it)));
        Some(Vec::from_iter(forms.into_iter().map(names)))
    };
    json!({
        "accepted": is_known.then_some(error.is_none()),
        "is_sentence": is_known.then_some(!parse.trees.is_empty()),
        "error": error,
        "trace": trace_json(trace),
        "trace_is_cut": trace.is_cut,
        "tree": parse.trees.first().map(nodes),
        "other_trees": Vec::from_iter(parse.trees.iter().skip(1).map(nodes)),
        "has_more_trees": parse.has_more.filter(|_| is_known),
        "leftmost": derivation(true),
        "rightmost": derivation(false),
    })
}
