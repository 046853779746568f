//! The work behind a table: SLR(1)'s sets, or LALR(1)'s merged states and propagation table.

use atomc_diagnostics::counted;
use cranelift_entity::EntityRef;
use serde_json::{Value, json};

use crate::bnf::Grammar;
use crate::limit::Limit;
use crate::lr::Method;
use crate::lr::automaton::Automaton;
use crate::lr::lalr::Work;
use crate::lr::merge::Merging;
use crate::lr::propagate::{Place, Propagation};
use crate::lr::table::Table;
use crate::sets::Sets;
use crate::show::{self, Document, Grid, set_names};

pub(super) fn document(grammar: &Grammar, table: &Table, work: &Work) -> Document {
    if table.method == Method::Slr1 {
        return Document::default()
            .heading("Sets")
            .then(show::sets::document(grammar, &Sets::new(grammar)));
    }
    part(&work.merging, |it| merging(grammar, it)).then(part(&work.propagation, |it| {
        propagation(grammar, &table.automaton, it)
    }))
}

fn part<T>(outcome: &Option<Result<T, Limit>>, show: impl Fn(&T) -> Document) -> Document {
    match outcome {
        None => Document::default(),
        Some(Ok(construction)) => show(construction),
        Some(Err(limit)) => {
            Document::default().paragraph(format!("One construction is not shown: {limit}."))
        }
    }
}

pub(super) fn json(grammar: &Grammar, table: &Table, work: &Work) -> Value {
    let merging = work.merging.iter().flatten().next().map(merging_json);
    let propagation = work.propagation.iter().flatten().next();
    let propagation = propagation.map(|it| propagation_json(grammar, &table.automaton, it));
    json!({ "merging": merging, "propagation": propagation })
}

fn merging(grammar: &Grammar, merging: &Merging) -> Document {
    let lookaheads = |state, slot: usize| {
        Some(set_names(grammar, &merging.canonical_lookaheads[state][slot]).join(" "))
    };
    let merged = merging.members.iter().map(|(core, members)| {
        vec![
            core.to_string(),
            members
                .iter()
                .map(|member| member.to_string())
                .collect::<Vec<_>>()
                .join(" + "),
        ]
    });
    Document::default()
        .heading("LR(1) states")
        .grid(super::states(
            grammar,
            &merging.canonical,
            false,
            lookaheads,
        ))
        .heading("Merging equal cores")
        .grid(Grid::new(["LALR(1) state", "LR(1) states"], merged))
        .paragraph(format!(
            "{} become {}.",
            counted(merging.canonical.states.len(), "LR(1) state"),
            merging.members.len()
        ))
}

/// For each LALR(1) state, the LR(1) states in it.
fn merging_json(merging: &Merging) -> Value {
    merging
        .members
        .values()
        .map(|members| Value::from_iter(members.iter().map(|member| member.index())))
        .collect()
}

fn propagation(grammar: &Grammar, automaton: &Automaton, propagation: &Propagation) -> Document {
    // `2.1` is the first kernel item of state 2; a lone item needs no number.
    let place = |&(state, slot): &Place| match automaton.states[state].kernel.len() {
        1 => state.to_string(),
        _ => format!("{state}.{}", slot + 1),
    };
    let mut rows = Vec::new();
    for (id, state) in &automaton.states {
        for (slot, item) in state.kernel.iter().enumerate() {
            let targets: Vec<_> = propagation.edges[id][slot].iter().map(place).collect();
            let mut row = vec![place(&(id, slot)), item.text(grammar), targets.join(" ")];
            row.extend(
                propagation
                    .columns
                    .iter()
                    .map(|column| set_names(grammar, &column[id][slot]).join(" ")),
            );
            rows.push(row);
        }
    }
    let mut header = ["State", "Kernel item", "Propagates to", "Init"]
        .map(str::to_owned)
        .to_vec();
    header.extend((1..=propagation.pass_count()).map(|pass| format!("Pass {pass}")));
    let (edges, passes) = (
        counted(propagation.edge_count(), "edge"),
        counted(propagation.pass_count(), "pass"),
    );
    Document::default()
        .heading("Spontaneous and propagated lookaheads")
        .grid(Grid::new(header, rows))
        .paragraph(format!("{edges}; nothing changes after {passes}."))
}

/// One entry for each kernel item. Its first set of lookaheads is the spontaneous one.
fn propagation_json(grammar: &Grammar, automaton: &Automaton, propagation: &Propagation) -> Value {
    let places = automaton
        .states
        .iter()
        .flat_map(|(id, state)| (0..state.kernel.len()).map(move |slot| (id, slot)));
    let entry = |(id, slot): Place| {
        let targets: Vec<_> = propagation.edges[id][slot]
            .iter()
            .map(|&(state, slot)| json!({ "state": state.index(), "item": slot }))
            .collect();
        let passes: Vec<_> = propagation
            .columns
            .iter()
            .map(|column| set_names(grammar, &column[id][slot]))
            .collect();
        json!({ "state": id.index(), "item": slot, "targets": targets, "passes": passes })
    };
    places.map(entry).collect()
}
