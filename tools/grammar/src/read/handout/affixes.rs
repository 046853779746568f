//! The notation `S↑v → N↓f↑n [f ← 1; v ← n]`, in which a symbol carries its attributes with it.

use super::{Kind, Token, is_arrow, is_mark};
use crate::bnf::Affix;

/// The arrow and the name, if `tokens` begin with an affix.
fn affix(tokens: &[Token]) -> Option<Affix> {
    let [arrow, name, ..] = tokens else {
        return None;
    };
    (is_mark(arrow, &["↑", "↓"]) && matches!(name.kind, Kind::Name | Kind::Number)).then(|| Affix {
        is_inherited: arrow.text == "↓",
        name: name.name(),
        span: arrow.span.to(name.span),
    })
}

/// `↑` can be a terminal too, but not on the left side of a rule.
pub(super) fn are_used(tokens: &[Token]) -> bool {
    (2..tokens.len()).any(|at| is_arrow(&tokens[at]) && affix(&tokens[at - 2..]).is_some())
}

/// Takes each affix out of the tokens, and gives it to the symbol before it.
pub(super) fn attach(tokens: Vec<Token>) -> Vec<Token> {
    let (mut kept, mut at) = (Vec::<Token>::new(), 0);
    while at < tokens.len() {
        match (affix(&tokens[at..]), kept.last_mut()) {
            (Some(affix), Some(symbol)) if symbol.kind == Kind::Name => {
                symbol.affixes.push(affix);
                at += 2;
            }
            _ => {
                kept.push(tokens[at].clone());
                at += 1;
            }
        }
    }
    kept
}
