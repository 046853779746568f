//! What came of an input: the result, the annotated tree, the dependency graph and the order.

mod graph;
mod json;

use cranelift_entity::{EntityRef, SecondaryMap};

use super::tree::Drawing;
use super::{Document, Grid, Picture, parse};
use crate::attribute::dependency::Graph;
use crate::attribute::evaluate::{Computed, Evaluation, Method, Run};
use crate::attribute::value::Value;
use crate::attribute::{AttributeId, Definition, Kind};
use crate::input::Input;
use crate::limit::Limit;
use crate::trace;
use crate::tree::{NodeId, Tree};
pub(super) use graph::graph_picture;

const ROWS: Limit = Limit::new("the table", 10_000, "rows");

/// What is shown besides the result.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Parts {
    pub trace: bool,
    pub tree: bool,
    pub graph: bool,
    pub order: bool,
    pub nodes: bool,
}

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub definition: &'a Definition,
    pub input: &'a Input<'a>,
    pub method: Method,
    pub run: &'a Run,
    pub parts: Parts,
}

/// The view of one tree.
struct Single<'a> {
    view: View<'a>,
    tree: &'a Tree,
    evaluation: &'a Evaluation,
}

impl<'a> View<'a> {
    fn singles(self) -> impl Iterator<Item = Single<'a>> {
        self.run.trees.iter().map(move |(tree, evaluation)| Single {
            view: self,
            tree,
            evaluation,
        })
    }

    /// With `with_pictures` the tree and the graphs are drawn, which only HTML can show.
    pub fn document(self, with_pictures: bool) -> Document {
        let count = self.run.trees.len();
        let mut document = Document::default();
        for (single, number) in self.singles().zip(1..) {
            if count > 1 {
                document = document.heading(format!("Tree {number} of {count}"));
            }
            document = document.then(single.document(with_pictures));
        }
        document
    }

    /// The graph or the nodes if they are wanted, or else the annotated tree.
    pub fn pictures(self) -> impl Iterator<Item = Picture> {
        self.singles().map(move |single| match self.parts {
            Parts { graph: true, .. } => {
                single.graph_picture(&Graph::new(self.definition, single.tree))
            }
            Parts { nodes: true, .. } => single.nodes_picture(),
            _ => single.tree_picture(),
        })
    }
}

impl<'a> Single<'a> {
    fn drawing(&self) -> Drawing<'a> {
        Drawing::new(
            &self.view.definition.grammar,
            self.tree,
            Some(self.view.input),
        )
    }

    fn brief(&self, value: Value) -> String {
        self.evaluation.state.heap.brief_text(value)
    }

    fn name(&self, attribute: AttributeId) -> String {
        self.view.definition.attributes[attribute].name.clone()
    }

    fn document(&self, with_pictures: bool) -> Document {
        let (parts, mut document) = (self.view.parts, Document::default());
        if parts.trace {
            document = document.heading("Trace").then(self.trace());
        }
        if parts.tree {
            document = document.heading("Annotated tree");
            let notes = self.annotations();
            document = match with_pictures {
                true => document.picture(self.tree_picture()),
                false => document.lines(self.drawing().annotated_lines(|node| notes[node].clone())),
            };
        }
        if parts.graph || parts.order {
            document = document.then(self.dependencies(with_pictures));
        }
        if parts.nodes {
            document = document
                .heading("Nodes")
                .then(self.nodes_grid())
                .picture(self.nodes_picture());
        }
        if parts != Parts::default() {
            document = document.heading("Result");
        }
        document.then(self.result())
    }

    fn result(&self) -> Document {
        let (definition, state) = (self.view.definition, &self.evaluation.state);
        let mut lines = state.output.clone();
        // The attributes of an input that was rejected mean nothing.
        if !self.evaluation.errors.is_empty() {
            lines.extend(
                (self.view.run.trees.len() > 1)
                    .then(|| format!("error: {}", self.evaluation.errors[0].message)),
            );
            return Document::default().lines(lines);
        }
        for Computed {
            attribute, value, ..
        } in self.evaluation.results(definition, self.tree)
        {
            let name = definition.attribute_text(attribute);
            match (value, state.heap.lines(value)) {
                (_, Err(limit)) => lines.push(format!("{name} = {} ({limit})", self.brief(value))),
                (Value::Code(_), Ok(code)) => {
                    lines.push(format!("{name} ="));
                    lines.extend(code.iter().map(|line| format!("    {line}")));
                }
                (_, Ok(text)) => lines.push(format!("{name} = {}", text.concat())),
            }
        }
        if lines.is_empty() && state.entries.is_empty() {
            lines.push("accepted".to_owned());
        }
        let document = Document::default().lines(lines);
        match &state.entries[..] {
            [] => document,
            entries => document.then(limited(
                ["Name", "Entry"],
                entries
                    .iter()
                    .map(|&(name, entry)| vec![self.full(name), self.full(entry)]),
            )),
        }
    }

    fn full(&self, value: Value) -> String {
        self.evaluation
            .state
            .heap
            .full_text(value)
            .unwrap_or_else(|_| self.brief(value))
    }

    fn trace(&self) -> Document {
        let trace = &self.evaluation.trace;
        if self.view.method != Method::Topological {
            return parse::trace(self.view.input, trace);
        }
        let rows = trace
            .steps
            .iter()
            .map(|step| vec![step.stack.clone(), step.action.clone()]);
        let cut = trace
            .is_cut
            .then(|| format!("… {}; the evaluation went on.", trace::STEPS));
        Document::default()
            .grid(Grid::new(["Ready", "Evaluated"], rows))
            .lines(Vec::from_iter(cut))
    }

    fn annotations(&self) -> SecondaryMap<NodeId, Vec<String>> {
        let mut notes = SecondaryMap::<_, Vec<_>>::new();
        for &Computed {
            node,
            attribute,
            value,
        } in &self.evaluation.order
        {
            let is_effect = self.view.definition.attributes[attribute].kind == Kind::Effect;
            notes[node].push(self.evaluation.assignment_text(
                self.name(attribute),
                is_effect,
                value,
            ));
        }
        notes
    }

    fn tree_picture(&self) -> Picture {
        let notes = self.annotations();
        self.drawing()
            .draw(Picture::default(), |node| notes[node].clone())
    }

    /// A child that is a node is shown by its number, and any other in quotes.
    fn nodes_grid(&self) -> Document {
        let child = |&child: &Value| match child {
            Value::Node(node) => (node.index() + 1).to_string(),
            other => format!("\"{}\"", self.brief(other)),
        };
        let rows = self.evaluation.state.heap.nodes.iter().map(|(id, node)| {
            vec![
                (id.index() + 1).to_string(),
                node.label.clone(),
                Vec::from_iter(node.children.iter().map(child)).join(" "),
            ]
        });
        limited(["No.", "Label", "Children"], rows)
    }

    fn nodes_picture(&self) -> Picture {
        let (nodes, mut picture) = (&self.evaluation.state.heap.nodes, Picture::default());
        for node in nodes.values() {
            picture.add_box(vec![node.label.clone()], false);
        }
        for (id, node) in nodes {
            for (&child, number) in node.children.iter().zip(1..) {
                let target = match child {
                    Value::Node(child) => child.index(),
                    other => picture.add_box(vec![self.brief(other)], false),
                };
                picture.add_arrow(id.index(), target, format!("{number}"));
            }
        }
        picture
    }
}

fn limited<const WIDTH: usize>(
    header: [&str; WIDTH],
    mut rows: impl Iterator<Item = Vec<String>>,
) -> Document {
    let document = Document::default().grid(Grid::new(header, rows.by_ref().take(ROWS.most)));
    document.lines(Vec::from_iter(
        rows.next()
            .map(|_| format!("… {ROWS}; --format=json has no limit")),
    ))
}
