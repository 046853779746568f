//! The dependency graph of an evaluation, and its order.
//!
//! Instances are numbered from 1 in the order of a walk, alike here and in the trace.

use atomc_diagnostics::counted;
use rustc_hash::FxHashSet;

use super::{Single, limited};
use crate::attribute::Definition;
use crate::attribute::dependency::Graph;
use crate::attribute::value::Value;
use crate::show::{Document, Picture};
use crate::text::words_or_epsilon;
use crate::tree::NodeId;

/// How many tokens of a node's phrase are shown.
const SHOWN_TOKENS: usize = 8;

impl Single<'_> {
    pub(super) fn dependencies(&self, with_pictures: bool) -> Document {
        let graph = Graph::new(self.view.definition, self.tree);
        let mut document = Document::default();
        if self.view.parts.graph {
            document = document.heading("Dependency graph");
            if with_pictures {
                document = document.picture(self.graph_picture(&graph));
            }
            document = document.then(self.graph_table(&graph));
        }
        if self.view.parts.order {
            document = document
                .heading("Order of evaluation")
                .then(self.order_table(&graph));
        }
        document
    }

    fn graph_table(&self, graph: &Graph) -> Document {
        let values = self.values(graph);
        let rows = graph.needs.iter().enumerate().map(|(number, needs)| {
            let needs: Vec<_> = needs.iter().map(|need| (need + 1).to_string()).collect();
            let value = values[number].map(|value| self.brief(value));
            self.row(graph, number, [needs.join(" "), value.unwrap_or_default()])
        });
        let nodes = counted(graph.instances.len(), "node");
        let edges = counted(graph.edges().count(), "edge");
        limited(["No.", "Attribute", "Phrase", "Needs", "Value"], rows)
            .paragraph(format!("{nodes}, {edges}."))
    }

    fn order_table(&self, graph: &Graph) -> Document {
        let rows = self.evaluation.order.iter().map(|it| {
            let number = graph.number(it.node, it.attribute);
            let equation = match graph.instances[number].equation {
                Some((_, rule, equation)) => self.view.definition.equation_text(rule, equation),
                None => String::new(),
            };
            self.row(graph, number, [self.brief(it.value), equation])
        });
        limited(["No.", "Attribute", "Phrase", "Value", "Equation"], rows)
    }

    /// The columns that both tables begin with, and then `rest`.
    fn row(&self, graph: &Graph, number: usize, rest: [String; 2]) -> Vec<String> {
        let instance = &graph.instances[number];
        let attribute = self.view.definition.attribute_text(instance.attribute);
        let start = [
            (number + 1).to_string(),
            attribute,
            self.phrase(instance.node),
        ];
        start.into_iter().chain(rest).collect()
    }

    fn phrase(&self, node: NodeId) -> String {
        let tokens = self.tree.nodes[node].tokens.clone();
        let more = (tokens.len() > SHOWN_TOKENS).then_some("…");
        words_or_epsilon(
            tokens
                .take(SHOWN_TOKENS)
                .map(|token| self.view.input.lexeme(token))
                .chain(more),
        )
    }

    /// By instance, the value that it got, if the evaluation came so far.
    fn values(&self, graph: &Graph) -> Vec<Option<Value>> {
        let mut values = vec![None; graph.instances.len()];
        self.evaluation
            .order
            .iter()
            .for_each(|it| values[graph.number(it.node, it.attribute)] = Some(it.value));
        values
    }

    pub(super) fn graph_picture(&self, graph: &Graph) -> Picture {
        let values = self.values(graph);
        graph_picture(
            self.view.definition,
            graph,
            &graph.cycle().unwrap_or_default(),
            |number| values[number].map(|value| self.brief(value)),
        )
    }
}

/// The instances of `cycle` stand out.
pub(in crate::show) fn graph_picture(
    definition: &Definition,
    graph: &Graph,
    cycle: &[usize],
    value: impl Fn(usize) -> Option<String>,
) -> Picture {
    let (mut picture, on_cycle) = (Picture::default(), FxHashSet::from_iter(cycle));
    for (number, instance) in graph.instances.iter().enumerate() {
        let name = format!(
            "{}: {}",
            number + 1,
            definition.attribute_text(instance.attribute)
        );
        picture.add_box(
            [Some(name), value(number)].into_iter().flatten().collect(),
            on_cycle.contains(&number),
        );
    }
    graph
        .edges()
        .for_each(|(from, to)| picture.add_arrow(from, to, ""));
    picture
}
