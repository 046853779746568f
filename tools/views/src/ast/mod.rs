//! The tree as text and as a drawing, for `--emit=ast`.
//!
//! Both forms are made from one [`Outline`]: a flat list of labels, each with its depth.

mod declaration;
mod expression;
mod outline;
mod statement;

use atomc_diagnostics::{Dot, Dump};
use atomc_lexer::Interner;

use atomc_parser::ast::Ast;
use outline::{Outline, Row};

/// Deeper rows are indented no further, so that a long sum prints in linear space.
const DEEPEST_INDENT: usize = 40;

/// One node a line, with its children indented below it.
pub fn print_text(ast: &Ast, interner: &Interner) -> Dump {
    let mut dump = Dump::default();
    for Row { depth, label, span } in Outline::of(ast, interner) {
        let mut text = "  ".repeat(depth.min(DEEPEST_INDENT));
        if depth > DEEPEST_INDENT {
            text += &format!("[{depth}] ");
        }
        dump.push(text + &label, span);
    }
    dump
}

/// The same tree in Graphviz's DOT language.
pub fn print_dot(ast: &Ast, interner: &Interner) -> String {
    let mut dot = Dot::new("ast", &["ordering=out", "node [shape=box]"]);
    let mut ancestors: Vec<usize> = Vec::new();
    for (node, Row { depth, label, .. }) in Outline::of(ast, interner).into_iter().enumerate() {
        dot.node(format_args!("n{node}"), &label, &[]);
        ancestors.truncate(depth);
        if let Some(parent) = ancestors.last() {
            dot.edge(format_args!("n{parent}"), format_args!("n{node}"), "");
        }
        ancestors.push(node);
    }
    dot.finish()
}
