//! The shift-reduce parser, which is the same for every LR table.
//!
//! The state on top of the stack and the lookahead choose an action. *Shift* pushes the next
//! token. *Reduce* pops a rule's right side and pushes its left side. In a conflict the parser
//! takes the preferred action, as yacc's do.

use cranelift_entity::EntityRef;

use super::automaton::StateId;
use super::table::{Action, Column, Table};
use crate::bnf::{Grammar, RuleId, Symbol, Terminal};
use crate::limit::Limit;
use crate::trace::{Failure, Growth, Step, Trace, stack_text};
use crate::tree::{Move, Tree};

/// The preferred actions of a cyclic grammar can reduce forever.
const STALL: Limit = Limit::new("the parser", 100_000, "reductions without progress");

pub fn parse(
    grammar: &Grammar,
    table: &Table,
    input: &[Terminal],
    trace: &mut Trace,
) -> Result<Tree, Failure> {
    let mut parser = Parser::new(grammar, table);
    for position in 0.. {
        match parser.advance(input, position, trace)? {
            Some(Action::Accept) => break,
            Some(_) => {}
            None => return Err(parser.failure(input, position)),
        }
    }
    Ok(Tree::from_moves(grammar, &parser.moves))
}

/// Whether the table's preferred actions accept `input`.
pub fn accepts(grammar: &Grammar, table: &Table, input: &[Terminal]) -> bool {
    let mut parser = Parser::new(grammar, table);
    let mut outcomes = (0..).map(|position| parser.advance(input, position, &mut Trace::off()));
    outcomes.find(|outcome| !matches!(outcome, Ok(Some(Action::Shift(_)))))
        == Some(Ok(Some(Action::Accept)))
}

/// The next `length` tokens, or fewer that end in `$`.
fn lookahead(
    grammar: &Grammar,
    rest: &[Terminal],
    length: usize,
) -> impl Iterator<Item = Terminal> + Clone {
    rest.iter().copied().chain([grammar.end()]).take(length)
}

fn column_at(grammar: &Grammar, table: &Table, rest: &[Terminal]) -> Option<Column> {
    let wanted = lookahead(grammar, rest, table.lookahead_length());
    table
        .columns
        .binary_search_by(|column| column.iter().copied().cmp(wanted.clone()))
        .ok()
}

fn action_text(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Shift(target) => format!("shift {target}"),
        Action::Reduce(rule) => format!("reduce {rule}: {}", grammar.rule_text(rule)),
        Action::Accept => "accept".to_owned(),
    }
}

struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// The symbols are there only to be shown.
    stack: Vec<(Option<Symbol>, StateId)>,
    moves: Vec<Move>,
}

impl<'a> Parser<'a> {
    fn new(grammar: &'a Grammar, table: &'a Table) -> Parser<'a> {
        Parser {
            grammar,
            table,
            stack: vec![(None, StateId::START)],
            moves: Vec::new(),
        }
    }

    fn state(&self) -> StateId {
        self.stack[self.stack.len() - 1].1
    }

    /// Reduces until the token at `position` is shifted, accepted or refused, and tells which.
    fn advance(
        &mut self,
        input: &[Terminal],
        position: usize,
        trace: &mut Trace,
    ) -> Result<Option<Action>, Limit> {
        let column = column_at(self.grammar, self.table, &input[position..]);
        let (mut lowest, mut stalled) = (self.stack.len(), 0);
        loop {
            let action =
                column.and_then(|column| self.table.rows[self.state()].actions(column).next());
            trace.record(position, || self.describe(action));
            if let Some(step) = trace.latest() {
                self.illustrate(step, column, action, &input[position..]);
            }
            match action {
                Some(Action::Reduce(rule)) => self.reduce(rule),
                Some(Action::Shift(target)) => {
                    self.shift(input[position], target);
                    return Ok(action);
                }
                Some(Action::Accept) | None => return Ok(action),
            }
            stalled = if self.stack.len() < lowest {
                0
            } else {
                stalled + 1
            };
            lowest = lowest.min(self.stack.len());
            STALL.check(stalled)?;
        }
    }

    fn shift(&mut self, terminal: Terminal, target: StateId) {
        self.stack.push((Some(Symbol::Terminal(terminal)), target));
        self.moves.push(Move::Shift(terminal));
    }

    fn reduce(&mut self, id: RuleId) {
        let rule = &self.grammar.rules[id];
        self.stack.truncate(self.stack.len() - rule.right.len());
        self.stack.push((
            Some(Symbol::Nonterminal(rule.left)),
            self.table.goto(self.state(), rule.left),
        ));
        self.moves.push(Move::Reduce(id));
    }

    fn describe(&self, action: Option<Action>) -> (String, String) {
        let stack = stack_text(&self.stack, |&(symbol, state)| match symbol {
            Some(symbol) => format!("{} {state}", self.grammar.name(symbol)),
            None => state.to_string(),
        });
        (
            stack,
            action.map_or("error".to_owned(), |action| {
                action_text(self.grammar, action)
            }),
        )
    }

    /// A reduction reads two cells: its action, and the goto of the state that it uncovers.
    fn illustrate(
        &self,
        step: &mut Step,
        column: Option<Column>,
        action: Option<Action>,
        rest: &[Terminal],
    ) {
        step.cells
            .extend(column.map(|it| (self.state().index(), it + 1)));
        match action {
            Some(Action::Shift(_)) => step.growth = Some(Growth::Shift(rest[0])),
            Some(Action::Reduce(id)) => {
                let rule = &self.grammar.rules[id];
                let (_, uncovered) = self.stack[self.stack.len() - 1 - rule.right.len()];
                let goto = self.table.columns.len() + rule.left.index();
                step.cells.push((uncovered.index(), goto));
                step.growth = Some(Growth::Reduce(id));
            }
            Some(Action::Accept) | None => {}
        }
    }

    fn failure(mut self, input: &[Terminal], position: usize) -> Failure {
        if self.table.lookahead_length() > 1 {
            return self.failure_in_lookahead(input, position);
        }
        // All but LR(1) may reduce before they notice an error, and the state that they reach
        // expects too much or too little. So go back to the last shift, and try every terminal.
        self.stack.truncate(1);
        for earlier in 0..position {
            self.advance(input, earlier, &mut Trace::off())
                .expect("it went well the first time");
        }
        let fits = |&terminal: &Terminal| {
            let mut trial = Parser {
                stack: self.stack.clone(),
                moves: Vec::new(),
                ..self
            };
            matches!(
                trial.advance(&[terminal], 0, &mut Trace::off()),
                Ok(Some(_))
            )
        };
        Failure::Syntax {
            position,
            expected: self.grammar.terminals.keys().filter(fits).collect(),
        }
    }

    /// With k tokens of lookahead the wrong one may be any of them.
    fn failure_in_lookahead(&self, input: &[Terminal], position: usize) -> Failure {
        let seen = lookahead(
            self.grammar,
            &input[position..],
            self.table.lookahead_length(),
        );
        let matching = |column: &[Terminal]| {
            column
                .iter()
                .zip(seen.clone())
                .take_while(|(wanted, found)| *wanted == found)
                .count()
        };
        let row = &self.table.rows[self.state()];
        let possible = || {
            self.table
                .columns
                .iter()
                .enumerate()
                .filter(|&(column, _)| row.actions(column).next().is_some())
        };
        let good = possible()
            .map(|(_, tokens)| matching(tokens))
            .max()
            .unwrap_or(0);
        let mut expected: Vec<_> = possible()
            .filter(|(_, tokens)| matching(tokens) == good)
            .map(|(_, tokens)| tokens[good])
            .collect();
        expected.dedup();
        Failure::Syntax {
            position: position + good,
            expected,
        }
    }
}
