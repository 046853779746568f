//! Boxes and arrows, and their form in Graphviz's DOT language.

use std::fmt::Write;

use atomc_diagnostics::escape;

#[derive(Default)]
pub struct Picture {
    /// Whether arrows run from left to right, rather than downwards.
    pub is_sideways: bool,
    /// Whether it is made of trees, whose children must stay in order.
    pub is_forest: bool,
    pub boxes: Vec<Caption>,
    pub arrows: Vec<Arrow>,
}

pub struct Caption {
    pub lines: Vec<String>,
    /// Whether it holds a conflict.
    pub is_alert: bool,
    pub shape: Shape,
}

#[derive(Clone, Copy)]
pub enum Shape {
    Box,
    Circle,
    DoubleCircle,
    /// Text alone.
    Bare,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

impl Picture {
    pub fn add_box(&mut self, lines: Vec<String>, is_alert: bool) -> usize {
        let shape = Shape::Box;
        self.boxes.push(Caption {
            lines,
            is_alert,
            shape,
        });
        self.boxes.len() - 1
    }

    pub fn add_arrow(&mut self, from: usize, to: usize, label: impl Into<String>) {
        self.arrows.push(Arrow {
            from,
            to,
            label: label.into(),
        });
    }

    pub fn dot(&self) -> String {
        let mut text =
            String::from("digraph {\n  node [shape=box, style=rounded, fontname=monospace];\n");
        if self.is_sideways {
            text += "  rankdir=LR;\n";
        }
        if self.is_forest {
            text += "  ordering=out;\n  edge [arrowhead=none];\n";
        }
        for (index, caption) in self.boxes.iter().enumerate() {
            let label: String = match &caption.lines[..] {
                [only] => dot_text(only),
                lines => lines.iter().map(|line| dot_text(line) + "\\l").collect(),
            };
            let colour = if caption.is_alert { ", color=red" } else { "" };
            let shape = match caption.shape {
                Shape::Box => "",
                Shape::Circle => ", shape=circle",
                Shape::DoubleCircle => ", shape=doublecircle",
                Shape::Bare => ", shape=none",
            };
            let _ = writeln!(text, "  n{index} [label=\"{label}\"{colour}{shape}];");
        }
        for Arrow { from, to, label } in &self.arrows {
            let label = if label.is_empty() {
                String::new()
            } else {
                format!(" [label=\"{}\"]", dot_text(label))
            };
            let _ = writeln!(text, "  n{from} -> n{to}{label};");
        }
        text + "}\n"
    }
}

/// Graphviz reads HTML entities even in plain labels.
fn dot_text(text: &str) -> String {
    escape(text)
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
