//! Parse trees as indented text, as pictures and as JSON.

use cranelift_entity::EntityRef;
use serde_json::{Value, json};

use super::{Grid, Picture};
use crate::bnf::{Grammar, Symbol};
use crate::input::Input;
use crate::limit::Limit;
use crate::tree::{Node, NodeId, Tree, Visit};

const LINES: Limit = Limit::new("listing the tree", 10_000, "nodes");

/// Below this depth a line gives its depth as a number, instead of being indented further.
const DEEPEST_INDENT: usize = 40;

/// A tree, with what is needed to name its nodes.
#[derive(Clone, Copy)]
pub struct Drawing<'a> {
    grammar: &'a Grammar,
    tree: &'a Tree,
    input: Option<&'a Input<'a>>,
}

impl<'a> Drawing<'a> {
    /// Without the `input`, its tokens have no text.
    pub fn new(grammar: &'a Grammar, tree: &'a Tree, input: Option<&'a Input<'a>>) -> Drawing<'a> {
        Drawing {
            grammar,
            tree,
            input,
        }
    }

    fn label(self, id: NodeId) -> String {
        let node = &self.tree.nodes[id];
        label(self.grammar, node.symbol, self.input, node.tokens.start)
    }

    fn is_empty(self, id: NodeId) -> bool {
        self.tree.nodes[id].rule.is_some() && self.tree.nodes[id].children.is_empty()
    }

    pub fn lines(self) -> Vec<String> {
        self.annotated_lines(|_| Vec::new())
    }

    pub fn annotated_lines(self, annotate: impl Fn(NodeId) -> Vec<String>) -> Vec<String> {
        let mut lines = Vec::new();
        // For each node above the current one, how many of its children are still to come.
        let mut waiting: Vec<usize> = Vec::new();
        for visit in self.tree.walk() {
            let Visit::Enter(node) = visit else {
                waiting.pop();
                continue;
            };
            if LINES.check(lines.len() + 1).is_err() {
                lines.push(format!("… {LINES}; --format=json has no limit"));
                break;
            }
            if let Some(count) = waiting.last_mut() {
                *count -= 1;
            }
            let notes = annotate(node);
            let empty = if self.is_empty(node) { " → ε" } else { "" };
            let gap = if notes.is_empty() { "" } else { "  " };
            lines.push(format!(
                "{}{}{empty}{gap}{}",
                branches(&waiting),
                self.label(node),
                notes.join(", ")
            ));
            waiting.push(self.tree.nodes[node].children.len());
        }
        lines
    }

    /// A flat list in post-order, which no JSON reader finds too deep. The root is last.
    pub fn json(self) -> Vec<Value> {
        let json = |node: &Node| match node.rule {
            Some(rule) => {
                let children: Vec<_> = node.children.iter().map(|child| child.index()).collect();
                let symbol = self.grammar.name(node.symbol);
                json!({ "symbol": symbol, "rule": rule.index(), "children": children })
            }
            None => {
                let text = self.input.map(|input| input.lexeme(node.tokens.start));
                json!({ "symbol": self.grammar.name(node.symbol), "text": text })
            }
        };
        self.tree.nodes.values().map(json).collect()
    }

    /// Adds this tree to `picture`, beside those that are there.
    pub fn draw(self, mut picture: Picture, annotate: impl Fn(NodeId) -> Vec<String>) -> Picture {
        picture.is_forest = true;
        let mut boxes = Vec::new();
        for (id, node) in &self.tree.nodes {
            let epsilon = self
                .is_empty(id)
                .then(|| picture.add_box(vec!["ε".to_owned()], false));
            let parent = picture.add_box([vec![self.label(id)], annotate(id)].concat(), false);
            for child in epsilon
                .into_iter()
                .chain(node.children.iter().map(|child| boxes[child.index()]))
            {
                picture.add_arrow(parent, child, "");
            }
            boxes.push(parent);
        }
        picture
    }

    pub fn picture(self) -> Picture {
        self.draw(Picture::default(), |_| Vec::new())
    }
}

/// The symbol, and the text of the token at `position` if that says more.
pub(super) fn label(
    grammar: &Grammar,
    symbol: Symbol,
    input: Option<&Input>,
    position: usize,
) -> String {
    let (name, terminal) = (grammar.name(symbol), symbol.terminal());
    let has_pattern = terminal.is_some_and(|it| grammar.terminals[it].pattern.is_some());
    match input {
        Some(input) if has_pattern => format!("{name} {:?}", input.lexeme(position)),
        _ => name.to_owned(),
    }
}

fn branches(waiting: &[usize]) -> String {
    let Some((own, above)) = waiting.split_last() else {
        return String::new();
    };
    let mut text: String = above
        .iter()
        .take(DEEPEST_INDENT)
        .map(|&count| if count > 0 { "│ " } else { "  " })
        .collect();
    if above.len() > DEEPEST_INDENT {
        text += &format!("[depth {}] ", waiting.len());
    }
    text + if *own > 0 { "├ " } else { "└ " }
}

/// Two trees of one sentence, side by side.
pub fn two_trees(drawings: [Drawing; 2]) -> Grid {
    let [first, second] = drawings.map(Drawing::lines);
    let line = |lines: &[String], row: usize| lines.get(row).cloned().unwrap_or_default();
    Grid::new(
        ["One tree", "Another"],
        (0..first.len().max(second.len())).map(|row| vec![line(&first, row), line(&second, row)]),
    )
}
