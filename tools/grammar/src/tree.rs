//! Parse trees, kept in one vector so that no depth overflows the stack.

use std::ops::Range;

use cranelift_entity::{PrimaryMap, entity_impl};

use crate::bnf::{Grammar, RuleId, Symbol, Terminal};
use crate::limit::Limit;

const DERIVATION: Limit = Limit::new("the derivation", 20_000, "symbols");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);
entity_impl!(NodeId, "node");

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub symbol: Symbol,
    /// The rule that gave the children. A token has none.
    pub rule: Option<RuleId>,
    pub children: Vec<NodeId>,
    /// Which tokens of the input lie below it.
    pub tokens: Range<usize>,
}

/// Nodes are numbered in post-order, so the root is the last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub nodes: PrimaryMap<NodeId, Node>,
}

/// One step of a bottom-up parse. A list of them spells a tree in post-order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(Terminal),
    Reduce(RuleId),
}

/// One step of a left-to-right walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit {
    Enter(NodeId),
    Leave(NodeId),
}

impl Tree {
    pub fn from_moves(grammar: &Grammar, moves: &[Move]) -> Tree {
        let mut nodes: PrimaryMap<NodeId, Node> = PrimaryMap::with_capacity(moves.len());
        let mut stack = Vec::new();
        let mut shifted = 0;
        for &step in moves {
            let node = match step {
                Move::Shift(terminal) => {
                    shifted += 1;
                    Node {
                        symbol: Symbol::Terminal(terminal),
                        rule: None,
                        children: Vec::new(),
                        tokens: shifted - 1..shifted,
                    }
                }
                Move::Reduce(id) => {
                    let rule = &grammar.rules[id];
                    let children = stack.split_off(stack.len() - rule.right.len());
                    let first = children
                        .first()
                        .map_or(shifted, |&child| nodes[child].tokens.start);
                    Node {
                        symbol: Symbol::Nonterminal(rule.left),
                        rule: Some(id),
                        children,
                        tokens: first..shifted,
                    }
                }
            };
            stack.push(nodes.push(node));
        }
        Tree { nodes }
    }

    pub fn root(&self) -> NodeId {
        self.nodes.keys().next_back().expect("a tree has a node")
    }

    pub fn sentence(&self) -> Vec<Terminal> {
        self.nodes
            .values()
            .filter_map(|node| node.symbol.terminal())
            .collect()
    }

    /// The sentential forms from the start symbol to the sentence. Each replaces the leftmost
    /// nonterminal of the one before, or the rightmost.
    pub fn derivation(&self, is_leftmost: bool) -> Result<Vec<Vec<Symbol>>, Limit> {
        let (mut form, mut forms, mut size) = (vec![self.root()], Vec::new(), 0);
        loop {
            size += 1 + form.len();
            DERIVATION.check(size)?;
            forms.push(form.iter().map(|&node| self.nodes[node].symbol).collect());
            let mut open = (0..form.len()).filter(|&at| self.nodes[form[at]].rule.is_some());
            let Some(at) = (if is_leftmost {
                open.next()
            } else {
                open.next_back()
            }) else {
                return Ok(forms);
            };
            let children = &self.nodes[form[at]].children;
            form.splice(at..=at, children.iter().copied());
        }
    }

    pub fn walk(&self) -> impl Iterator<Item = Visit> {
        let mut pending = vec![Visit::Enter(self.root())];
        std::iter::from_fn(move || {
            let visit = pending.pop()?;
            if let Visit::Enter(node) = visit {
                pending.push(Visit::Leave(node));
                pending.extend(
                    self.nodes[node]
                        .children
                        .iter()
                        .rev()
                        .map(|&child| Visit::Enter(child)),
                );
            }
            Some(visit)
        })
    }
}
