//! The direct construction: a DFA from three attributes of the expression's tree, with no ε-edge.
//!
//! The letters are numbered from the left; a number is a *position*. `empty` says whether a part
//! matches ε, and `first` holds the positions that it can read first. Both are synthesised. `next`
//! is inherited, and holds the positions that can be read right after the part.
//!
//! A state of the DFA is the set of positions that may be read now. One more position, `#`, follows
//! the whole expression, and a state that holds it accepts.

use super::automaton::Nfa;
use super::expression::Expression;
use super::{Characters, Definition, WORK};
use crate::limit::Limit;

pub struct Positions {
    /// Each comes after its own parts.
    pub nodes: Vec<Node>,
    /// A state for each position, with an edge to each of its `next`.
    pub nfa: Nfa,
    work: usize,
}

#[derive(Default)]
pub struct Node {
    pub expression: String,
    /// For a letter.
    pub position: Option<usize>,
    pub empty: bool,
    pub first: Vec<usize>,
    pub next: Vec<usize>,
    parts: Vec<usize>,
}

impl Positions {
    pub(super) fn new(definitions: &[Definition]) -> Result<Positions, Limit> {
        let mut positions = Positions {
            nodes: Vec::new(),
            nfa: Nfa::default(),
            work: 0,
        };
        let roots = definitions
            .iter()
            .map(|it| positions.synthesise(&it.expression));
        let roots = roots.collect::<Result<Vec<_>, _>>()?;
        for (token, (definition, root)) in definitions.iter().zip(roots).enumerate() {
            let end = positions.nfa.add_state();
            positions.nfa.states[end].name = format!("#{}", definition.token.name);
            positions.nfa.states[end].accepts = Some(token);
            positions.nfa.tokens.push(definition.token.clone());
            positions.inherit(&definition.expression, root, vec![end])?;
            let starts = positions.first_then(root, &[end]);
            positions.nfa.starts.extend(starts);
        }
        Ok(positions)
    }

    /// Computes `empty` and `first` from the leaves up, and returns the node.
    fn synthesise(&mut self, expression: &Expression) -> Result<usize, Limit> {
        let parts = expression.parts().iter().map(|part| self.synthesise(part));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        let nodes = Vec::from_iter(parts.iter().map(|&part| &self.nodes[part]));
        // How many parts can be read first.
        let (empty, leading) = match expression {
            Expression::Letter(_) => (false, 0),
            Expression::Choice(_) => (nodes.iter().any(|it| it.empty), nodes.len()),
            Expression::Sequence(_) => match nodes.iter().position(|it| !it.empty) {
                Some(last) => (false, last + 1),
                None => (true, nodes.len()),
            },
            Expression::Repeat(_, repeat) => (repeat.may_skip() || nodes[0].empty, 1),
        };
        let mut first = Vec::from_iter(nodes[..leading].iter().flat_map(|it| it.first.clone()));
        let position = matches!(expression, Expression::Letter(_)).then(|| self.nfa.add_state());
        first.extend(position);
        self.count(&first)?;
        self.nodes.push(Node {
            expression: expression.text(),
            position,
            empty,
            first,
            next: Vec::new(),
            parts,
        });
        Ok(self.nodes.len() - 1)
    }

    /// Hands `next` from the root down.
    fn inherit(
        &mut self,
        expression: &Expression,
        node: usize,
        next: Vec<usize>,
    ) -> Result<(), Limit> {
        self.count(&next)?;
        if let (Expression::Letter(set), Some(from)) = (expression, self.nodes[node].position) {
            self.connect(from, set, &next);
        }
        let mut following = next.clone();
        for (part, inner) in expression
            .parts()
            .iter()
            .zip(self.nodes[node].parts.clone())
            .rev()
        {
            if matches!(expression, Expression::Repeat(_, repeat) if repeat.may_loop()) {
                following = union(&self.nodes[inner].first, &following);
            }
            self.inherit(part, inner, following.clone())?;
            if matches!(expression, Expression::Sequence(_)) {
                following = self.first_then(inner, &following);
            }
        }
        self.nodes[node].next = next;
        Ok(())
    }

    /// What can be read first, if `next` follows the node.
    fn first_then(&self, node: usize, next: &[usize]) -> Vec<usize> {
        let node = &self.nodes[node];
        union(&node.first, if node.empty { next } else { &[] })
    }

    fn connect(&mut self, from: usize, set: &Characters, next: &[usize]) {
        for &to in next {
            self.nfa.add_edge(from, Some(set.clone()), to);
        }
    }

    /// An edge takes about ten times the memory of a member of a set.
    fn count(&mut self, set: &[usize]) -> Result<(), Limit> {
        self.work += 10 * set.len();
        WORK.check(self.work)
    }
}

fn union(one: &[usize], other: &[usize]) -> Vec<usize> {
    let mut both = [one, other].concat();
    both.sort_unstable();
    both.dedup();
    both
}
