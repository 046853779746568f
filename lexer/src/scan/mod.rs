//! Cuts text into tokens.
//!
//! The [`Scanner`] asks the automaton of [`lexeme`] for one lexeme at a time, drops white space
//! and comments, and *interns* each name and literal: equal spellings get the same number, a
//! [`Symbol`]. It does not yet tell keywords from names or work out the value of a number,
//! because a macro may still change either.

mod comment;
mod lexeme;
mod lookalike;
mod number;
mod position;
mod quoted;
mod scanned;
mod shorter;
mod splice;
mod typed;
mod word;

use std::cell::Cell;

use atomc_diagnostics::{Diagnostic, Span};
use logos::Logos;

use crate::{Dialect, Interner, Symbol, Token, TokenKind};
use lexeme::Lexeme;
pub(crate) use position::MAX_FAULTS;
pub(crate) use scanned::Scanned;
pub(crate) use splice::Joined;
pub use typed::{Word, WordKind, words};

/// The kind of a token that has just been cut, and where its spelling comes from.
#[derive(Clone, Copy)]
enum Cut {
    /// It needs none: an operator, or bad text that has been reported.
    Bare(TokenKind),
    /// From the text as it stands.
    Spelt(TokenKind),
    /// A name, from the text once its `\u` escapes are decoded.
    EscapedName,
}

pub(crate) struct Scanner<'text> {
    text: &'text [u8],
    /// Where a `\` has joined two lines.
    splices: &'text [splice::Splice],
    /// Where the last token was, and the next most likely is.
    stretch: Cell<splice::Stretch>,
    /// The offset of the file in the space of spans.
    base: u32,
    position: usize,
    dialect: Dialect,
    at_line_start: bool,
    /// While set, the end of the line reads as `End`.
    pub in_directive: bool,
    /// While set, mistakes do not count, as in text that `#if` leaves out.
    pub is_skipping: bool,
    /// Cut exactly as an edition's rules say, instead of recognising C to explain it.
    pub follows_edition: bool,
    /// Whether an edition's strings may hold line breaks; decided when one first does.
    strings_span_lines: Option<bool>,
    faults: Vec<Diagnostic>,
    odd_spaces: Vec<(Span, char)>,
    /// The end of the last line that was found to lack an opening quote, and its verdict.
    checked_line: (usize, bool),
}

impl Scanner<'_> {
    /// The next token; at the end, `End` for ever.
    #[inline(always)]
    pub fn next(&mut self, interner: &mut Interner) -> Scanned {
        let previous_end = self.position;
        let (cut, start) = self.cut();
        let written = || &self.text[start..self.position];
        let (kind, symbol) = match cut {
            Cut::Bare(kind) => (kind, Symbol::EMPTY),
            Cut::Spelt(kind) => (kind, interner.intern_bytes(written())),
            Cut::EscapedName => (
                TokenKind::Identifier,
                interner.intern_bytes(&word::decoded(written())),
            ),
        };
        Scanned {
            token: Token::new(kind, self.span(start, self.position), symbol),
            after_space: start != previous_end,
            starts_line: std::mem::take(&mut self.at_line_start),
            is_painted: false,
        }
    }

    /// Moves past the next token, and also returns where it starts.
    #[inline(always)]
    fn cut(&mut self) -> (Cut, usize) {
        loop {
            let mut automaton = Lexeme::lexer(&self.text[self.position..]);
            let Some(lexeme) = automaton.next() else {
                self.position = self.text.len();
                return (Cut::Bare(TokenKind::End), self.position);
            };
            let start = self.position + automaton.span().start;
            self.position += automaton.span().end;
            match lexeme {
                Ok(Lexeme::Operator(kind)) => return (Cut::Bare(kind), start),
                Ok(Lexeme::Word) if !matches!(self.peek(), b'\\' | 0x80..) => {
                    return (Cut::Spelt(TokenKind::Identifier), start);
                }
                Ok(Lexeme::Newline) if !self.in_directive => self.at_line_start = true,
                _ => {
                    if let Some(cut) = self.finish_lexeme(lexeme.ok(), start) {
                        return (cut, start);
                    }
                }
            }
        }
    }

    /// Finds the end of a lexeme that the automaton has only begun. `None` means that this one is no token.
    #[inline(never)]
    fn finish_lexeme(&mut self, lexeme: Option<Lexeme>, start: usize) -> Option<Cut> {
        let Some(lexeme) = lexeme else {
            return self.foreign_character(start);
        };
        match lexeme {
            _ if self.is_cut_shorter(lexeme) => Some(self.first_character_alone(start)),
            Lexeme::Word => Some(self.rest_of_word()),
            Lexeme::Number => Some(self.rest_of_number(start)),
            Lexeme::OpenString | Lexeme::OpenCharacter => Some(self.quoted(start)),
            Lexeme::BlockComment => self.block_comment(start),
            Lexeme::LineComment => self.line_comment(start),
            // It ends a directive.
            Lexeme::Newline => {
                self.position = start;
                Some(Cut::Bare(TokenKind::End))
            }
            Lexeme::Operator(kind) | Lexeme::COperator(kind) | Lexeme::Digraph(kind) => {
                Some(Cut::Bare(kind))
            }
        }
    }
}
