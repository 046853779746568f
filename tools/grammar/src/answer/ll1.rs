//! A student's LL(1) table.

use std::collections::{BTreeMap, BTreeSet};

use super::read::Entry;
use super::{Mistake, Verdict, known_symbol, listed, rules};
use crate::bnf::{Grammar, RuleId, Symbol};
use crate::errors::{self, Fallible};
use crate::limit::Progress;
use crate::ll1::{Cell, Table};
use crate::sets::passes::{Passes, Set};

pub(super) fn check(grammar: &Grammar, entries: &[Entry], progress: Progress) -> Fallible<Verdict> {
    let mut given: BTreeMap<Cell, Vec<RuleId>> = BTreeMap::new();
    for entry in entries.iter().filter(|it| !it.is_blank()) {
        let row = known_symbol(grammar, &entry.row, entry)?;
        let cell = match (row, known_symbol(grammar, &entry.column, entry)?) {
            (Symbol::Nonterminal(row), Symbol::Terminal(column)) => (row, column),
            _ => return Err(errors::not_in_answer("a terminal", &entry.column, entry.span).into()),
        };
        given
            .entry(cell)
            .or_default()
            .extend(rules(grammar, &entry.value, entry)?);
    }
    let table = Table::new(grammar);
    let passes = Passes::new(grammar, &table.sets, progress).map_err(errors::limit_reached)?;
    let cells = BTreeSet::from_iter(given.keys().chain(table.cells.keys()));
    let mistake = cells.into_iter().find_map(|cell| {
        let [written, wanted] =
            [&given, &table.cells].map(|it| it.get(cell).map_or(&[][..], |it| it));
        let reasons = match wanted.iter().find(|it| !written.contains(it)) {
            Some(&rule) => why_present(grammar, &table, &passes, rule, *cell),
            None => {
                let rule = *written.iter().find(|it| !wanted.contains(it))?;
                vec![why_absent(grammar, &table, rule, *cell)]
            }
        };
        let text = |rules: &[RuleId]| listed(rules.iter().map(|&it| grammar.rule_text(it)));
        let (row, column) = (
            grammar.nonterminal_name(cell.0),
            grammar.terminal_name(cell.1),
        );
        Some(Mistake {
            entry: format!("M[{row}, {column}]"),
            given: text(written),
            wanted: text(wanted),
            reasons,
        })
    });
    let subject = "the LL(1) table".to_owned();
    Ok(Verdict { subject, mistake })
}

fn why_present(
    grammar: &Grammar,
    table: &Table,
    passes: &Passes,
    rule: RuleId,
    cell: Cell,
) -> Vec<String> {
    let (text, name) = (grammar.rule_text(rule), grammar.terminal_name(cell.1));
    if table.begins_with(grammar, rule, cell.1) {
        return vec![format!("{text} can begin with {name}")];
    }
    let follow = Set::Follow(cell.0);
    let fact = format!(
        "{text} can be empty, and {name} is in {}",
        follow.text(grammar)
    );
    [vec![fact], passes.chain(grammar, follow, Some(cell.1))].concat()
}

fn why_absent(grammar: &Grammar, table: &Table, id: RuleId, cell: Cell) -> String {
    let (rule, text) = (&grammar.rules[id], grammar.rule_text(id));
    let name = grammar.terminal_name(cell.1);
    if rule.left != cell.0 {
        format!("{text} is no rule of {}", grammar.nonterminal_name(cell.0))
    } else if table.sets.all_nullable(&rule.right) {
        let follow = Set::Follow(cell.0).text(grammar);
        format!("{text} cannot begin with {name}, and {name} is not in {follow}")
    } else {
        format!("{text} cannot begin with {name}, and cannot be empty")
    }
}
