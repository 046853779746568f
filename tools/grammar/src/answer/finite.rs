//! A student's finite automaton.
//!
//! It is walked together with the minimal DFA. It is right if each of its states always meets the
//! same state of that DFA, and accepts just when that one does.

use atomc_diagnostics::{c_literal, counted};
use indexmap::IndexMap;

use super::{Mistake, Verdict};
use crate::limit::{Limit, Progress};
use crate::regular::automaton::{Dfa, Nfa};
use crate::regular::compare::{difference, letters};
use crate::regular::minimise::minimise;
use crate::regular::{Language, subset};

pub fn check_automaton(
    language: &Language,
    answer: &Nfa,
    progress: Progress,
) -> Result<Verdict, Limit> {
    let minimal = minimise(&language.dfa(progress)?, progress)?.dfa;
    let given = subset::determinise(answer, progress)?;
    let (own, least) = (counted(answer.states.len(), "state"), minimal.states.len());
    let subject = format!("an automaton with {own}, where the minimal DFA has {least}");
    let Some(proof) = difference([&given, &minimal], progress)? else {
        return Ok(Verdict {
            subject,
            mistake: None,
        });
    };
    let mut mistake = first_wrong_entry(answer, &given, &minimal)?;
    let (verb, does) = match proof.tokens[0] {
        Some(_) => ("accepts", "is not"),
        None => ("rejects", "is"),
    };
    let text = c_literal(&proof.text, '"');
    mistake.reasons.push(format!(
        "your automaton {verb} {text}, which {does} in the language"
    ));
    Ok(Verdict {
        subject,
        mistake: Some(mistake),
    })
}

/// The two must differ.
fn first_wrong_entry(answer: &Nfa, given: &Dfa, minimal: &Dfa) -> Result<Mistake, Limit> {
    let name = |state: usize| {
        let members = given.states[state].members.iter();
        Vec::from_iter(members.map(|&it| answer.states[it].name.as_str())).join(" or ")
    };
    let wrong = |entry, given: &str, wanted: &str, reason| {
        let (given, wanted, reasons) = (given.to_owned(), wanted.to_owned(), vec![reason]);
        Ok(Mistake {
            entry,
            given,
            wanted,
            reasons,
        })
    };
    let letters = letters([given, minimal])?;
    // For each of the student's states, its partner and a shortest text that reaches it.
    let mut pairs = IndexMap::from([(0, (Some(0), String::new()))]);
    for done in 0.. {
        let (&state, (partner, text)) = pairs.get_index(done).expect("the two differ somewhere");
        let (partner, text) = (*partner, text.clone());
        let accepts = partner.is_some_and(|it| minimal.states[it].accepts.is_some());
        if accepts != given.states[state].accepts.is_some() {
            let [given, wanted] = if accepts {
                ["not final", "final"]
            } else {
                ["final", "not final"]
            };
            let reason = format!(
                "{} leads there; if it should not, an edge is wrong",
                c_literal(&text, '"')
            );
            return wrong(format!("state {}", name(state)), given, wanted, reason);
        }
        for &letter in &letters {
            let entry = format!(
                "the edge from {} on {}",
                name(state),
                c_literal(letter.to_string(), '\'')
            );
            let (longer, wanted) = (
                format!("{text}{letter}"),
                partner.and_then(|it| minimal.step(it, letter)),
            );
            let shown = c_literal(&longer, '"');
            let Some(next) = given.step(state, letter) else {
                match wanted {
                    Some(_) => {
                        return wrong(
                            entry,
                            "nothing",
                            "an edge",
                            format!("a string of the language begins with {shown}"),
                        );
                    }
                    None => continue,
                }
            };
            let (known, earlier) = pairs.entry(next).or_insert((wanted, longer));
            if *known != wanted {
                let earlier = c_literal(earlier, '"');
                let reason =
                    format!("{earlier} leads there too, but it and {shown} must be told apart");
                return wrong(entry, &name(next), "another state", reason);
            }
        }
    }
    unreachable!("the loop has no end")
}
