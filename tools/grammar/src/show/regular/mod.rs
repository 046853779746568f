//! Finite automata as tables, pictures and JSON.

mod steps;
mod trace;

use atomc_diagnostics::{c_literal, counted};
use serde_json::{Value, json};

use super::picture::Shape;
use super::{Document, Grid, Picture};
use crate::regular::Construction;
use crate::regular::automaton::{Dfa, Nfa, NfaState};
use crate::regular::compare::Difference;
pub use trace::{trace, trace_json};

/// With more columns, a table is listed edge by edge.
const MOST_COLUMNS: usize = 12;

/// An automaton, ready to be shown.
struct View {
    title: &'static str,
    nfa: Nfa,
    /// The label of an edge that reads nothing.
    nothing: &'static str,
}

impl View {
    fn new(construction: &Construction) -> View {
        match construction {
            Construction::Thompson(nfa, _) => View::of("NFA", nfa.clone()),
            Construction::Subset(_, dfa) => View::of("DFA by subsets", dfa.as_nfa()),
            Construction::Direct(_, dfa) => View::of("DFA by positions", dfa.as_nfa()),
            Construction::Minimal(_, minimal) => View::of("Minimal DFA", minimal.dfa.as_nfa()),
            Construction::Diagram(diagram) => View {
                nothing: "else",
                ..View::of("Transition diagram", diagram.drawn())
            },
        }
    }

    fn of(title: &'static str, nfa: Nfa) -> View {
        let nothing = "ε";
        View {
            title,
            nfa,
            nothing,
        }
    }

    fn edges(&self, state: &NfaState) -> Vec<(String, usize)> {
        let edges = state.edges.iter();
        let text = |label: Option<String>| label.unwrap_or(self.nothing.to_owned());
        Vec::from_iter(edges.map(|(on, to)| (text(on.as_ref().map(|it| it.to_string())), *to)))
    }

    fn token(&self, state: &NfaState) -> Option<&str> {
        Some(&self.nfa.tokens[state.accepts?].name)
    }

    /// `columns` gives the cells between a state's name and its token.
    fn grid(&self, header: Vec<String>, columns: impl Fn(usize) -> Vec<String>) -> Grid {
        let row = |(index, state): (usize, &NfaState)| {
            let arrow = if self.nfa.starts.contains(&index) {
                "→ "
            } else {
                "  "
            };
            let accepts = self
                .token(state)
                .map(|it| if it.is_empty() { "yes" } else { it });
            let name = vec![format!("{arrow}{}", state.name)];
            [name, columns(index), vec![accepts.unwrap_or("").to_owned()]].concat()
        };
        let header = [vec!["State".to_owned()], header, vec!["Accepts".to_owned()]];
        Grid::new(header.concat(), self.nfa.states.iter().enumerate().map(row))
    }

    fn edge_grid(&self) -> Grid {
        self.grid(vec!["Edges".to_owned()], |state| {
            let edges = self.edges(&self.nfa.states[state]).into_iter();
            let texts = edges.map(|(on, to)| format!("{on} → {}", self.nfa.states[to].name));
            vec![Vec::from_iter(texts).join("   ")]
        })
    }

    fn table_grid(&self, dfa: &Dfa, members: impl Fn(&[usize]) -> String) -> Grid {
        let classes = dfa.classes.iter().map(|class| class.to_string());
        self.grid(
            ["Members".to_owned()].into_iter().chain(classes).collect(),
            |state| {
                let name =
                    |next: &Option<usize>| next.map_or("", |it| &dfa.states[it].name).to_owned();
                let cells = dfa.states[state].next.iter().map(name);
                [members(&dfa.states[state].members)]
                    .into_iter()
                    .chain(cells)
                    .collect()
            },
        )
    }
}

/// The table of a construction, if it has one, and the names of what its states stand for.
fn table(construction: &Construction) -> Option<(&Dfa, Vec<&str>)> {
    fn names(nfa: &Nfa) -> Vec<&str> {
        nfa.states.iter().map(|it| it.name.as_str()).collect()
    }
    match construction {
        Construction::Subset(nfa, dfa) => Some((dfa, names(nfa))),
        Construction::Direct(positions, dfa) => Some((dfa, names(&positions.nfa))),
        Construction::Minimal(old, minimal) => Some((
            &minimal.dfa,
            old.states.iter().map(|it| it.name.as_str()).collect(),
        )),
        Construction::Thompson(..) | Construction::Diagram(_) => None,
    }
}

/// Such as `{0, 1, 4}`.
fn set_text(names: &[&str], members: &[usize]) -> String {
    format!(
        "{{{}}}",
        Vec::from_iter(members.iter().map(|&it| names[it])).join(", ")
    )
}

pub fn document(construction: &Construction, with_steps: bool) -> Document {
    let view = View::new(construction);
    let grid = match table(construction) {
        Some((dfa, names)) if dfa.classes.len() <= MOST_COLUMNS => {
            view.table_grid(dfa, |members| set_text(&names, members))
        }
        _ => view.edge_grid(),
    };
    let steps = with_steps.then(|| steps::document(construction));
    let document = steps.unwrap_or_default().heading(view.title).grid(grid);
    let mut summary = format!("{}.", counted(view.nfa.states.len(), "state"));
    if let Construction::Diagram(diagram) = construction
        && !diagram.keywords.is_empty()
    {
        let words = Vec::from_iter(diagram.keywords.keys().map(String::as_str));
        summary += &format!(" Keywords, which are not drawn: {}.", words.join(" "));
    }
    document.paragraph(summary).picture(picture(construction))
}

pub fn picture(construction: &Construction) -> Picture {
    let view = View::new(construction);
    let mut picture = Picture {
        is_sideways: true,
        ..Picture::default()
    };
    for (index, state) in view.nfa.states.iter().enumerate() {
        let token = view.token(state);
        let lines = [Some(state.name.as_str()), token.filter(|it| !it.is_empty())];
        picture.add_box(
            lines.into_iter().flatten().map(String::from).collect(),
            false,
        );
        picture.boxes[index].shape = token.map_or(Shape::Circle, |_| Shape::DoubleCircle);
        for (label, target) in view.edges(state) {
            picture.add_arrow(index, target, label);
        }
    }
    for &start in &view.nfa.starts {
        let entry = picture.add_box(vec!["start".to_owned()], false);
        picture.boxes[entry].shape = Shape::Bare;
        picture.add_arrow(entry, start, "");
    }
    picture
}

/// States are named by their place in the list. An edge that reads nothing has `null` for `on`.
pub fn json(construction: &Construction) -> Value {
    let (view, table) = (View::new(construction), table(construction));
    let state = |(index, state): (usize, &NfaState)| {
        let edges = state.edges.iter();
        let edges =
            edges.map(|(on, to)| json!({ "on": on.as_ref().map(|it| it.to_string()), "to": to }));
        let members = table.as_ref().map(|(dfa, names)| {
            Vec::from_iter(dfa.states[index].members.iter().map(|&it| names[it]))
        });
        json!({
            "name": state.name,
            "accepts": state.accepts.is_some(),
            "token": view.token(state).filter(|it| !it.is_empty()),
            "members": members,
            "edges": Vec::from_iter(edges),
        })
    };
    let states = Vec::from_iter(view.nfa.states.iter().enumerate().map(state));
    json!({ "starts": view.nfa.starts, "states": states })
}

/// `names` are what the user calls the two automata.
pub fn difference_text(difference: &Difference, names: [&str; 2]) -> String {
    let text = match difference.text.as_str() {
        "" => "the empty string".to_owned(),
        text => c_literal(text, '"'),
    };
    match (&difference.tokens, names) {
        ([Some(one), Some(other)], [first, second]) => {
            format!("{text} is {one} in {first}, but {other} in {second}.")
        }
        ([Some(_), None], [owner, _]) | (_, [_, owner]) => format!("Only {owner} accepts {text}."),
    }
}
