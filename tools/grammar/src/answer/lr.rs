//! A student's LR table, or sets of items with their transitions.
//!
//! The student's numbers need not be ours. Both automata are walked together from their starts,
//! and each transition pairs one more of the student's states with one of ours.

use cranelift_entity::EntityRef;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::read::{Entry, ITEM};
use super::{Mistake, Verdict, known_symbol, listed, rules, squeezed, symbol};
use crate::bnf::{Grammar, RuleId, Symbol};
use crate::errors::{self, Fallible};
use crate::limit::Progress;
use crate::lr::automaton::StateId;
use crate::lr::table::{Action, Table};
use crate::lr::{self, Method};

/// Of those that are equally near an answer, the first is meant.
const METHODS: [Method; 4] = [
    Method::Slr1,
    Method::Lalr1,
    Method::Canonical(1),
    Method::Lr0,
];

#[derive(Default)]
struct WrittenState {
    items: Vec<String>,
    cells: FxHashMap<Symbol, Cell>,
}

/// Accepting is a reduction by rule 0.
#[derive(Clone, Default)]
struct Cell {
    target: Option<String>,
    reductions: Vec<RuleId>,
}

type Written = IndexMap<String, WrittenState>;

pub(super) fn check(
    grammar: &Grammar,
    entries: &[Entry],
    method: Option<Method>,
    progress: Progress,
) -> Fallible<Verdict> {
    let written = &read(grammar, entries)?;
    let has_items = written.values().any(|state| !state.items.is_empty());
    let mut cells = written.values().flat_map(|state| state.cells.values());
    let is_table = !has_items || cells.any(|cell| !cell.reductions.is_empty());
    let start = if written.contains_key("0") {
        "0"
    } else {
        &state_name(&entries[0].row)
    };
    let mut best: Option<(_, Verdict)> = None;
    for method in method.map_or(METHODS.to_vec(), |it| vec![it]) {
        let table = &lr::build(grammar, method, progress).map_err(errors::limit_reached)?;
        let mut walk = Walk {
            grammar,
            table,
            written,
            has_items,
            is_table,
            pairs: IndexMap::from([(StateId::START, start.to_owned())]),
            right_entries: 0,
        };
        let mistake = walk.run().err().map(|it| *it);
        let subject = match method {
            Method::Slr1 if !is_table => "the LR(0) automaton".to_owned(),
            _ => format!(
                "the {method} {}",
                if is_table { "table" } else { "automaton" }
            ),
        };
        if mistake.is_none() {
            return Ok(Verdict { subject, mistake });
        }
        let distance = table.rows.len().abs_diff(written.len());
        let right_rows = written.keys().filter(|it| walk.fits_any(it)).count();
        let score = (std::cmp::Reverse(distance), right_rows, walk.right_entries);
        if best.as_ref().is_none_or(|(best, _)| score > *best) {
            best = Some((score, Verdict { subject, mistake }));
        }
    }
    Ok(best.expect("a method was tried").1)
}

/// `I3`, `g3` and `3` are one state.
fn state_name(written: &str) -> String {
    let number = written.trim_start_matches(|it: char| !it.is_ascii_digit());
    (if number.is_empty() { written } else { number })
        .trim_matches([' ', ';', '.'])
        .to_owned()
}

fn read(grammar: &Grammar, entries: &[Entry]) -> Fallible<Written> {
    let mut written = Written::new();
    for entry in entries {
        let state = written.entry(state_name(&entry.row)).or_default();
        if entry.column == ITEM {
            state.items.push(entry.value.clone());
        } else if !entry.is_blank() {
            let column = known_symbol(grammar, &entry.column, entry)?;
            read_cell(grammar, entry, state.cells.entry(column).or_default())?;
        }
    }
    Ok(written)
}

/// `s5`, `r2`, `r E → T`, `acc` or a state; several with `/` between them.
fn read_cell(grammar: &Grammar, entry: &Entry, cell: &mut Cell) -> Fallible<()> {
    let has_rule_text = squeezed(&entry.value).contains('→');
    for part in entry.value.split(|it| "/,".contains(it) && !has_rule_text) {
        let (part, lower) = (part.trim(), part.trim().to_lowercase());
        let reduce = ["reduce", "r"].into_iter().find(|it| lower.starts_with(it));
        if lower.starts_with("acc") {
            cell.reductions.push(RuleId::GOAL);
        } else if let Some(word) = reduce {
            cell.reductions
                .extend(rules(grammar, &part[word.len()..], entry)?);
        } else if !part.is_empty() {
            cell.target = Some(state_name(part));
        }
    }
    Ok(())
}

struct Walk<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    written: &'a Written,
    has_items: bool,
    /// Sets of items may come with transitions only, and no reductions.
    is_table: bool,
    /// The student's name for each of our states, in the order in which they are reached.
    pairs: IndexMap<StateId, String>,
    right_entries: usize,
}

type Checked = Result<(), Box<Mistake>>;

fn wrong(entry: String, given: String, wanted: String, reasons: Vec<String>) -> Checked {
    Err(Box::new(Mistake {
        entry,
        given,
        wanted,
        reasons,
    }))
}

impl Walk<'_> {
    fn run(&mut self) -> Checked {
        let (grammar, nothing) = (self.grammar, WrittenState::default());
        let mut done = 0;
        while let Some((&id, name)) = self.pairs.get_index(done) {
            let (name, state) = (name.clone(), self.written.get(name).unwrap_or(&nothing));
            if self.has_items {
                self.items(id, &name, &state.items)?;
            }
            let terminals = grammar.terminals.keys().map(Symbol::Terminal);
            for column in terminals.chain(grammar.own_nonterminals().map(Symbol::Nonterminal)) {
                self.cell(
                    id,
                    &name,
                    column,
                    state.cells.get(&column).cloned().unwrap_or_default(),
                )?;
                self.right_entries += 1;
            }
            done += 1;
        }
        match self.written.keys().find(|name| self.ours(name).is_none()) {
            Some(name) => {
                let reasons = vec!["no transition leads to it".to_owned()];
                wrong(
                    format!("state {name}"),
                    "a state".into(),
                    "nothing".into(),
                    reasons,
                )
            }
            None => Ok(()),
        }
    }

    fn ours(&self, name: &str) -> Option<StateId> {
        self.pairs
            .iter()
            .find(|(_, it)| *it == name)
            .map(|(&id, _)| id)
    }

    /// If the student's row is wrong for this state and right for another, it is the transition
    /// that is wrong, and not the row.
    fn may_pair(&self, id: StateId, name: &str) -> bool {
        !self.pairs.contains_key(&id) && (self.fits(name, id) || !self.fits_any(name))
    }

    fn fits_any(&self, name: &str) -> bool {
        !self.has_items && self.table.rows.keys().any(|id| self.fits(name, id))
    }

    /// Whether the student's row has the actions of our state, wherever its shifts go.
    fn fits(&self, name: &str, id: StateId) -> bool {
        let cells = self.written.get(name).map(|state| &state.cells);
        self.grammar
            .terminals
            .keys()
            .map(Symbol::Terminal)
            .all(|column| {
                let given = cells
                    .and_then(|it| it.get(&column))
                    .cloned()
                    .unwrap_or_default();
                let (target, reductions) = self.wanted_cell(id, column);
                (given.target.is_some(), given.reductions) == (target.is_some(), reductions)
            })
    }

    /// Each item with its lookaheads, and whether it is in the kernel.
    fn wanted_items(&self, id: StateId) -> Vec<(String, Vec<&str>, bool)> {
        let state = &self.table.automaton.states[id];
        let items = state.items(self.grammar).map(|(slot, item)| {
            let sets = self.table.lookaheads.as_ref();
            let columns = sets.into_iter().flat_map(|sets| sets[id][slot].ones());
            let names = columns.map(|it| self.grammar.terminal_name(self.table.columns[it][0]));
            (
                item.text(self.grammar),
                names.collect(),
                slot < state.kernel.len(),
            )
        });
        items.collect()
    }

    fn kernel_text(&self, id: StateId) -> String {
        let kernel = self.wanted_items(id).into_iter().filter(|it| it.2);
        listed(kernel.map(|(item, lookaheads, _)| with_lookaheads(&item, &lookaheads)))
    }

    /// A state may be given by its kernel alone, or with all of its closure.
    fn items(&mut self, id: StateId, name: &str, written: &[String]) -> Checked {
        let (entry, wanted) = (format!("state {name}"), self.wanted_items(id));
        let mut found = vec![None::<Vec<&str>>; wanted.len()];
        for line in written {
            let text = squeezed(line).replace("→.ε", "→.").replace("→ε.", "→.");
            let is_wrapped = text.starts_with('[') && text.ends_with(']');
            let text = if is_wrapped {
                &text[1..text.len() - 1]
            } else {
                &text
            };
            let rest = |item: &str| {
                let rest = text.strip_prefix(&squeezed(item))?;
                (rest.is_empty() || rest.starts_with([',', '{'])).then_some(rest)
            };
            let matches = wanted
                .iter()
                .enumerate()
                .filter_map(|(at, it)| Some((at, rest(&it.0)?)));
            let Some((at, rest)) = matches.min_by_key(|(_, rest)| rest.len()) else {
                let reasons = vec![format!(
                    "it is not in the closure of {}",
                    self.kernel_text(id)
                )];
                return wrong(entry, line.clone(), "no such item".into(), reasons);
            };
            found[at]
                .get_or_insert_default()
                .extend(self.lookaheads_in(line, rest));
        }
        let has_closure = found
            .iter()
            .zip(&wanted)
            .any(|(found, it)| found.is_some() && !it.2);
        for (found, (item, lookaheads, is_kernel)) in found.iter().zip(&wanted) {
            let reason = match found {
                None if *is_kernel => "the dot has moved here from the state before",
                None if has_closure => "its left side comes after a dot, so the closure adds it",
                Some(given) if !is_same_set(given, lookaheads) => {
                    "its lookaheads are what can follow its left side in this state"
                }
                _ => continue,
            };
            let given = listed(found.iter().map(|it| with_lookaheads(item, it)));
            return wrong(
                entry,
                given,
                with_lookaheads(item, lookaheads),
                vec![reason.into()],
            );
        }
        Ok(())
    }

    /// The terminals at the end of `line`. `rest` is that end without its spaces.
    fn lookaheads_in<'g>(&'g self, line: &str, rest: &str) -> Vec<&'g str> {
        let line = line.trim_end_matches(']');
        let mut starts = line.char_indices().map(|(at, _)| &line[at..]);
        let tail = starts
            .rfind(|tail| squeezed(tail) == rest)
            .unwrap_or_default();
        let words = tail
            .trim_matches([',', '{', '}'])
            .split([' ', '/', '|', ',', '{']);
        let symbols = words.filter_map(|word| symbol(self.grammar, word));
        symbols.map(|it| self.grammar.name(it)).collect()
    }

    fn cell(&mut self, id: StateId, name: &str, column: Symbol, given: Cell) -> Checked {
        let (target, reductions) = self.wanted_cell(id, column);
        let symbol = self.grammar.name(column);
        let mut reasons = vec![format!(
            "state {name} has the kernel {}",
            self.kernel_text(id)
        )];
        if let Some(rule) = reductions.iter().find(|it| !given.reductions.contains(it)) {
            let text = self.grammar.rule_text(*rule);
            reasons.push(format!(
                "{text} is finished, and {symbol} is {}",
                self.source(*rule)
            ));
        } else if let Some(&rule) = given.reductions.iter().find(|it| !reductions.contains(it)) {
            reasons.push(self.why_no_reduction(id, rule, symbol));
        } else {
            match (&given.target, target) {
                (None, None) => return Ok(()),
                (Some(_), None) => reasons.push(format!("no item lets its dot move over {symbol}")),
                (written, Some(target)) => {
                    let other = written.as_ref().and_then(|it| Some((it, self.ours(it)?)));
                    match (written, other) {
                        (_, Some((_, ours))) if ours == target => return Ok(()),
                        (Some(new), None) if self.may_pair(target, new) => {
                            self.pairs.insert(target, new.clone());
                            return Ok(());
                        }
                        _ => {}
                    }
                    reasons.push(format!(
                        "moving over {symbol} gives {}",
                        self.kernel_text(target)
                    ));
                    let kernel =
                        |(name, ours)| format!("state {name} has {}", self.kernel_text(ours));
                    reasons.extend(other.map(kernel));
                }
            }
        }
        let is_action = column.terminal().is_some() && self.is_table;
        let new = || "a new state".to_owned();
        let target = target.map(|it| self.pairs.get(&it).cloned().unwrap_or_else(new));
        let entry = format!(
            "{}[{name}, {symbol}]",
            if is_action { "ACTION" } else { "GOTO" }
        );
        let texts = [given, Cell { target, reductions }].map(|it| self.cell_text(it, is_action));
        let [given, wanted] = texts;
        wrong(entry, given, wanted, reasons)
    }

    fn wanted_cell(&self, id: StateId, column: Symbol) -> (Option<StateId>, Vec<RuleId>) {
        let target = self.table.automaton.states[id].successor(column);
        let Some(terminal) = column.terminal().filter(|_| self.is_table) else {
            return (target, Vec::new());
        };
        let (mut target, mut reductions) = (None, Vec::new());
        for action in self.table.rows[id].actions(terminal.index()) {
            match action {
                Action::Shift(next) => target = Some(next),
                _ => reductions.push(action.rule().unwrap_or(RuleId::GOAL)),
            }
        }
        (target, reductions)
    }

    /// Where the method finds the terminals on which to reduce by `rule`.
    fn source(&self, rule: RuleId) -> String {
        let left = self.grammar.nonterminal_name(self.grammar.rules[rule].left);
        match self.table.method {
            _ if rule == RuleId::GOAL => "the end of the input".to_owned(),
            Method::Lr0 => "a terminal, on all of which LR(0) reduces".to_owned(),
            Method::Slr1 => format!("in FOLLOW({left})"),
            _ => "among its lookaheads".to_owned(),
        }
    }

    fn why_no_reduction(&self, id: StateId, rule: RuleId, symbol: &str) -> String {
        let text = self.grammar.rule_text(rule);
        let is_settled = self.table.settled.iter().any(|(it, _)| {
            let lookahead = self.grammar.terminal_name(self.table.columns[it.column][0]);
            (it.state, it.second, lookahead) == (id, rule, symbol)
        });
        if is_settled {
            format!("precedence decides against {text}")
        } else if self.table.rows[id].reductions.iter().any(|it| it.0 == rule) {
            format!(
                "{text} is finished, but {symbol} is not {}",
                self.source(rule)
            )
        } else {
            format!("rule {rule}, {text}, is not finished in this state")
        }
    }

    fn cell_text(&self, cell: Cell, is_action: bool) -> String {
        let verb = if is_action { "shift to" } else { "go to" };
        let reductions = cell.reductions.iter().map(|&rule| match rule {
            RuleId::GOAL => "accept".to_owned(),
            _ => format!("reduce {rule}: {}", self.grammar.rule_text(rule)),
        });
        listed(
            cell.target
                .map(|it| format!("{verb} {it}"))
                .into_iter()
                .chain(reductions),
        )
    }
}

fn is_same_set(one: &[&str], other: &[&str]) -> bool {
    one.iter().all(|it| other.contains(it)) && other.iter().all(|it| one.contains(it))
}

fn with_lookaheads(item: &str, lookaheads: &[&str]) -> String {
    match lookaheads {
        [] => item.to_owned(),
        _ => format!("{item} {{{}}}", lookaheads.join(" ")),
    }
}
