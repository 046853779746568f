//! The left-to-right walk of a parse tree, which is also the order in which a parser meets it.

use super::Place;
use crate::bnf::RuleId;
use crate::tree::{NodeId, Tree};

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// So many children of the node are behind: 0 on entering it, all of them on leaving.
    Slot(NodeId, RuleId, usize),
    /// A token, at this position of its parent's rule.
    Token(NodeId, RuleId, usize),
}

pub(super) fn walk(tree: &Tree) -> impl Iterator<Item = Event> {
    let enter = |node: NodeId| Some(Event::Slot(node, tree.nodes[node].rule?, 0));
    let mut pending = Vec::from_iter(enter(tree.root()));
    std::iter::from_fn(move || {
        let event = pending.pop()?;
        if let Event::Slot(node, rule, slot) = event
            && let Some(&child) = tree.nodes[node].children.get(slot)
        {
            pending.push(Event::Slot(node, rule, slot + 1));
            pending.push(enter(child).unwrap_or(Event::Token(child, rule, slot + 1)));
        }
        Some(event)
    })
}

/// The node that has the attribute which the rule of `node` calls `place`.
pub(super) fn holder(tree: &Tree, node: NodeId, place: Place) -> NodeId {
    place
        .position
        .checked_sub(1)
        .map_or(node, |index| tree.nodes[node].children[index])
}
