//! Brings the many ways in which books and slides write rules to the one that the parser reads.
//!
//! Each step rewrites the tokens. Where one has to guess, it warns.

mod affixes;
mod equations;
mod layout;
mod letters;
mod punctuation;

use atomc_diagnostics::Diagnostics;

use super::Notation;
use super::scanner::{self, Braces};
use super::token::{Kind, Token};
use crate::errors::Fallible;

pub(super) fn tokens(text: &str, base: u32, diagnostics: &mut Diagnostics) -> Fallible<Vec<Token>> {
    let scan = |braces| scanner::scan(text, base, Notation::Handout, braces);
    let mut tokens = scan(Braces::Code)?;
    let has_affixes = affixes::are_used(&tokens);
    let has_equations = has_affixes || tokens.iter().any(equations::is_code);
    if has_affixes {
        tokens = affixes::attach(scan(Braces::SquareCode)?);
    } else if !has_equations {
        tokens = scan(Braces::Punctuation)?;
    }
    tokens = layout::drop_rule_numbers(tokens);
    layout::mark_arrows(&mut tokens);
    equations::require_braces(&tokens)?;
    tokens = layout::drop_full_stops(tokens, diagnostics);
    tokens = layout::separate_rules(tokens, diagnostics);
    letters::mark_empty_alternatives(&mut tokens);
    letters::refuse_classes(&tokens)?;
    tokens = letters::expand_ranges(tokens);
    tokens = if has_equations {
        equations::join_labels(tokens)
    } else {
        letters::split_words(tokens, diagnostics)
    };
    tokens = letters::split_known_parts(tokens, has_equations, diagnostics);
    punctuation::mark_plain_punctuation(&mut tokens, diagnostics);
    if !has_equations {
        tokens = punctuation::read_brackets(tokens, diagnostics);
    }
    Ok(tokens)
}

fn touch(before: &Token, after: &Token) -> bool {
    before.span.end == after.span.start
}

fn is_mark(token: &Token, texts: &[&str]) -> bool {
    token.kind == Kind::Mark && texts.contains(&token.text.as_str())
}

fn is_arrow(token: &Token) -> bool {
    matches!(token.kind, Kind::Arrow | Kind::Colon)
}

/// The tokens from the first arrow on.
fn rules_of(tokens: &[Token]) -> &[Token] {
    &tokens[tokens.iter().position(is_arrow).unwrap_or(tokens.len())..]
}

/// Whether a terminal is quoted, as opposed to the argument of a directive.
fn has_quotes(tokens: &[Token]) -> bool {
    tokens.windows(2).any(|pair| {
        pair[0].kind != Kind::Directive && matches!(pair[1].kind, Kind::Character | Kind::String)
    })
}
