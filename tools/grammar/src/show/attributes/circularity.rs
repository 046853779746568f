//! What the tests of circularity found: their relations, and a tree that has a cycle.

use cranelift_entity::SecondaryMap;

use super::Analysis;
use crate::attribute::circularity::Relation;
use crate::attribute::dependency::Graph;
use crate::bnf::Nonterminal;
use crate::limit::Limit;
use crate::show::evaluation::graph_picture;
use crate::show::tree::Drawing;
use crate::show::{Document, Picture};
use crate::tree::Tree;

/// A longer witness is shown by its beginning.
const LONGEST_WITNESS: usize = 200;

impl<'a> Analysis<'a> {
    fn witness(&self) -> Option<&Result<Tree, Limit>> {
        let (_, tree) = self.classes.exact.as_ref().ok()?.circle.as_ref()?;
        Some(tree)
    }

    /// The witness, and the instances on its cycle.
    pub(super) fn cycle(&self) -> Option<(&Tree, Graph<'a>, Vec<usize>)> {
        let tree = self.witness()?.as_ref().ok()?;
        let graph = Graph::new(self.definition, tree);
        let cycle = graph.cycle()?;
        Some((tree, graph, cycle))
    }

    pub(super) fn cycle_names(&self, graph: &Graph, cycle: &[usize]) -> Vec<String> {
        cycle
            .iter()
            .map(|&number| {
                self.definition
                    .attribute_text(graph.instances[number].attribute)
            })
            .collect()
    }

    pub(super) fn witness_document(&self) -> Document {
        let grammar = &self.definition.grammar;
        if let Some(Err(limit)) = self.witness() {
            return Document::default().lines(vec![format!("No witness is shown: {limit}.")]);
        }
        let Some((tree, graph, cycle)) = self.cycle() else {
            return Document::default();
        };
        let shown = |mut words: Vec<String>, separator| {
            if words.len() > LONGEST_WITNESS {
                words.splice(LONGEST_WITNESS.., ["…".to_owned()]);
            }
            words.join(separator)
        };
        let mut on_cycle = SecondaryMap::<_, Vec<_>>::new();
        for instance in cycle[1..].iter().map(|&number| &graph.instances[number]) {
            on_cycle[instance.node].push(self.name(instance.attribute).to_owned());
        }
        let sentence = grammar
            .sentence_text(&tree.sentence())
            .split(' ')
            .map(str::to_owned)
            .collect();
        Document::default()
            .paragraph(format!(
                "The tree of {} has the cycle {}.",
                shown(sentence, " "),
                shown(self.cycle_names(&graph, &cycle), " → ")
            ))
            .lines(Drawing::new(grammar, tree, None).annotated_lines(|node| on_cycle[node].clone()))
            .picture(graph_picture(self.definition, &graph, &cycle, |_| None))
    }

    /// The dependency graph of the witness, if the definition is circular.
    pub fn picture(&self) -> Option<Picture> {
        self.cycle()
            .map(|(_, graph, cycle)| graph_picture(self.definition, &graph, &cycle, |_| None))
    }

    fn relation_text(&self, relation: &Relation) -> String {
        let pairs: Vec<_> = relation
            .iter()
            .map(|&(from, to)| format!("{} → {}", self.name(from), self.name(to)))
            .collect();
        if pairs.is_empty() {
            "∅".to_owned()
        } else {
            format!("{{{}}}", pairs.join(", "))
        }
    }

    /// The one relation of the strong test, and those that the exact test had found when it ended.
    pub(super) fn relations(&self, own: Nonterminal) -> (String, Vec<String>) {
        let each = self
            .classes
            .exact
            .iter()
            .flat_map(|exact| exact.relations[own].keys());
        (
            self.relation_text(&self.classes.strong.relations[own]),
            each.map(|it| self.relation_text(it)).collect(),
        )
    }
}
