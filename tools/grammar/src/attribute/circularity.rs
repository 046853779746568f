//! Whether some parse tree has a cyclic dependency graph.
//!
//! From outside, all that matters about a subtree is its *relation*: which synthesised
//! attributes of its root need which inherited ones. Put a relation under each symbol of a rule,
//! add the rule's equations, and the relation of its left side can be read off, or a cycle found.
//!
//! The *strong* test unites all relations of a nonterminal. It is quick, but may see a cycle
//! whose halves belong to different trees. The *exact* test keeps them apart and tries every
//! choice, which can take exponential time.

use std::collections::BTreeSet;

use cranelift_entity::SecondaryMap;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::classes::{Breach, Reason};
use super::{AttributeId, Definition, Kind, Place};
use crate::bnf::{Grammar, Nonterminal, RuleId, Symbol};
use crate::graph::find_cycle;
use crate::limit::{Limit, Progress};
use crate::shortest::{EXAMPLE_SIZE, Shortest, cheapest_path};
use crate::tree::{Move, Tree};

const WORK: Limit = Limit::new(
    "the exact test of circularity",
    1_000_000,
    "equations tried",
);

/// Pairs of an inherited attribute and a synthesised one that needs it.
pub type Relation = BTreeSet<(AttributeId, AttributeId)>;

pub struct Strong<'a> {
    pub relations: SecondaryMap<Nonterminal, Relation>,
    pub breach: Option<Breach<'a>>,
}

pub struct Exact<'a> {
    /// Each relation, with the first way in which it arose.
    pub relations: SecondaryMap<Nonterminal, IndexMap<Relation, Choice, FxBuildHasher>>,
    /// The equation that closes a cycle, and a tree in which it does.
    pub circle: Option<(Breach<'a>, Result<Tree, Limit>)>,
}

/// A rule, and the index of a relation for each nonterminal on its right side.
#[derive(Clone)]
pub struct Choice {
    rule: RuleId,
    below: Vec<usize>,
}

pub(super) fn strong(definition: &Definition) -> Strong<'_> {
    let mut relations = SecondaryMap::<_, Relation>::new();
    let (mut breach, mut changed) = (None, true);
    while std::mem::take(&mut changed) {
        for (id, rule) in definition.grammar.own_rules() {
            let graph =
                RuleGraph::new(definition, id, rule.nonterminals().map(|it| &relations[it]));
            breach = breach.or_else(|| graph.cycle());
            for pair in graph.relation() {
                changed |= relations[rule.left].insert(pair);
            }
        }
    }
    Strong { relations, breach }
}

pub(super) fn exact<'a>(
    definition: &'a Definition,
    progress: Progress,
) -> Result<Exact<'a>, Limit> {
    let mut exact = Exact {
        relations: SecondaryMap::new(),
        circle: None,
    };
    // For each rule, how many relations of each of its nonterminals have been tried.
    let mut tried = SecondaryMap::<RuleId, Option<Vec<usize>>>::new();
    let (mut work, mut changed) = (0, true);
    while std::mem::take(&mut changed) {
        for (id, rule) in definition.grammar.own_rules() {
            let counts: Vec<_> = rule
                .nonterminals()
                .map(|it| exact.relations[it].len())
                .collect();
            if tried[id].as_ref() == Some(&counts) {
                continue;
            }
            for below in choices(&counts) {
                work += 1 + definition.equations[id].len();
                WORK.report(work, progress)?;
                if tried[id]
                    .as_ref()
                    .is_some_and(|old| below.iter().zip(old).all(|(index, old)| index < old))
                {
                    continue;
                }
                let choice = Choice { rule: id, below };
                let chosen = rule
                    .nonterminals()
                    .zip(&choice.below)
                    .map(|(it, &index)| exact.chosen(it, index).0);
                let graph = RuleGraph::new(definition, id, chosen);
                if let Some(breach) = graph.cycle() {
                    exact.circle = Some((breach, exact.witness(&definition.grammar, &choice)));
                    return Ok(exact);
                }
                exact.relations[rule.left]
                    .entry(graph.relation())
                    .or_insert_with(|| {
                        changed = true;
                        choice
                    });
            }
            tried[id] = Some(counts);
        }
    }
    Ok(exact)
}

/// Every way to pick one index below each of `counts`, as an odometer lists them.
fn choices(counts: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let first = (!counts.contains(&0)).then(|| vec![0; counts.len()]);
    std::iter::successors(first, |last| {
        let wheel = (0..last.len()).rfind(|&wheel| last[wheel] + 1 < counts[wheel])?;
        let mut next = last.clone();
        next[wheel] += 1;
        next[wheel + 1..].fill(0);
        Some(next)
    })
}

impl Exact<'_> {
    fn chosen(&self, nonterminal: Nonterminal, index: usize) -> (&Relation, &Choice) {
        self.relations[nonterminal]
            .get_index(index)
            .expect("only known relations are chosen")
    }

    /// The subtree of `choice`, with the fewest tokens around it that make a sentence.
    fn witness(&self, grammar: &Grammar, choice: &Choice) -> Result<Tree, Limit> {
        let shortest = Shortest::new(grammar);
        let context = context_of(grammar, &shortest, grammar.rules[choice.rule].left);
        let mut moves = Vec::new();
        for &(rule, index) in &context {
            shortest.derive(&grammar.rules[rule].right[..index], &mut moves)?;
        }
        moves.extend(self.subtree(grammar, choice)?);
        for &(rule, index) in context.iter().rev() {
            shortest.derive(&grammar.rules[rule].right[index + 1..], &mut moves)?;
            moves.push(Move::Reduce(rule));
        }
        Ok(Tree::from_moves(grammar, &moves))
    }

    fn subtree(&self, grammar: &Grammar, choice: &Choice) -> Result<Vec<Move>, Limit> {
        // Expanding the rightmost symbol first lists the moves backwards.
        let (mut moves, mut pending) = (
            Vec::new(),
            vec![(Move::Reduce(choice.rule), &choice.below[..])],
        );
        while let Some((step, below)) = pending.pop() {
            moves.push(step);
            EXAMPLE_SIZE.check(moves.len())?;
            let Move::Reduce(rule) = step else { continue };
            let mut below = below.iter();
            pending.extend(
                grammar.rules[rule]
                    .right
                    .iter()
                    .map(|symbol| match *symbol {
                        Symbol::Terminal(terminal) => (Move::Shift(terminal), &[][..]),
                        Symbol::Nonterminal(inner) => {
                            let (_, choice) = self
                                .chosen(inner, *below.next().expect("one for each nonterminal"));
                            (Move::Reduce(choice.rule), &choice.below[..])
                        }
                    }),
            );
        }
        moves.reverse();
        Ok(moves)
    }
}

/// The rules from the start symbol down to `goal`, each with the index at which the path goes on.
fn context_of(grammar: &Grammar, shortest: &Shortest, goal: Nonterminal) -> Vec<(RuleId, usize)> {
    let edges = |left| {
        let mut edges = Vec::new();
        for &rule in grammar.rules_of(left) {
            for (index, symbol) in grammar.rules[rule].right.iter().enumerate() {
                if let Symbol::Nonterminal(inner) = *symbol {
                    let around = shortest.around(&grammar.rules[rule], inner);
                    edges.push((around, (rule, index), inner));
                }
            }
        }
        edges
    };
    cheapest_path(grammar.start(), |reached| reached == goal, edges)
        .expect("every nonterminal is reachable")
}

/// The equations of one rule, with a relation under each of its nonterminals.
struct RuleGraph<'a> {
    definition: &'a Definition,
    rule: RuleId,
    /// The first are the targets of the equations, in their order.
    places: IndexSet<Place, FxBuildHasher>,
    /// In the direction in which values flow.
    edges: Vec<Vec<usize>>,
}

impl<'a> RuleGraph<'a> {
    fn new<'r>(
        definition: &'a Definition,
        rule: RuleId,
        below: impl Iterator<Item = &'r Relation>,
    ) -> RuleGraph<'a> {
        let equations = &definition.equations[rule];
        let mut pairs: Vec<_> = equations
            .iter()
            .flat_map(|it| it.reads.iter().map(|&read| (read, it.target)))
            .collect();
        let symbols = (1..).zip(&definition.grammar.rules[rule].right);
        for ((at, _), relation) in symbols
            .filter(|(_, it)| it.nonterminal().is_some())
            .zip(below)
        {
            pairs.extend(
                relation
                    .iter()
                    .map(|&(from, to)| (Place::new(at, from), Place::new(at, to))),
            );
        }
        let mut places: IndexSet<_, _> = equations.iter().map(|equation| equation.target).collect();
        let mut edges = Vec::new();
        for (from, to) in pairs {
            let (from, to) = (places.insert_full(from).0, places.insert_full(to).0);
            edges.resize(places.len(), Vec::new());
            edges[from].push(to);
        }
        RuleGraph {
            definition,
            rule,
            places,
            edges,
        }
    }

    /// Every cycle has an equation on it, and the one found starts at its lowest node.
    fn cycle(&self) -> Option<Breach<'a>> {
        let cycle = find_cycle(&self.edges)?;
        Some(Breach {
            rule: self.rule,
            equation: &self.definition.equations[self.rule][cycle[0]],
            reason: Reason::Cycle(cycle.iter().map(|&node| self.places[node]).collect()),
        })
    }

    fn relation(&self) -> Relation {
        let is = |node: usize, kind| {
            self.places[node].position == 0 && self.definition.kind(self.places[node]) == kind
        };
        let mut relation = Relation::new();
        for from in (0..self.edges.len()).filter(|&node| is(node, Kind::Inherited)) {
            let (mut seen, mut pending) = (vec![false; self.edges.len()], vec![from]);
            while let Some(node) = pending.pop() {
                pending.extend(
                    self.edges[node]
                        .iter()
                        .filter(|&&next| !std::mem::replace(&mut seen[next], true)),
                );
                relation.extend(
                    is(node, Kind::Synthesised)
                        .then(|| (self.places[from].attribute, self.places[node].attribute)),
                );
            }
        }
        relation
    }
}
