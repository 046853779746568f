//! Generalised LR: all parse trees of an input, under any grammar.
//!
//! At a conflict the parser takes every action at once. The stacks that result are kept as one
//! graph, in which stacks that reach the same state at the same token join again. Each edge is
//! a symbol on some stack, and lists the ways in which that symbol was derived. Where the table
//! has no conflict the graph is a plain stack, and the time is linear.

use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::automaton::StateId;
use super::table::{Action, Table};
use crate::bnf::{Grammar, RuleId, Terminal};
use crate::limit::{Limit, Progress};
use crate::trace::Failure;
use crate::tree::{Move, Tree};

const STEPS: Limit = Limit::new("following every parse", 20_000_000, "steps");
/// A tree has its own copy of each empty phrase, which the graph shares. A few rules make billions.
const COPIES: Limit = Limit::new("building a parse tree", 1_000_000, "repeated nodes");

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TopId(u32);
entity_impl!(TopId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct EdgeId(u32);
entity_impl!(EdgeId);

/// The top of some stacks.
struct Top {
    state: StateId,
    edges: Vec<EdgeId>,
    /// Those of `edges` that cover no token.
    empty_edges: Vec<EdgeId>,
}

/// The edges for the symbols of a right side, the last symbol first.
type Path = SmallVec<[EdgeId; 4]>;

struct Edge {
    below: TopId,
    /// The first uses only older edges, so following first derivations always comes to an end.
    derivations: SmallVec<[(Move, Path); 1]>,
}

/// Up to `most` parse trees of `input`, by a table with one token of lookahead.
pub fn parse(
    grammar: &Grammar,
    table: &Table,
    input: &[Terminal],
    most: usize,
    progress: Progress,
) -> Result<Vec<Tree>, Failure> {
    let mut parser = Parser::new(grammar, table, most, progress);
    for (position, &terminal) in input.iter().chain(&[grammar.end()]).enumerate() {
        let shifted = parser.tops.len();
        parser.reduce_all(terminal)?;
        if let Some(root) = parser.accepted(terminal) {
            return Ok(parser.trees(root)?);
        }
        if !parser.shift_all(terminal) {
            return Err(Failure::Syntax {
                position,
                expected: parser.expected(shifted)?,
            });
        }
    }
    unreachable!("`$` is never shifted")
}

struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// How many trees are wanted. No edge needs more derivations than that.
    most: usize,
    progress: Progress<'a>,
    tops: PrimaryMap<TopId, Top>,
    edges: PrimaryMap<EdgeId, Edge>,
    /// The first top that was made at the current token.
    level: usize,
    steps: usize,
}

impl<'a> Parser<'a> {
    fn new(
        grammar: &'a Grammar,
        table: &'a Table,
        most: usize,
        progress: Progress<'a>,
    ) -> Parser<'a> {
        let mut parser = Parser {
            grammar,
            table,
            most,
            progress,
            tops: PrimaryMap::new(),
            edges: PrimaryMap::new(),
            level: 0,
            steps: 0,
        };
        parser.top_in(StateId::START);
        parser
    }

    fn current(&self) -> impl Iterator<Item = TopId> + use<> {
        (self.level..self.tops.len()).map(TopId::new)
    }

    fn actions(&self, top: TopId, lookahead: Terminal) -> impl Iterator<Item = Action> + use<'a> {
        self.table.rows[self.tops[top].state].actions(lookahead.index())
    }

    fn top_in(&mut self, state: StateId) -> TopId {
        let known = self.current().find(|&top| self.tops[top].state == state);
        known.unwrap_or_else(|| {
            self.tops.push(Top {
                state,
                edges: Vec::new(),
                empty_edges: Vec::new(),
            })
        })
    }

    fn add_edge(&mut self, top: TopId, below: TopId) -> EdgeId {
        let edge = self.edges.push(Edge {
            below,
            derivations: SmallVec::new(),
        });
        self.tops[top].edges.push(edge);
        if below.index() >= self.level {
            self.tops[top].empty_edges.push(edge);
        }
        edge
    }

    fn shift_all(&mut self, terminal: Terminal) -> bool {
        let target = |top| match self.actions(top, terminal).next() {
            Some(Action::Shift(target)) => Some((top, target)),
            _ => None,
        };
        let shifts: Vec<_> = self.current().filter_map(target).collect();
        if !shifts.is_empty() {
            self.level = self.tops.len();
        }
        for &(below, state) in &shifts {
            let top = self.top_in(state);
            let edge = self.add_edge(top, below);
            self.edges[edge]
                .derivations
                .push((Move::Shift(terminal), Path::new()));
        }
        !shifts.is_empty()
    }

    /// Makes every possible reduction. A new edge opens new paths, so each is looked at in turn.
    fn reduce_all(&mut self, lookahead: Terminal) -> Result<(), Limit> {
        let mut work: Vec<_> = self
            .current()
            .flat_map(|top| {
                self.tops[top]
                    .edges
                    .iter()
                    .map(move |&edge| Some((top, edge)))
            })
            .collect();
        // At the very start there is no edge, but there may be an empty rule.
        work.push(None);

        let mut edge_between = FxHashMap::default();
        while let Some(new_edge) = work.pop() {
            for (rule, below, path) in self.reductions(lookahead, new_edge)? {
                let top = self.top_in(
                    self.table
                        .goto(self.tops[below].state, self.grammar.rules[rule].left),
                );
                let edge = *edge_between.entry((top, below)).or_insert_with(|| {
                    let edge = self.add_edge(top, below);
                    work.push(Some((top, edge)));
                    edge
                });
                let derivation = (Move::Reduce(rule), path);
                let known = &mut self.edges[edge].derivations;
                if known.len() < self.most && !known.contains(&derivation) {
                    known.push(derivation);
                }
            }
        }
        Ok(())
    }

    /// The reductions by empty rules, and those whose path includes `new_edge`.
    fn reductions(
        &mut self,
        lookahead: Terminal,
        new_edge: Option<(TopId, EdgeId)>,
    ) -> Result<Vec<(RuleId, TopId, Path)>, Limit> {
        let mut found = Vec::new();
        let mut found_for = FxHashMap::default();
        let mut partial = Vec::new();
        for top in self.current() {
            let rules = self.actions(top, lookahead).filter_map(Action::rule);
            partial.extend(rules.map(|rule| (rule, top, Path::new(), false)));
        }
        while let Some((rule, top, path, has_new_edge)) = partial.pop() {
            // A long path takes long to copy.
            self.steps += 1 + path.len() / 2;
            STEPS.check(self.steps)?;
            if path.len() == self.grammar.rules[rule].right.len() {
                if has_new_edge || path.is_empty() {
                    let count = found_for
                        .entry((self.grammar.rules[rule].left, top))
                        .or_insert(0);
                    *count += 1;
                    found.extend((*count <= self.most).then_some((rule, top, path)));
                }
                continue;
            }
            // The new edge starts at the current token, so only empty edges can come before it.
            let usual = if has_new_edge {
                &self.tops[top].edges
            } else {
                &self.tops[top].empty_edges
            };
            let new = new_edge
                .filter(|&(owner, _)| owner == top && !has_new_edge)
                .map(|(_, edge)| (edge, true));
            for (edge, has_new_edge) in usual.iter().map(|&edge| (edge, has_new_edge)).chain(new) {
                let mut longer = path.clone();
                longer.push(edge);
                partial.push((rule, self.edges[edge].below, longer, has_new_edge));
            }
        }
        (self.progress)(STEPS, self.steps);
        Ok(found)
    }

    fn accepted(&self, lookahead: Terminal) -> Option<EdgeId> {
        let top = self
            .current()
            .find(|&top| self.actions(top, lookahead).next() == Some(Action::Accept))?;
        self.tops[top].edges.first().copied()
    }

    /// Tries each terminal on the first `shifted` tops, which are those that the last shift left.
    fn expected(&mut self, shifted: usize) -> Result<Vec<Terminal>, Limit> {
        let mut expected = Vec::new();
        for terminal in self.grammar.terminals.keys() {
            let mut tops = Vec::from(std::mem::take(&mut self.tops));
            tops.truncate(shifted);
            self.tops = PrimaryMap::from(tops);
            self.reduce_all(terminal)?;
            if self.current().any(|top| {
                self.actions(top, terminal)
                    .any(|action| !matches!(action, Action::Reduce(_)))
            }) {
                expected.push(terminal);
            }
        }
        Ok(expected)
    }

    /// Counts through the choices of derivation like an odometer.
    fn trees(&self, root: EdgeId) -> Result<Vec<Tree>, Limit> {
        let mut trees = Vec::new();
        // At each ambiguous edge met: the derivation chosen, and how many there are.
        let mut choices: Vec<(usize, usize)> = Vec::new();
        while trees.len() < self.most {
            let (mut moves, mut pending, mut met) = (Vec::new(), vec![root], 0);
            while let Some(edge) = pending.pop() {
                let derivations = &self.edges[edge].derivations;
                let mut chosen = 0;
                if derivations.len() > 1 {
                    choices.extend((met == choices.len()).then_some((0, derivations.len())));
                    chosen = choices[met].0;
                    met += 1;
                }
                moves.push(derivations[chosen].0);
                COPIES.check(moves.len().saturating_sub(self.edges.len()))?;
                pending.extend(derivations[chosen].1.iter().rev());
            }
            moves.reverse();
            trees.push(Tree::from_moves(self.grammar, &moves));
            let Some(last) = choices
                .iter()
                .rposition(|&(chosen, count)| chosen + 1 < count)
            else {
                break;
            };
            choices.truncate(last + 1);
            choices[last].0 += 1;
        }
        Ok(trees)
    }
}
