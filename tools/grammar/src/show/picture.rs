//! Boxes and arrows, and their form in Graphviz's DOT language.

use atomc_diagnostics::{Dot, escape};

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
        let mut settings = vec!["node [shape=box, style=rounded, fontname=monospace]"];
        if self.is_sideways {
            settings.push("rankdir=LR");
        }
        if self.is_forest {
            settings.extend(["ordering=out", "edge [arrowhead=none]"]);
        }
        let mut dot = Dot::new("", &settings);
        for (index, caption) in self.boxes.iter().enumerate() {
            let label: String = match &caption.lines[..] {
                [only] => escape(only),
                lines => lines.iter().map(|line| escape(line) + "\n").collect(),
            };
            let shape = match caption.shape {
                Shape::Box => None,
                Shape::Circle => Some("shape=circle"),
                Shape::DoubleCircle => Some("shape=doublecircle"),
                Shape::Bare => Some("shape=none"),
            };
            let colour = caption.is_alert.then_some("color=red");
            let style = Vec::from_iter(colour.into_iter().chain(shape));
            dot.node(format_args!("n{index}"), &label, &style);
        }
        for Arrow { from, to, label } in &self.arrows {
            dot.edge(
                format_args!("n{from}"),
                format_args!("n{to}"),
                &escape(label),
            );
        }
        dot.finish()
    }
}
