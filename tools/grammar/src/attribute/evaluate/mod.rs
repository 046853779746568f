//! The ways to evaluate an input.
//!
//! | Method | Needs | Keeps the values in |
//! |---|---|---|
//! | `topological` | no cycle in this tree | the dependency graph |
//! | `descent` | L-attributed, LL(1) | the parameters and locals of calls |
//! | `predictive` | L-attributed, LL(1) | records on the parser's stack |
//! | `bottom_up` | L-attributed, LR(1) with its markers | a value stack beside the states |
//!
//! The input is parsed first, so that a syntax error comes before any effect. The last three
//! then repeat their parser's moves in a single pass, and hold only what its stack would.

mod bottom_up;
mod descent;
mod predictive;
mod topological;

use std::fmt;

use atomc_diagnostics::Diagnostic;

use super::classes::why_not_l;
use super::machine::Machine;
use super::markers::Marked;
pub use super::state::State;
use super::value::Value;
use super::{AttributeId, Definition, Kind, errors};
use crate::bnf::{Grammar, Terminal};
use crate::errors::{Fallible, left_recursive, limit_reached, parse_failure};
use crate::input::Input;
use crate::limit::{Limit, Progress};
use crate::lr::ambiguity::Examples;
use crate::lr::table::Table;
use crate::trace::{Failure, Trace};
use crate::transform::find_left_recursion;
use crate::tree::{NodeId, Tree};
use crate::{ll1, lr};

const TREES: Limit = Limit::new("evaluating every parse tree", 16, "trees");
/// How many conflicts are searched for a sentence with two trees.
const SEARCHED_CONFLICTS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Topological,
    Descent,
    Ll1,
    Lr,
}

impl Method {
    pub const ALL: [Method; 4] = [
        Method::Topological,
        Method::Descent,
        Method::Ll1,
        Method::Lr,
    ];

    /// Its name on the command line and in JSON.
    pub fn key(self) -> &'static str {
        ["topological", "descent", "ll1", "lr"][self as usize]
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(
            [
                "topological order",
                "recursive descent",
                "an LL(1) parser",
                "an LR parser",
            ][*self as usize],
        )
    }
}

/// One attribute of one node, with its value.
#[derive(Clone, Copy)]
pub struct Computed {
    pub node: NodeId,
    pub attribute: AttributeId,
    pub value: Value,
}

/// What came of one parse tree.
pub struct Evaluation {
    /// In the order of evaluation.
    pub order: Vec<Computed>,
    pub state: State,
    pub trace: Trace,
    /// The predicates that failed and, last, what stopped the evaluation if anything did.
    pub errors: Vec<Diagnostic>,
}

impl Evaluation {
    /// The synthesised attributes of the root, as far as they were computed.
    pub fn results(&self, definition: &Definition, tree: &Tree) -> Vec<Computed> {
        let root = tree.root();
        let is_result = |it: &&Computed| {
            it.node == root && definition.attributes[it.attribute].kind == Kind::Synthesised
        };
        self.order.iter().filter(is_result).copied().collect()
    }

    /// Such as `E.val = 17`, or for an effect `print: 17`.
    pub(crate) fn assignment_text(&self, name: String, is_effect: bool, value: Value) -> String {
        match (is_effect, value) {
            (true, Value::Nil) => name,
            (true, _) => format!("{name}: {}", self.state.heap.brief_text(value)),
            (false, _) => format!("{name} = {}", self.state.heap.brief_text(value)),
        }
    }

    /// All that a user sees of it.
    fn outcome(&self, definition: &Definition, tree: &Tree) -> impl PartialEq {
        let text = |value| self.state.heap.full_text(value);
        let mut results: Vec<_> = self
            .results(definition, tree)
            .iter()
            .map(|it| (it.attribute, text(it.value)))
            .collect();
        results.sort_by_key(|&(attribute, _)| attribute);
        let entries: Vec<_> = self
            .state
            .entries
            .iter()
            .map(|&(name, entry)| (text(name), text(entry)))
            .collect();
        (&self.state.output, results, entries)
    }
}

/// What came of an input.
pub struct Run {
    /// More than one only if the input is ambiguous.
    pub trees: Vec<(Tree, Evaluation)>,
    /// The errors of all trees, and the report of an ambiguity.
    pub diagnostics: Vec<Diagnostic>,
}

/// A method, made ready for one definition.
pub struct Evaluator<'a> {
    definition: &'a Definition,
    pub method: Method,
    parser: Parser<'a>,
}

enum Parser<'a> {
    General(Table),
    Predictive(ll1::Table),
    BottomUp(Box<Marked<'a>>, Table),
}

impl<'a> Evaluator<'a> {
    /// Fails with the reason why `method` does not apply.
    pub fn new(
        definition: &'a Definition,
        method: Method,
        progress: Progress,
    ) -> Fallible<Evaluator<'a>> {
        let grammar = &definition.grammar;
        if method != Method::Topological
            && let Some(breach) = why_not_l(definition).first()
        {
            return Err(errors::not_l_attributed(definition, method, breach).into());
        }
        let parser = match method {
            Method::Topological => Parser::General(
                lr::build(grammar, lr::Method::Lalr1, progress).map_err(limit_reached)?,
            ),
            Method::Descent | Method::Ll1 => Parser::Predictive(predictive_table(grammar, method)?),
            Method::Lr => {
                let marked = Marked::new(definition).expect("it is L-attributed");
                let table = marked.table(progress)?;
                Parser::BottomUp(Box::new(marked), table)
            }
        };
        Ok(Evaluator {
            definition,
            method,
            parser,
        })
    }

    /// A sentence with two trees between which precedence does not choose, if one is found.
    /// Only the topological method accepts a grammar that may have one.
    pub fn ambiguous_sentence(&self) -> Option<Vec<Terminal>> {
        let Parser::General(table) = &self.parser else {
            return None;
        };
        let examples = Examples::new(&self.definition.grammar, table);
        let mut conflicts = table.conflicts.iter().take(SEARCHED_CONFLICTS);
        conflicts
            .find_map(|conflict| examples.two_trees(conflict))
            .map(|[tree, _]| tree.sentence())
    }

    /// Fails if the input has no tree, or too many.
    pub fn run(&self, input: &Input, with_trace: bool, progress: Progress) -> Fallible<Run> {
        let grammar = &self.definition.grammar;
        let trees = self
            .parse(&input.terminals, progress)
            .map_err(|failure| parse_failure(grammar, input, &failure))?;
        let whole = input.span(0..input.terminals.len());
        if trees.len() > TREES.most {
            return Err(errors::too_many_trees(TREES, whole).into());
        }
        let evaluate = |tree| {
            let evaluation = self.evaluate(input, &tree, with_trace);
            (tree, evaluation)
        };
        let trees: Vec<_> = trees.into_iter().map(evaluate).collect();
        let mut diagnostics = Vec::new();
        if trees.len() > 1 {
            let sound = trees
                .iter()
                .filter(|(_, evaluation)| evaluation.errors.is_empty());
            let outcomes: Vec<_> = sound
                .map(|(tree, evaluation)| evaluation.outcome(self.definition, tree))
                .collect();
            let differ = outcomes.windows(2).any(|pair| pair[0] != pair[1]);
            diagnostics.push(errors::ambiguous_input(trees.len(), differ, whole));
        } else if let Some(sentence) = self.ambiguous_sentence() {
            diagnostics.push(errors::ambiguous_grammar(&grammar.sentence_text(&sentence)));
        }
        for error in trees.iter().flat_map(|(_, evaluation)| &evaluation.errors) {
            if !diagnostics.contains(error) {
                diagnostics.push(error.clone());
            }
        }
        Ok(Run { trees, diagnostics })
    }

    fn parse(&self, input: &[Terminal], progress: Progress) -> Result<Vec<Tree>, Failure> {
        let (grammar, trace) = (&self.definition.grammar, &mut Trace::off());
        Ok(match &self.parser {
            Parser::General(table) if table.conflicts.is_empty() => {
                vec![lr::parser::parse(grammar, table, input, trace)?]
            }
            Parser::General(table) => {
                lr::general::parse(grammar, table, input, TREES.most + 1, progress)?
            }
            Parser::Predictive(table) => vec![ll1::parse(grammar, table, input, trace)?],
            Parser::BottomUp(marked, table) => {
                vec![marked.unmarked(&lr::parser::parse(&marked.grammar, table, input, trace)?)]
            }
        })
    }

    fn evaluate(&self, input: &Input, tree: &Tree, with_trace: bool) -> Evaluation {
        let trace = if with_trace {
            Trace::on()
        } else {
            Trace::off()
        };
        let mut evaluation = Evaluation {
            order: Vec::new(),
            state: State::default(),
            trace,
            errors: Vec::new(),
        };
        let machine = &mut Machine {
            definition: self.definition,
            input,
            tree,
            evaluation: &mut evaluation,
        };
        let outcome = match &self.parser {
            Parser::General(_) => topological::evaluate(machine),
            Parser::Predictive(_) if self.method == Method::Descent => descent::evaluate(machine),
            Parser::Predictive(_) => predictive::evaluate(machine),
            Parser::BottomUp(marked, _) => bottom_up::evaluate(machine, marked),
        };
        evaluation.errors.extend(outcome.err().map(|error| *error));
        evaluation
    }
}

fn predictive_table(grammar: &Grammar, method: Method) -> Fallible<ll1::Table> {
    if let Some(recursion) = find_left_recursion(grammar) {
        return Err(left_recursive(grammar, &recursion).into());
    }
    let table = ll1::Table::new(grammar);
    let conflict = table.conflicts().next();
    match conflict {
        Some(cell) => Err(errors::not_ll1(grammar, method, cell, &table.cells[&cell]).into()),
        None => Ok(table),
    }
}
