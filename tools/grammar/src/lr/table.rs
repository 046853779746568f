//! The ACTION and GOTO table, and its conflicts.
//!
//! A cell with two actions is a *conflict*. Precedence settles one between a shift and a
//! reduction if both the lookahead and the rule have some. Those that remain stay in the table,
//! with the action that a parser prefers first: the shift, or else the earliest rule.

use cranelift_entity::{EntityRef, PrimaryMap};
use fixedbitset::FixedBitSet;

use super::Method;
use super::automaton::{Automaton, Item, State, StateId};
use super::lookahead::Lookaheads;
use crate::bnf::{Associativity, Grammar, Nonterminal, Precedence, RuleId, Symbol, Terminal};
use crate::sets::Sets;

/// The index of a lookahead string. With one token of lookahead it is that terminal's number.
pub type Column = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(StateId),
    Reduce(RuleId),
    Accept,
}

impl Action {
    /// The rule, if it is a reduction.
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Action::Reduce(rule) => Some(rule),
            Action::Shift(_) | Action::Accept => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub column: Column,
    /// The action that a parser takes. Accepting counts as shifting `$`.
    pub first: Action,
    /// A reduction that is also possible.
    pub second: RuleId,
}

impl Conflict {
    pub fn is_shift_reduce(&self) -> bool {
        self.first.rule().is_none()
    }

    /// The one or two rules that it could reduce.
    pub fn rules(&self) -> impl Iterator<Item = RuleId> + use<> {
        self.first.rule().into_iter().chain([self.second])
    }

    pub fn kind(&self) -> &'static str {
        if self.is_shift_reduce() {
            "shift/reduce"
        } else {
            "reduce/reduce"
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    Shift,
    Reduce,
    Neither,
}

impl Winner {
    /// What the cell holds afterwards.
    pub fn action(self) -> &'static str {
        match self {
            Winner::Shift => "shift",
            Winner::Reduce => "reduce",
            Winner::Neither => "error",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// Sorted by column.
    pub shifts: Vec<(u32, StateId)>,
    /// Sorted by rule, each with its columns. To reduce by rule 0 is to accept.
    pub reductions: Vec<(RuleId, FixedBitSet)>,
    /// Sorted by nonterminal.
    pub gotos: Vec<(Nonterminal, StateId)>,
}

pub struct Table {
    pub method: Method,
    pub automaton: Automaton,
    /// The columns on which each item would reduce. LR(0) and SLR(1) items have none.
    pub lookaheads: Option<Lookaheads>,
    /// Sorted.
    pub columns: Vec<Vec<Terminal>>,
    pub rows: PrimaryMap<StateId, Row>,
    /// Those that precedence leaves. A cell with n reductions has n − 1 reduce/reduce conflicts,
    /// and one shift/reduce conflict if it has a shift too.
    pub conflicts: Vec<Conflict>,
    pub settled: Vec<(Conflict, Winner)>,
}

impl Table {
    /// The LR(0) or SLR(1) table.
    pub fn simple(grammar: &Grammar, sets: &Sets, method: Method, automaton: Automaton) -> Table {
        let mut everything = sets.empty_set();
        everything.insert_range(..);
        let reduces_on = |_, rule: RuleId| match method {
            Method::Lr0 if rule != RuleId::GOAL => everything.clone(),
            _ => sets.follow(grammar.rules[rule].left).clone(),
        };
        let rows = automaton
            .states
            .values()
            .map(|state| Row::new(grammar, state, shifts(state), reduces_on))
            .collect();
        Table::new(
            grammar,
            method,
            automaton,
            None,
            terminal_columns(grammar),
            rows,
        )
    }

    /// The LALR(1) or LR(1) table.
    pub fn with_lookaheads(
        grammar: &Grammar,
        method: Method,
        automaton: Automaton,
        lookaheads: Lookaheads,
    ) -> Table {
        let row = |(id, state)| {
            Row::new(grammar, state, shifts(state), |slot, _| {
                lookaheads[id][slot].clone()
            })
        };
        let rows = automaton.states.iter().map(row).collect();
        Table::new(
            grammar,
            method,
            automaton,
            Some(lookaheads),
            terminal_columns(grammar),
            rows,
        )
    }

    pub(super) fn new(
        grammar: &Grammar,
        method: Method,
        automaton: Automaton,
        lookaheads: Option<Lookaheads>,
        columns: Vec<Vec<Terminal>>,
        rows: PrimaryMap<StateId, Row>,
    ) -> Table {
        let mut table = Table {
            method,
            automaton,
            lookaheads,
            columns,
            rows,
            conflicts: Vec::new(),
            settled: Vec::new(),
        };
        for state in table.rows.keys() {
            for column in table.rows[state].contested(table.columns.len()).ones() {
                table.resolve(grammar, state, column);
            }
        }
        table
    }

    /// Settles what precedence can in one cell, and records the conflicts that are left.
    fn resolve(&mut self, grammar: &Grammar, state: StateId, column: Column) {
        let is_error = self.apply_precedence(grammar, state, column);
        let row = &mut self.rows[state];
        let actions: Vec<_> = row.actions(column).collect();
        for (index, action) in actions.iter().enumerate().skip(1) {
            // The first reduction contends with the shift, and the later ones with the first.
            let rival = actions[..index].iter().find(|it| it.rule().is_some());
            if let Some(second) = action.rule() {
                let first = *rival.unwrap_or(&actions[0]);
                self.conflicts.push(Conflict {
                    state,
                    column,
                    first,
                    second,
                });
            }
        }
        if is_error {
            for (_, on) in &mut row.reductions {
                on.set(column, false);
            }
        }
    }

    /// Lets the shift meet each reduction in turn, as yacc does. Tells whether `%nonassoc` has
    /// made the cell an error.
    fn apply_precedence(&mut self, grammar: &Grammar, state: StateId, column: Column) -> bool {
        let row = &mut self.rows[state];
        let Ok(shift) = row.find_shift(column) else {
            return false;
        };
        let first = Action::Shift(row.shifts[shift].1);
        let lookahead = grammar.terminals[self.columns[column][0]].precedence;
        for &mut (second, ref mut on) in &mut row.reductions {
            let winner = winner(grammar.rules[second].precedence, lookahead);
            let Some(winner) = winner.filter(|_| on.contains(column)) else {
                continue;
            };
            let conflict = Conflict {
                state,
                column,
                first,
                second,
            };
            self.settled.push((conflict, winner));
            on.set(column, winner == Winner::Reduce);
            if winner != Winner::Shift {
                row.shifts.remove(shift);
                return winner == Winner::Neither;
            }
        }
        false
    }

    /// The conflicts that there would be without precedence, those that it leaves first.
    pub fn all_conflicts(&self) -> impl Iterator<Item = &Conflict> {
        self.conflicts
            .iter()
            .chain(self.settled.iter().map(|(conflict, _)| conflict))
    }

    /// Whether the grammar belongs to the method's class, for which precedence does not count.
    pub fn is_in_class(&self) -> bool {
        self.all_conflicts().next().is_none()
    }

    /// How many shift/reduce and reduce/reduce conflicts precedence leaves.
    pub fn conflict_counts(&self) -> (usize, usize) {
        let shift_reduce = self
            .conflicts
            .iter()
            .filter(|conflict| conflict.is_shift_reduce())
            .count();
        (shift_reduce, self.conflicts.len() - shift_reduce)
    }

    /// How many tokens a parser looks at.
    pub fn lookahead_length(&self) -> usize {
        if let Method::Canonical(k) = self.method {
            k
        } else {
            1
        }
    }

    pub fn goto(&self, state: StateId, nonterminal: Nonterminal) -> StateId {
        let gotos = &self.rows[state].gotos;
        let index = gotos.binary_search_by_key(&nonterminal, |&(over, _)| over);
        gotos[index.expect("a reduction uncovers a state that expects it")].1
    }

    /// The items behind the two actions of a conflict.
    pub fn conflict_items(&self, grammar: &Grammar, conflict: &Conflict) -> Vec<Item> {
        let lookahead = Symbol::Terminal(self.columns[conflict.column][0]);
        let takes_part = |item: &Item| match (item.next(grammar), conflict.first) {
            (Some(next), first) => next == lookahead && matches!(first, Action::Shift(_)),
            (None, _) if item.rule == conflict.second => true,
            (None, first) => first == reduction(item.rule),
        };
        self.automaton.states[conflict.state]
            .items(grammar)
            .map(|(_, item)| item)
            .filter(takes_part)
            .collect()
    }
}

impl Row {
    /// `reduces_on` gives the columns of a finished item from its slot and rule.
    pub(super) fn new(
        grammar: &Grammar,
        state: &State,
        shifts: Vec<(u32, StateId)>,
        reduces_on: impl Fn(usize, RuleId) -> FixedBitSet,
    ) -> Row {
        let finished = state
            .items(grammar)
            .filter(|(_, item)| item.rest(grammar).is_empty());
        let mut reductions: Vec<_> = finished
            .map(|(slot, item)| (item.rule, reduces_on(slot, item.rule)))
            .collect();
        reductions.sort_by_key(|&(rule, _)| rule);
        let mut gotos: Vec<_> = state
            .transitions
            .iter()
            .filter_map(|&(symbol, target)| Some((symbol.nonterminal()?, target)))
            .collect();
        gotos.sort_unstable();
        Row {
            shifts,
            reductions,
            gotos,
        }
    }

    fn find_shift(&self, column: Column) -> Result<usize, usize> {
        self.shifts
            .binary_search_by_key(&column, |&(on, _)| on as Column)
    }

    /// The actions in one cell, the preferred one first.
    pub fn actions(&self, column: Column) -> impl Iterator<Item = Action> {
        let shift = self
            .find_shift(column)
            .ok()
            .map(|index| Action::Shift(self.shifts[index].1));
        let reductions = self
            .reductions
            .iter()
            .filter(move |(_, on)| on.contains(column));
        shift
            .into_iter()
            .chain(reductions.map(|&(rule, _)| reduction(rule)))
    }

    /// The columns with more than one action.
    fn contested(&self, column_count: usize) -> FixedBitSet {
        let mut contested = FixedBitSet::with_capacity(column_count);
        if !self.reductions.is_empty() {
            let mut taken = contested.clone();
            taken.extend(self.shifts.iter().map(|&(column, _)| column as Column));
            for (_, on) in &self.reductions {
                if !taken.is_disjoint(on) {
                    contested.extend(taken.intersection(on));
                }
                taken.union_with(on);
            }
        }
        contested
    }
}

fn reduction(rule: RuleId) -> Action {
    if rule == RuleId::GOAL {
        Action::Accept
    } else {
        Action::Reduce(rule)
    }
}

fn winner(rule: Option<Precedence>, lookahead: Option<Precedence>) -> Option<Winner> {
    let (rule, lookahead) = (rule?, lookahead?);
    match lookahead.associativity {
        _ if rule.level > lookahead.level => Some(Winner::Reduce),
        _ if rule.level < lookahead.level => Some(Winner::Shift),
        Associativity::Left => Some(Winner::Reduce),
        Associativity::Right => Some(Winner::Shift),
        Associativity::Forbidden => Some(Winner::Neither),
        Associativity::Unspecified => None,
    }
}

fn shifts(state: &State) -> Vec<(u32, StateId)> {
    let mut shifts: Vec<_> = state
        .transitions
        .iter()
        .filter_map(|&(symbol, target)| Some((symbol.terminal()?.as_u32(), target)))
        .collect();
    shifts.sort_unstable_by_key(|&(column, _)| column);
    shifts
}

fn terminal_columns(grammar: &Grammar) -> Vec<Vec<Terminal>> {
    (0..grammar.terminals.len())
        .map(|index| vec![Terminal::new(index)])
        .collect()
}
