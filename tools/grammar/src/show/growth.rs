//! The tree of a parse as it grows, even if the parse fails.
//!
//! It is drawn once, as it is after the last step, so that no node moves. Each node knows the step
//! that made it.

use super::tree::label;
use super::{Picture, svg};
use crate::bnf::{Grammar, Symbol};
use crate::input::Input;
use crate::limit::Limit;
use crate::trace::{Growth, Step};

struct Node {
    label: String,
    /// The step from which it is seen.
    since: usize,
    /// The step that reduces to it, expands it or reads it.
    handled: Option<usize>,
    children: Vec<usize>,
}

struct Forest<'a> {
    grammar: &'a Grammar,
    input: &'a Input<'a>,
    nodes: Vec<Node>,
    /// The node of each symbol on the parser's stack.
    stack: Vec<(usize, Symbol)>,
}

/// In the SVG, `data-since` and `data-handled` hold the numbers of steps.
pub(super) fn draw(grammar: &Grammar, input: &Input, steps: &[Step]) -> Result<String, Limit> {
    let mut forest = Forest {
        grammar,
        input,
        nodes: Vec::new(),
        stack: Vec::new(),
    };
    let is_top_down = matches!(steps[0].growth, Some(Growth::Expand(_)));
    if is_top_down {
        forest.push(Symbol::Nonterminal(grammar.start()), 0);
    }
    for (number, step) in steps.iter().enumerate() {
        forest.grow(number, step);
    }
    // A picture wants children before their parents.
    let last = forest.nodes.len().saturating_sub(1);
    let turned = |index| if is_top_down { last - index } else { index };
    let mut picture = Picture {
        is_forest: true,
        ..Picture::default()
    };
    for node in (0..forest.nodes.len()).map(|index| &forest.nodes[turned(index)]) {
        let parent = picture.add_box(vec![node.label.clone()], false);
        for &child in &node.children {
            picture.add_arrow(parent, turned(child), "");
        }
    }
    svg::draw_marked(&picture, |part, ends| {
        let Some((from, to)) = ends else { return part };
        let [from, to] = [from, to].map(|index| &forest.nodes[turned(index)]);
        let since = from.since.max(to.since);
        let handled = from.handled.map(|step| format!(" data-handled=\"{step}\""));
        format!(
            "<g data-since=\"{since}\"{}>{part}</g>",
            handled.unwrap_or_default()
        )
    })
}

impl Forest<'_> {
    fn add(&mut self, label: &str, since: usize) -> usize {
        self.nodes.push(Node {
            label: label.to_owned(),
            since,
            handled: None,
            children: Vec::new(),
        });
        self.nodes.len() - 1
    }

    fn push(&mut self, symbol: Symbol, since: usize) -> usize {
        let node = self.add(self.grammar.name(symbol), since);
        self.stack.push((node, symbol));
        node
    }

    fn pop(&mut self) -> (usize, Symbol) {
        self.stack.pop().expect("the parser had it on its stack")
    }

    fn or_epsilon(&mut self, children: Vec<usize>, since: usize) -> Vec<usize> {
        match children.is_empty() {
            true => vec![self.add("ε", since)],
            false => children,
        }
    }

    fn grow(&mut self, number: usize, step: &Step) {
        let (grammar, input) = (self.grammar, Some(self.input));
        let token = |symbol| label(grammar, symbol, input, step.position);
        let node = match step.growth {
            None => return,
            Some(Growth::Shift(terminal)) => {
                let node = self.push(Symbol::Terminal(terminal), number);
                self.nodes[node].label = token(Symbol::Terminal(terminal));
                node
            }
            Some(Growth::Reduce(rule)) => {
                let rule = &grammar.rules[rule];
                let popped = self.stack.split_off(self.stack.len() - rule.right.len());
                let children = self.or_epsilon(popped.iter().map(|it| it.0).collect(), number);
                let node = self.push(Symbol::Nonterminal(rule.left), number);
                self.nodes[node].children = children;
                node
            }
            Some(Growth::Expand(rule)) => {
                let (node, _) = self.pop();
                let right = grammar.rules[rule].right.iter().rev();
                let mut children = Vec::from_iter(right.map(|&symbol| self.push(symbol, number)));
                children.reverse();
                self.nodes[node].children = self.or_epsilon(children, number);
                node
            }
            Some(Growth::Match) => {
                let (node, symbol) = self.pop();
                self.nodes[node].label = token(symbol);
                node
            }
        };
        self.nodes[node].handled = Some(number);
    }
}
