//! What an automaton does with an input.

use atomc_diagnostics::c_literal;
use serde_json::{Value, json};

use super::{View, set_text, table};
use crate::regular::Construction;
use crate::regular::scan::{Run, is_lone};
use crate::show::{Document, Grid};
use crate::trace::STEPS;

/// A row for each character of a lone expression's input, or else for each token.
pub fn trace(construction: &Construction, text: &str, runs: &[Run]) -> Document {
    let nfa = View::new(construction).nfa;
    let name = |state: usize| nfa.states[state].name.as_str();
    let (header, mut rows): (_, Box<dyn Iterator<Item = Vec<String>>>) = if is_lone(&nfa.tokens) {
        let table = table(construction);
        let letters = text[runs[0].place.clone()].chars().map(String::from);
        let read = [String::new()]
            .into_iter()
            .chain(letters.map(|it| c_literal(&it, '\'')));
        let row = move |(&state, read): (&usize, String)| {
            let members = table
                .as_ref()
                .map(|(dfa, it)| set_text(it, &dfa.states[state].members));
            vec![read, name(state).to_owned(), members.unwrap_or_default()]
        };
        let rows = runs[0]
            .path
            .iter()
            .zip(read.chain(["else".to_owned()]))
            .map(row);
        (["Read", "State", "Members"], Box::new(rows))
    } else {
        let row = |run: &Run| {
            let path = Vec::from_iter(run.path.iter().map(|&state| name(state)));
            let token = match &run.token {
                Some(token) if token.is_skipped => format!("({})", token.name),
                Some(token) => token.name.clone(),
                None => "error".to_owned(),
            };
            vec![
                token,
                c_literal(&text[run.place.clone()], '"'),
                path.join(" "),
            ]
        };
        (["Token", "Text", "States"], Box::new(runs.iter().map(row)))
    };
    let mut document = Document::default().grid(Grid::new(header, rows.by_ref().take(STEPS.most)));
    if rows.next().is_some() {
        document = document.paragraph(format!("… {STEPS}; the automaton went on."));
    }
    match runs {
        [Run { token: Some(_), .. }] if is_lone(&nfa.tokens) => document.paragraph("Accepted."),
        _ => document,
    }
}

pub fn trace_json(text: &str, runs: &[Run]) -> Value {
    let json = |run: &Run| {
        json!({
            "token": run.token.as_ref().map(|it| &it.name).filter(|it| !it.is_empty()),
            "skipped": run.token.as_ref().is_some_and(|it| it.is_skipped),
            "text": text[run.place.clone()],
            "states": run.path,
        })
    };
    json!({
        "accepted": runs.iter().all(|run| run.token.is_some()),
        "runs": Vec::from_iter(runs.iter().map(json)),
    })
}
