//! Some lectures do not count punctuation, so that in `R → R | R` the second operand is `n[2]`.

use atomc_diagnostics::Diagnostics;

use super::names::{Actions, rename};
use crate::attribute::builtin::Lexical;
use crate::attribute::errors;
use crate::attribute::expression::Name;
use crate::bnf::{Grammar, Rule};

/// Renumbers all positions, if one that counts every symbol asks punctuation for an attribute
/// that no token has, and all of them fit when punctuation is left out.
pub(super) fn skip_terminals(
    grammar: &Grammar,
    actions: &mut Actions,
    diagnostics: &mut Diagnostics,
) {
    let (mut renumbered, mut all_fit) = (actions.clone(), true);
    let (mut proof, mut doubt) = (None, None);
    for (id, rule) in grammar.own_rules() {
        let carriers = carriers(grammar, rule);
        for (_, statement) in &mut renumbered[id] {
            rename(statement, &mut |name, _| {
                let Name::At {
                    position,
                    attribute: Some(attribute),
                } = name
                else {
                    return;
                };
                if *position <= rule.right.len() && !carriers.contains(position) {
                    match Lexical::named(attribute) {
                        None => proof = proof.or(Some(rule.span)),
                        Some(_) if attribute.starts_with("val") => {
                            doubt = doubt.or(Some(rule.span))
                        }
                        Some(_) => {}
                    }
                }
                all_fit &= *position < carriers.len();
                *position = carriers.get(*position).copied().unwrap_or(0);
            });
        }
    }
    if let Some(span) = proof.filter(|_| all_fit) {
        diagnostics.push(errors::terminals_not_counted(span));
        *actions = renumbered;
    } else if let Some(span) = doubt.filter(|_| all_fit) {
        diagnostics.push(errors::position_is_punctuation(span));
    }
}

/// The positions of the nonterminals, and of the tokens that have a pattern.
fn carriers(grammar: &Grammar, rule: &Rule) -> Vec<usize> {
    let carries = |&position: &usize| {
        let terminal = rule.symbol(position).terminal();
        terminal.is_none_or(|it| grammar.terminals[it].pattern.is_some())
    };
    (0..=rule.right.len()).filter(carries).collect()
}
