//! An expression as a directed acyclic graph, in which a common subexpression is one node.
//!
//! This is the value-number method: before a node is made, a table is asked for one with the
//! same label and children. After an assignment or a call the same text may have another
//! value, so the table then starts afresh.

use atomc_diagnostics::Dot;
use rustc_hash::FxHashMap;

use super::steps::Step;

/// The nodes are numbered from 1, in the order in which they were made.
pub(super) struct Dag<'a> {
    nodes: Vec<Node<'a>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node<'a> {
    label: &'a str,
    children: Vec<usize>,
}

impl<'a> Dag<'a> {
    pub fn new(steps: &'a [Step]) -> Dag<'a> {
        let (mut nodes, mut stack, mut known) = (Vec::new(), Vec::new(), FxHashMap::default());
        for step in steps {
            let children = stack.split_off(stack.len() - step.operands);
            let node = Node {
                label: &step.label,
                children,
            };
            stack.push(*known.entry(node).or_insert_with_key(|node| {
                nodes.push(node.clone());
                nodes.len()
            }));
            if step.has_effect {
                known = FxHashMap::default();
            }
        }
        Dag { nodes }
    }

    pub fn text(&self) -> String {
        let line = |(number, node): (usize, &Node)| {
            let children: Vec<String> = node.children.iter().map(usize::to_string).collect();
            match children.is_empty() {
                true => format!("{number:>5}  {}\n", node.label),
                false => format!("{number:>5}  {}({})\n", node.label, children.join(",")),
            }
        };
        (1..).zip(&self.nodes).map(line).collect()
    }

    pub fn draw(&self, graph: usize, dot: &mut Dot) {
        let name = |number| format!("n{graph}_{number}");
        for (number, node) in (1..).zip(&self.nodes) {
            dot.node(name(number), node.label, &[]);
            for &child in &node.children {
                dot.edge(name(number), name(child), "");
            }
        }
    }
}
