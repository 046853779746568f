//! The dependency graph of one parse tree.
//!
//! It has a node for each *instance*, an attribute of a node of the tree, and an edge from
//! each instance that an equation reads to the one that it defines.

use rustc_hash::FxHashMap;

use super::walk::{Event, holder, walk};
use super::{AttributeId, Definition, Equation};
use crate::bnf::RuleId;
use crate::graph::find_cycle;
use crate::tree::{NodeId, Tree};

pub struct Instance<'a> {
    pub node: NodeId,
    pub attribute: AttributeId,
    /// What defines it, and at which node. A token's attribute has no equation.
    pub equation: Option<(NodeId, RuleId, &'a Equation)>,
}

pub struct Graph<'a> {
    /// In the order of a left-to-right walk.
    pub instances: Vec<Instance<'a>>,
    /// For each instance, those that it needs, in the order of its equation's `reads`.
    pub needs: Vec<Vec<usize>>,
    numbers: FxHashMap<(NodeId, AttributeId), usize>,
}

impl<'a> Graph<'a> {
    pub fn new(definition: &'a Definition, tree: &Tree) -> Graph<'a> {
        let instances = instances(definition, tree);
        let numbers: FxHashMap<_, _> = instances
            .iter()
            .map(|it| (it.node, it.attribute))
            .zip(0..)
            .collect();
        let needs = |instance: &Instance| match instance.equation {
            Some((node, _, equation)) => equation
                .reads
                .iter()
                .map(|&read| numbers[&(holder(tree, node, read), read.attribute)])
                .collect(),
            None => Vec::new(),
        };
        Graph {
            needs: instances.iter().map(needs).collect(),
            instances,
            numbers,
        }
    }

    pub fn number(&self, node: NodeId, attribute: AttributeId) -> usize {
        self.numbers[&(node, attribute)]
    }

    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.needs
            .iter()
            .enumerate()
            .flat_map(|(to, needs)| needs.iter().map(move |&from| (from, to)))
    }

    /// Some cycle, in the direction in which values flow. Its two ends are the same instance.
    pub fn cycle(&self) -> Option<Vec<usize>> {
        find_cycle(&self.needs).map(|cycle| cycle.into_iter().rev().collect())
    }
}

fn instances<'a>(definition: &'a Definition, tree: &Tree) -> Vec<Instance<'a>> {
    let mut instances = Vec::new();
    for event in walk(tree) {
        match event {
            Event::Token(node, rule, position) => {
                let wanted = definition.wanted_of_token(rule, position).into_iter();
                instances.extend(wanted.map(|attribute| Instance {
                    node,
                    attribute,
                    equation: None,
                }));
            }
            Event::Slot(node, rule, slot) => {
                instances.extend(definition.equations_at(rule, slot).iter().map(|equation| {
                    Instance {
                        node: holder(tree, node, equation.target),
                        attribute: equation.target.attribute,
                        equation: Some((node, rule, equation)),
                    }
                }));
            }
        }
    }
    instances
}
