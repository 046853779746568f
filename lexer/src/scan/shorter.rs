//! Lexemes of C that an edition of AtomC cuts shorter.

use logos::Logos;

use super::{Cut, Lexeme, Scanner};
use crate::TokenKind;

impl Scanner<'_> {
    pub(super) fn is_cut_shorter(&self, lexeme: Lexeme) -> bool {
        let lexicon = self.dialect.lexicon();
        match lexeme {
            Lexeme::BlockComment => self.follows_edition && !lexicon.has_block_comments,
            Lexeme::Digraph(_) => !lexicon.has_all_operators,
            Lexeme::COperator(kind) => !lexicon.has_all_operators && self.splits(kind),
            _ => false,
        }
    }

    /// In AtomC, `a--b` subtracts a negated `b`. Only `a--;` is taken for C's decrement.
    fn splits(&self, kind: TokenKind) -> bool {
        let rest = self.text[self.position..].trim_ascii_start();
        let ends_operand = rest.first().is_none_or(|next| b";,)]}".contains(next));
        self.follows_edition || kind == TokenKind::MinusMinus && !ends_operand
    }

    pub(super) fn first_character_alone(&mut self, start: usize) -> Cut {
        self.position = start + 1;
        match Lexeme::lexer(&self.text[start..=start]).next() {
            Some(Ok(Lexeme::Operator(kind))) => Cut::Bare(kind),
            Some(Ok(Lexeme::COperator(kind))) if !self.follows_edition => Cut::Bare(kind),
            _ => Cut::Spelt(TokenKind::Error),
        }
    }
}
