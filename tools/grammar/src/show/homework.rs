//! The verdict on a student's answer, and an exercise with its solution.

use serde_json::{Value, json};

use super::{Document, classes, ll1, lr};
use crate::answer::Verdict;
use crate::bnf::Grammar;
use crate::classify::classify;
use crate::exercise::Class;
use crate::limit::{Limit, Progress};
use crate::sets::Sets;

pub fn verdict(verdict: &Verdict) -> Document {
    let (document, subject) = (Document::default(), &verdict.subject);
    let Some(mistake) = &verdict.mistake else {
        return document.paragraph(format!("Correct, as {subject}."));
    };
    let mut lines = vec![
        format!("You have:   {}", mistake.given),
        format!("It must be: {}", mistake.wanted),
        "Why:".to_owned(),
    ];
    lines.extend(mistake.reasons.iter().map(|it| format!("    {it}")));
    let title = format!(
        "Read as {subject}. The first wrong entry is {}.",
        mistake.entry
    );
    document.paragraph(title).lines(lines)
}

pub fn verdict_json(verdict: &Verdict) -> Value {
    let mistake = verdict.mistake.as_ref().map(|it| {
        json!({ "entry": it.entry, "given": it.given, "wanted": it.wanted, "reasons": it.reasons })
    });
    json!({ "correct": mistake.is_none(), "subject": verdict.subject, "mistake": mistake })
}

pub fn task(inside: Class, outside: Option<Class>) -> String {
    let refusal = outside.map(|it| format!(", and show that it is not {}", it.name()));
    let (class, refusal) = (inside.name(), refusal.unwrap_or_default());
    format!("Find FIRST and FOLLOW for this grammar, build its {class} table{refusal}.")
}

pub fn definitions(grammar: &Grammar) -> Vec<String> {
    let nonterminals = grammar.own_nonterminals();
    nonterminals.map(|it| grammar.definition_text(it)).collect()
}

pub fn solution(grammar: &Grammar, inside: Class, progress: Progress) -> Result<Document, Limit> {
    let table = match inside {
        Class::Ll1 => ll1::page(grammar, &crate::ll1::Table::new(grammar), false),
        Class::Lr(method) => {
            let table = crate::lr::build(grammar, method, progress)?;
            super::rules(grammar, true).then(lr::document(grammar, &table, true))
        }
    };
    let sets = Sets::new(grammar);
    let passes = crate::sets::passes::Passes::new(grammar, &sets, progress)?;
    let classes = classes::document(grammar, &classify(grammar, progress)?, false);
    let document = super::sets::with_steps(grammar, &sets, &passes).then(table);
    Ok(document.heading("Classes").then(classes))
}
