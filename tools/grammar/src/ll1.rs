//! The LL(1) table and the predictive parser.
//!
//! To expand a nonterminal the parser must choose a rule by the next token alone. A rule is
//! *predicted* by the terminals that can begin it and, if it can be empty, by those that can
//! follow its left side. The grammar is LL(1) when no token predicts two rules.

use std::collections::BTreeMap;

use cranelift_entity::EntityRef;

use crate::bnf::{Grammar, Nonterminal, RuleId, Symbol, Terminal};
use crate::limit::Limit;
use crate::sets::{Sets, members};
use crate::shortest::{Shortest, cheapest_path};
use crate::trace::{Failure, Growth, Trace, stack_text};
use crate::tree::{Move, Tree};

/// Left recursion would go on expanding forever.
const STALL: Limit = Limit::new("the parser", 1_000_000, "expansions without progress");

pub type Cell = (Nonterminal, Terminal);

pub struct Table {
    pub sets: Sets,
    /// The cells that are not empty, each with its rules in order.
    pub cells: BTreeMap<Cell, Vec<RuleId>>,
}

impl Table {
    pub fn new(grammar: &Grammar) -> Table {
        let sets = Sets::new(grammar);
        let mut cells: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (id, rule) in grammar.own_rules() {
            let mut predictors = sets.empty_set();
            if sets.add_first(&rule.right, &mut predictors) {
                predictors.union_with(sets.follow(rule.left));
            }
            members(&predictors)
                .for_each(|terminal| cells.entry((rule.left, terminal)).or_default().push(id));
        }
        Table { sets, cells }
    }

    pub fn conflicts(&self) -> impl Iterator<Item = Cell> {
        self.cells
            .iter()
            .filter(|(_, rules)| rules.len() > 1)
            .map(|(&cell, _)| cell)
    }

    /// Whether `rule` is in `terminal`'s column because it can begin with it.
    pub fn begins_with(&self, grammar: &Grammar, rule: RuleId, terminal: Terminal) -> bool {
        self.sets
            .first_of(&grammar.rules[rule].right)
            .contains(terminal.index())
    }

    /// How many rules of a cell can begin with its terminal.
    pub fn readers(&self, grammar: &Grammar, cell: Cell) -> usize {
        let rules = self.cells[&cell].iter();
        rules
            .filter(|&&rule| self.begins_with(grammar, rule, cell.1))
            .count()
    }

    /// In a conflict, the first rule that reads the token. That gives `else` to the nearest `if`.
    fn predict(&self, grammar: &Grammar, cell: Cell) -> Option<RuleId> {
        let rules = self.cells.get(&cell)?;
        let reader = rules
            .iter()
            .find(|&&rule| rules.len() == 1 || self.begins_with(grammar, rule, cell.1));
        reader.or(rules.first()).copied()
    }

    /// The fewest tokens after which the parser must expand the cell's nonterminal, in a place
    /// where its terminal really can select more than one rule.
    pub fn input_before(
        &self,
        grammar: &Grammar,
        shortest: &Shortest,
        cell: Cell,
    ) -> Result<Vec<Terminal>, Limit> {
        let (goal, terminal) = cell;
        let must_follow = self.readers(grammar, cell) < 2;
        // A node is a nonterminal, and whether the terminal can follow it there.
        let edges = |(left, can_follow): (Nonterminal, bool)| {
            let mut edges = Vec::new();
            for &rule in grammar.rules_of(left) {
                let right = &grammar.rules[rule].right[..];
                for (position, symbol) in right.iter().enumerate() {
                    let Symbol::Nonterminal(inner) = *symbol else {
                        continue;
                    };
                    let (before, after) = (&right[..position], &right[position + 1..]);
                    let follows = self.sets.first_of(after).contains(terminal.index())
                        || can_follow && self.sets.all_nullable(after);
                    edges.push((shortest.length(before), before, (inner, follows)));
                }
            }
            edges
        };
        let is_goal = |(reached, can_follow): (Nonterminal, bool)| {
            reached == goal && (can_follow || !must_follow)
        };
        let path = cheapest_path(
            (Nonterminal::GOAL, terminal == grammar.end()),
            is_goal,
            edges,
        );
        shortest.terminals(&path.expect("FOLLOW holds only what can follow").concat())
    }
}

#[derive(Clone, Copy)]
enum Entry {
    Symbol(Symbol),
    /// Lies under a right side, to tell when the rule's subtree is complete.
    Finished(RuleId),
}

pub fn parse(
    grammar: &Grammar,
    table: &Table,
    input: &[Terminal],
    trace: &mut Trace,
) -> Result<Tree, Failure> {
    let mut stack = vec![
        Entry::Symbol(Symbol::Terminal(grammar.end())),
        Entry::Symbol(Symbol::Nonterminal(grammar.start())),
    ];
    let mut moves = Vec::new();
    let (mut position, mut stalled) = (0, 0);
    // What the nonterminals expanded since the last match could have begun with.
    let mut expected = table.sets.empty_set();
    loop {
        let lookahead = input.get(position).copied().unwrap_or(grammar.end());
        let top = match stack.pop().expect("`$` stays at the bottom") {
            Entry::Symbol(symbol) => symbol,
            Entry::Finished(rule) => {
                moves.push(Move::Reduce(rule));
                continue;
            }
        };
        let mut record = |growth, action: &dyn Fn() -> String| {
            trace.record(position, || (describe(grammar, &stack, top), action()));
            if let Some(step) = trace.latest() {
                let row = top.nonterminal().filter(|_| lookahead != Terminal::UNKNOWN);
                step.cells
                    .extend(row.map(|it| (it.index() - 1, lookahead.index() + 1)));
                step.growth = growth;
            }
        };
        match top {
            Symbol::Terminal(terminal) if terminal == lookahead && terminal == grammar.end() => {
                record(None, &|| "accept".to_owned());
                return Ok(Tree::from_moves(grammar, &moves));
            }
            Symbol::Terminal(terminal) if terminal == lookahead => {
                record(Some(Growth::Match), &|| {
                    format!("match {}", grammar.name(top))
                });
                moves.push(Move::Shift(terminal));
                (position, stalled) = (position + 1, 0);
                expected.clear();
            }
            Symbol::Nonterminal(nonterminal)
                if let Some(rule) = table.predict(grammar, (nonterminal, lookahead)) =>
            {
                let action = || format!("expand {rule}: {}", grammar.rule_text(rule));
                record(Some(Growth::Expand(rule)), &action);
                expected.union_with(table.sets.first(nonterminal));
                stack.push(Entry::Finished(rule));
                let right = grammar.rules[rule].right.iter().copied();
                stack.extend(right.rev().map(Entry::Symbol));
                stalled += 1;
                STALL.check(stalled)?;
            }
            _ => {
                record(None, &|| "error".to_owned());
                let waiting: Vec<_> = std::iter::once(top).chain(symbols(&stack).rev()).collect();
                table.sets.add_first(&waiting, &mut expected);
                return Err(Failure::Syntax {
                    position,
                    expected: members(&expected).collect(),
                });
            }
        }
    }
}

fn symbols(stack: &[Entry]) -> impl DoubleEndedIterator<Item = Symbol> {
    stack.iter().filter_map(|entry| match *entry {
        Entry::Symbol(symbol) => Some(symbol),
        Entry::Finished(_) => None,
    })
}

fn describe(grammar: &Grammar, stack: &[Entry], top: Symbol) -> String {
    let symbols: Vec<_> = symbols(stack).chain([top]).collect();
    stack_text(&symbols, |&symbol| grammar.name(symbol).to_owned())
}
