//! Judges the names that have neither rules nor a declaration.
//!
//! To yacc each is a mistake. A handout declares no terminals, so there each is a terminal, with a
//! warning if it looks like a nonterminal whose rules are missing.

use atomc_diagnostics::{Diagnostic, suggest};
use rustc_hash::FxHashSet;

use super::{Symbols, is_letter};
use crate::bnf::Symbol;
use crate::errors;
use crate::read::token::Token;
use crate::read::{Notation, PREDEFINED};

/// How many undefined names get a suggestion, which costs a pass over all the others.
const MOST_SUGGESTIONS: usize = 1000;

impl Symbols<'_> {
    pub(super) fn report_undeclared(&mut self) {
        let guessed: FxHashSet<_> = self.undeclared.iter().map(Token::name).collect();
        let terminals = self.blueprint.terminals.values();
        let declared = terminals.filter(|info| !info.quoted && !guessed.contains(&info.name));
        let candidates: Vec<_> = self
            .written_names()
            .chain(declared.map(|info| info.name.as_str()))
            .collect();
        let mut complaints = Vec::new();
        for (count, token) in self.undeclared.iter().enumerate() {
            let nearest = match count {
                ..MOST_SUGGESTIONS => suggest::nearest(&token.text, candidates.iter().copied()),
                _ => None,
            };
            complaints.extend(match self.notation {
                Notation::Yacc if PREDEFINED.contains(&token.text.as_str()) => None,
                Notation::Yacc => Some(errors::undefined_symbol(&token.text, token.span, nearest)),
                Notation::Handout => self.doubt_terminal(token, nearest),
            });
        }
        for complaint in complaints {
            self.diagnostics.push(complaint);
        }
    }

    fn doubt_terminal(&self, token: &Token, nearest: Option<&str>) -> Option<Diagnostic> {
        let name = token.text.as_str();
        let doubtful = || Some(errors::doubtful_terminal(name, token.span, nearest));
        let has_letters = self.written_names().all(is_letter);
        match nearest {
            _ if name.starts_with('<') || has_letters && is_letter(name) => doubtful(),
            _ if has_letters && self.runs_together(name) => {
                Some(errors::symbols_run_together(name, token.span))
            }
            _ if name.ends_with('\'') => doubtful(),
            _ if is_capitals(name) => None,
            // `digits → digit digits` and `Number → number` are likely to be meant.
            Some(near) if near.strip_suffix('s') == Some(name) => None,
            Some(near) if name.len() >= 3 && near.eq_ignore_ascii_case(name) => doubtful(),
            Some(_) if name.len() >= 4 => doubtful(),
            _ if self.has_one_odd_terminal() => doubtful(),
            _ => None,
        }
    }

    /// Such as `aSb`: some of its letters are nonterminals, and all its capitals are.
    fn runs_together(&self, name: &str) -> bool {
        let is_defined = |letter: char| {
            matches!(
                self.named.get(&letter.to_string()),
                Some(Symbol::Nonterminal(_))
            )
        };
        name.contains(is_defined) && name.chars().filter(|it| it.is_uppercase()).all(is_defined)
    }

    /// Whether capitals mark the terminals in this file, but for one.
    fn has_one_odd_terminal(&self) -> bool {
        let odd = self.undeclared.iter().filter(|it| !is_capitals(&it.text));
        self.undeclared.len() > 2
            && odd.take(2).count() == 1
            && !self.written_names().any(is_capitals)
    }
}

fn is_capitals(name: &str) -> bool {
    !name.contains(char::is_lowercase)
}
