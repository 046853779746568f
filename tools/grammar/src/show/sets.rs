//! Nullable, FIRST and FOLLOW.

use serde_json::{Map, Value, json};

use super::{Document, Grid, set_names, yes_or_no};
use crate::bnf::{Grammar, Nonterminal, Symbol};
use crate::sets::Sets;
use crate::sets::passes::{Passes, member_name};

pub fn document(grammar: &Grammar, sets: &Sets) -> Document {
    let row = |nonterminal| {
        let is_nullable = sets.is_nullable(Symbol::Nonterminal(nonterminal));
        let mut first = set_names(grammar, sets.first(nonterminal));
        first.extend(is_nullable.then_some("ε"));
        let follow = set_names(grammar, sets.follow(nonterminal));

        vec![
            grammar.nonterminal_name(nonterminal).to_owned(),
            yes_or_no(Some(is_nullable)).to_owned(),
            first.join(" "),
            follow.join(" "),
        ]
    };
    Document::default().grid(Grid::new(
        ["Nonterminal", "Nullable", "FIRST", "FOLLOW"],
        grammar.own_nonterminals().map(row),
    ))
}

pub fn with_steps(grammar: &Grammar, sets: &Sets, passes: &Passes) -> Document {
    let header = ["Pass", "Set", "Gets", "By the rule", "Because"];
    let grid = Grid::new(header, steps(grammar, passes).map(Vec::from));
    Document::default()
        .heading("Passes")
        .grid(grid)
        .heading("Sets")
        .then(document(grammar, sets))
}

fn steps(grammar: &Grammar, passes: &Passes) -> impl Iterator<Item = [String; 5]> {
    passes.0.iter().map(|(&(set, member), reason)| {
        [
            reason.pass.to_string(),
            set.text(grammar),
            member_name(grammar, member).to_owned(),
            reason.rule_text(grammar),
            reason.text(grammar, set, member),
        ]
    })
}

/// FIRST holds terminals only; `nullable` says where ε belongs.
pub fn json(grammar: &Grammar, sets: &Sets, passes: Option<&Passes>) -> Value {
    let by_name = |value: &dyn Fn(Nonterminal) -> Value| -> Map<_, _> {
        grammar
            .own_nonterminals()
            .map(|own| (grammar.nonterminal_name(own).to_owned(), value(own)))
            .collect()
    };
    let nullable = grammar
        .own_nonterminals()
        .filter(|&own| sets.is_nullable(Symbol::Nonterminal(own)));
    let mut whole = json!({
        "nullable": Vec::from_iter(nullable.map(|own| grammar.nonterminal_name(own))),
        "first": by_name(&|own| set_names(grammar, sets.first(own)).into()),
        "follow": by_name(&|own| set_names(grammar, sets.follow(own)).into()),
    });
    if let Some(passes) = passes {
        let step = |[_, set, member, rule, reason]: [String; 5]| json!({ "set": set, "member": member, "rule": rule, "reason": reason });
        whole["steps"] = steps(grammar, passes).map(step).collect();
    }
    whole
}
