//! An LR automaton, its table and its conflicts.

mod json;
mod steps;

use std::collections::BTreeSet;

use atomc_diagnostics::counted;
use cranelift_entity::EntityRef;
use fixedbitset::FixedBitSet;

use super::{Document, Grid, Picture};
use crate::bnf::Grammar;
use crate::limit::Limit;
use crate::lr::automaton::{Automaton, Item, State, StateId};
use crate::lr::lalr::Work;
use crate::lr::table::{Action, Column, Conflict, Row, Table, Winner};

pub use json::json;

/// A table with more columns is listed state by state.
pub(super) const WIDEST_GRID: usize = 40;

const STATES: Limit = Limit::new("listing the automaton", 2000, "states");
const CONFLICTS: Limit = Limit::new("listing the conflicts", 1000, "conflicts");

/// The rules, the `work` if it is wanted, and the table.
pub fn page(grammar: &Grammar, table: &Table, work: Option<&Work>) -> Document {
    let before = match work {
        Some(work) => super::rules(grammar, true).then(steps::document(grammar, table, work)),
        None if STATES.check(table.rows.len()).is_ok() => super::rules(grammar, true),
        None => Document::default(),
    };
    before.then(document(grammar, table, work.is_some()))
}

/// With `with_steps`, the states show their closures and transitions too.
pub(super) fn document(grammar: &Grammar, table: &Table, with_steps: bool) -> Document {
    let body = match STATES.check(table.rows.len()) {
        Err(limit) if !with_steps => Document::default().paragraph(format!(
            "No table is shown: {limit}. --steps and --format=json have no limit."
        )),
        _ if table.columns.len() > WIDEST_GRID => Document::default()
            .heading(format!("{} states and actions", table.method))
            .lines(listing(grammar, table, with_steps)),
        _ => Document::default()
            .heading(format!("{} states", table.method))
            .grid(states(grammar, &table.automaton, with_steps, |id, slot| {
                lookaheads(grammar, table, id, slot)
            }))
            .heading(format!("{} table", table.method))
            .grid(grid(grammar, table)),
    };
    body.then(conflicts(grammar, table, with_steps))
}

fn column_text(grammar: &Grammar, table: &Table, column: Column) -> String {
    grammar.sentence_text(&table.columns[column])
}

fn columns_text(grammar: &Grammar, table: &Table, columns: &FixedBitSet) -> String {
    let separator = if table.lookahead_length() > 1 {
        " / "
    } else {
        " "
    };
    columns
        .ones()
        .map(|column| column_text(grammar, table, column))
        .collect::<Vec<_>>()
        .join(separator)
}

fn lookaheads(grammar: &Grammar, table: &Table, state: StateId, slot: usize) -> Option<String> {
    table
        .lookaheads
        .as_ref()
        .map(|sets| columns_text(grammar, table, &sets[state][slot]))
}

/// The kernel, or all items. Those that the closure added are indented.
fn shown_items<'a>(
    grammar: &'a Grammar,
    state: &'a State,
    with_closure: bool,
) -> impl Iterator<Item = (usize, Item, String)> + 'a {
    let items = state.items(grammar).take(if with_closure {
        usize::MAX
    } else {
        state.kernel.len()
    });
    items.map(|(slot, item)| {
        let mark = if slot < state.kernel.len() { "" } else { "  " };
        (slot, item, format!("{mark}{}", item.text(grammar)))
    })
}

fn states(
    grammar: &Grammar,
    automaton: &Automaton,
    with_steps: bool,
    lookaheads: impl Fn(StateId, usize) -> Option<String>,
) -> Grid {
    let mut rows = Vec::new();
    for (id, state) in &automaton.states {
        let mut seen = BTreeSet::new();
        for (slot, item, text) in shown_items(grammar, state, with_steps) {
            let number = (slot == 0).then(|| id.to_string());
            let mut row = vec![number.unwrap_or_default(), text];
            row.extend(lookaheads(id, slot));
            let goto = |symbol| {
                Some(format!(
                    "goto({id}, {}) = {}",
                    grammar.name(symbol),
                    state.successor(symbol)?
                ))
            };
            row.extend(with_steps.then(|| {
                item.next(grammar)
                    .filter(|&symbol| seen.insert(symbol))
                    .and_then(goto)
                    .unwrap_or_default()
            }));
            rows.push(row);
        }
    }
    let header = [
        Some("State"),
        Some(if with_steps { "Items" } else { "Kernel" }),
        lookaheads(StateId::START, 0).map(|_| "Lookaheads"),
        with_steps.then_some("Transitions"),
    ];
    Grid::new(header.into_iter().flatten(), rows)
}

fn cell_text(action: Action) -> String {
    match action {
        Action::Shift(target) => format!("s{target}"),
        Action::Reduce(rule) => format!("r{rule}"),
        Action::Accept => "acc".to_owned(),
    }
}

pub(super) fn grid(grammar: &Grammar, table: &Table) -> Grid {
    let mut header = vec!["State".to_owned()];
    header.extend((0..table.columns.len()).map(|column| column_text(grammar, table, column)));
    header.extend(
        grammar
            .own_nonterminals()
            .map(|own| grammar.nonterminal_name(own).to_owned()),
    );
    let rows = table.rows.iter().map(|(id, row)| {
        let mut cells = vec![id.to_string()];
        cells.extend((0..table.columns.len()).map(|column| {
            row.actions(column)
                .map(cell_text)
                .collect::<Vec<_>>()
                .join("/")
        }));
        cells.resize(header.len(), String::new());
        for &(nonterminal, target) in &row.gotos {
            cells[table.columns.len() + nonterminal.index()] = target.to_string();
        }
        cells
    });
    let alerts = table
        .conflicts
        .iter()
        .map(|conflict| (conflict.state.index(), conflict.column + 1))
        .collect();
    Grid {
        alerts,
        ..Grid::new(header.clone(), rows)
    }
}

fn listing(grammar: &Grammar, table: &Table, with_closure: bool) -> Vec<String> {
    let mut lines = Vec::new();
    for (id, state) in &table.automaton.states {
        lines.push(format!("State {id}"));
        lines.extend(
            shown_items(grammar, state, with_closure).map(|(_, _, text)| format!("    {text}")),
        );
        lines.extend(action_lines(grammar, table, &table.rows[id]));
    }
    lines
}

fn action_lines(grammar: &Grammar, table: &Table, row: &Row) -> Vec<String> {
    let mut lines = Vec::new();
    let shifts: Vec<_> = row
        .shifts
        .iter()
        .map(|&(column, target)| {
            format!(
                "{} → {target}",
                column_text(grammar, table, column as Column)
            )
        })
        .collect();
    lines.extend((!shifts.is_empty()).then(|| format!("  shift {}", shifts.join(", "))));
    for (rule, on) in row.reductions.iter().filter(|(_, on)| !on.is_clear()) {
        let action = if rule.index() == 0 {
            "accept".to_owned()
        } else {
            format!("reduce {rule}")
        };
        lines.push(format!(
            "  {action} on {}",
            columns_text(grammar, table, on)
        ));
    }
    let gotos: Vec<_> = row
        .gotos
        .iter()
        .map(|&(over, target)| format!("{} → {target}", grammar.nonterminal_name(over)))
        .collect();
    lines.extend((!gotos.is_empty()).then(|| format!("  goto {}", gotos.join(", "))));
    lines
}

fn summary(table: &Table) -> String {
    let counts = match table.conflict_counts() {
        (0, 0) => "no conflicts".to_owned(),
        (shift_reduce, reduce_reduce) => {
            format!("{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts")
        }
    };
    let settled = if table.settled.is_empty() {
        String::new()
    } else {
        format!("; precedence settled {}", table.settled.len())
    };
    format!(
        "{}: {}, {counts}{settled}.",
        table.method,
        counted(table.rows.len(), "state")
    )
}

fn conflicts(grammar: &Grammar, table: &Table, with_settled: bool) -> Document {
    let title = |conflict: &Conflict| {
        format!(
            "State {} on {}",
            conflict.state,
            column_text(grammar, table, conflict.column)
        )
    };
    let mut lines = Vec::new();
    for conflict in table.conflicts.iter().take(CONFLICTS.most) {
        lines.push(format!("{}: {}", title(conflict), conflict.kind()));
        lines.extend(
            table
                .conflict_items(grammar, conflict)
                .iter()
                .map(|item| format!("    {}", item.text(grammar))),
        );
    }
    lines.extend(
        CONFLICTS
            .check(table.conflicts.len())
            .err()
            .map(|limit| format!("… {limit}; --format=json has no limit")),
    );
    for (conflict, winner) in table.settled.iter().filter(|_| with_settled) {
        let outcome = match winner {
            Winner::Shift => "shifts instead of reducing",
            Winner::Reduce => "reduces",
            Winner::Neither => "reports an error instead of reducing",
        };
        lines.push(format!(
            "{}: precedence {outcome} {}",
            title(conflict),
            grammar.rule_text(conflict.second)
        ));
    }
    Document::default().paragraph(summary(table)).lines(lines)
}

pub fn picture(grammar: &Grammar, table: &Table, with_closure: bool) -> Picture {
    let mut picture = Picture {
        is_sideways: true,
        ..Picture::default()
    };
    let troubled: BTreeSet<_> = table
        .conflicts
        .iter()
        .map(|conflict| conflict.state)
        .collect();
    for (id, state) in &table.automaton.states {
        let items =
            shown_items(grammar, state, with_closure).map(|(slot, _, text)| {
                match lookaheads(grammar, table, id, slot) {
                    Some(lookaheads) if table.columns.len() <= WIDEST_GRID => {
                        format!("{text}  {{{lookaheads}}}")
                    }
                    _ => text,
                }
            });
        picture.add_box(
            std::iter::once(format!("State {id}"))
                .chain(items)
                .collect(),
            troubled.contains(&id),
        );
        for &(symbol, target) in &state.transitions {
            picture.add_arrow(id.index(), target.index(), grammar.name(symbol));
        }
    }
    picture
}
