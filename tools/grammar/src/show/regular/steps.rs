//! The work behind each automaton.

use super::{View, set_text, table};
use crate::regular::Construction;
use crate::regular::automaton::{Dfa, Nfa};
use crate::regular::direct::{Node, Positions};
use crate::regular::minimise::Minimal;
use crate::regular::thompson::Fragment;
use crate::show::{Document, Grid, yes_or_no};

pub(super) fn document(construction: &Construction) -> Document {
    let names = table(construction)
        .map(|(_, names)| names)
        .unwrap_or_default();
    let document = Document::default();
    match construction {
        Construction::Thompson(_, fragments) => document.heading("Pieces").grid(pieces(fragments)),
        Construction::Subset(nfa, dfa) => {
            let (starts, closure) = (set_text(&names, &nfa.starts), &dfa.states[0].members);
            let start = format!("A = ε-closure({starts}) = {}", set_text(&names, closure));
            let document = document.heading("Subsets").paragraph(start);
            document.grid(subsets(nfa, dfa, &names))
        }
        Construction::Direct(positions, _) => document
            .heading("Attributes")
            .grid(attributes(positions, &names))
            .paragraph("# is the end. A state holds the positions that may be read now."),
        Construction::Minimal(old, minimal) => document
            .heading("DFA by subsets")
            .grid(View::of("", old.as_nfa()).edge_grid())
            .heading("Partitions")
            .grid(partitions(minimal, &names)),
        Construction::Diagram(diagram) => document
            .heading("Minimal DFA, without the keywords")
            .grid(View::of("", diagram.dfa.as_nfa()).edge_grid())
            .paragraph("A state that accepts and can go on now gets an else-edge to a final state.")
            .paragraph("State 0 is the final state of every skipped token."),
    }
}

fn pieces(fragments: &[Fragment]) -> Grid {
    let row = |it: &Fragment| {
        vec![
            it.expression.clone(),
            it.start.to_string(),
            it.end.to_string(),
        ]
    };
    Grid::new(["Expression", "Start", "End"], fragments.iter().map(row))
}

fn subsets(nfa: &Nfa, dfa: &Dfa, names: &[&str]) -> Grid {
    let (mut rows, mut known) = (Vec::new(), 0);
    for state in &dfa.states {
        for (class, next) in dfa.classes.iter().zip(&state.next) {
            let Some(next) = *next else { continue };
            let remark = if next > known { " (new)" } else { "" };
            known = known.max(next);
            rows.push(vec![
                state.name.clone(),
                class.to_string(),
                set_text(names, &nfa.moved(&state.members, class)),
                set_text(names, &dfa.states[next].members),
                format!("{}{remark}", dfa.states[next].name),
            ]);
        }
    }
    Grid::new(["From", "On", "Move", "ε-closure", "To"], rows)
}

fn attributes(positions: &Positions, names: &[&str]) -> Grid {
    let row = |node: &Node| {
        vec![
            node.expression.clone(),
            node.position.map_or(String::new(), |it| it.to_string()),
            yes_or_no(Some(node.empty)).to_owned(),
            set_text(names, &node.first),
            set_text(names, &node.next),
        ]
    };
    let header = ["Expression", "Position", "empty", "first", "next"];
    Grid::new(header, positions.nodes.iter().map(row))
}

fn partitions(minimal: &Minimal, names: &[&str]) -> Grid {
    let row = |(round, groups): (usize, &Vec<Option<usize>>)| {
        let mut members = vec![Vec::new(); groups.iter().flatten().max().map_or(0, |it| it + 1)];
        for (state, group) in groups.iter().enumerate() {
            group.iter().for_each(|&it| members[it].push(state));
        }
        let sets = Vec::from_iter(members.iter().map(|it| set_text(names, it)));
        vec![round.to_string(), sets.join(" ")]
    };
    Grid::new(
        ["Round", "Groups"],
        minimal.rounds.iter().enumerate().map(row),
    )
}
