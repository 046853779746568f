//! Graphs in Graphviz's DOT language.

use std::fmt::{Display, Write};

use crate::escape;

pub struct Dot {
    text: String,
    indent: &'static str,
}

impl Dot {
    /// Begins a directed graph. Each of `settings` is a statement such as `rankdir=LR`.
    pub fn new(name: &str, settings: &[&str]) -> Dot {
        let heading = format!("digraph {name}");
        let mut dot = Dot {
            text: format!("{} {{\n", heading.trim_end()),
            indent: "  ",
        };
        settings.iter().for_each(|it| dot.statement(it));
        dot
    }

    /// A line break in `label` ends a line that is aligned to the left. `style` has further
    /// attributes, such as `color=red`.
    pub fn node(&mut self, id: impl Display, label: &str, style: &[&str]) {
        let style: String = style.iter().map(|it| format!(", {it}")).collect();
        self.statement(format_args!("{id} [label={}{style}]", quoted(label)));
    }

    pub fn edge(&mut self, from: impl Display, to: impl Display, label: &str) {
        match label {
            "" => self.statement(format_args!("{from} -> {to}")),
            _ => self.statement(format_args!("{from} -> {to} [label={}]", quoted(label))),
        }
    }

    /// Puts a frame around what `contents` draws.
    pub fn cluster(&mut self, number: usize, title: &str, contents: impl FnOnce(&mut Dot)) {
        let _ = writeln!(self.text, "  subgraph cluster{number} {{");
        self.indent = "    ";
        self.statement(format_args!("label={}", quoted(title)));
        contents(self);
        self.indent = "  ";
        self.text += "  }\n";
    }

    pub fn finish(self) -> String {
        self.text + "}\n"
    }

    fn statement(&mut self, statement: impl Display) {
        let _ = writeln!(self.text, "{}{statement};", self.indent);
    }
}

/// Graphviz reads HTML entities even in plain labels.
fn quoted(label: &str) -> String {
    let plain = |line| {
        escape(line)
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    let lines: Vec<String> = label.split('\n').map(plain).collect();
    format!("\"{}\"", lines.join("\\l"))
}
