//! Cuts text into tokens.
//!
//! The [`Scanner`] asks the automaton of [`lexeme`] for one lexeme at a time, drops white space
//! and comments, and interns what has a spelling. It does not yet tell keywords from names or
//! work out what a number is worth: a macro may still rename the one or paste the other.

mod comment;
mod lexeme;
mod lookalike;
mod quoted;
mod splice;
mod typed;
mod word;

use atomc_diagnostics::{Diagnostic, Span};
use logos::Logos;

use crate::{Dialect, Interner, Symbol, Token, TokenKind, errors};
use lexeme::Lexeme;
pub(crate) use splice::Joined;
pub use typed::{Word, WordKind, words};

/// After this many faults in one file, the rest go unreported.
pub(crate) const MAX_FAULTS: usize = 200;

/// A token, with what only the preprocessor cares about.
///
/// Every word is still an `Identifier`, and every number an `IntegerLiteral`. An `Error` with
/// a spelling is a stray character, which is a mistake only if it reaches the parser.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scanned {
    pub token: Token,
    pub after_space: bool,
    pub starts_line: bool,
    /// The name of a macro, met within that macro's own expansion: it never expands.
    pub is_painted: bool,
}

impl Scanned {
    #[inline]
    pub fn new(kind: TokenKind, span: Span, symbol: Symbol) -> Scanned {
        Scanned {
            token: Token::new(kind, span, symbol),
            after_space: false,
            starts_line: false,
            is_painted: false,
        }
    }

    #[inline]
    pub fn kind(self) -> TokenKind {
        self.token.kind
    }

    #[inline]
    pub fn span(self) -> Span {
        self.token.span
    }

    #[inline]
    pub fn symbol(self) -> Symbol {
        self.token.symbol()
    }

    pub fn spelling(self, interner: &Interner) -> &[u8] {
        match self.kind().is_operator() {
            true => self.kind().text().as_bytes(),
            false => interner.spelling(self.symbol()),
        }
    }

    /// What the token adds to the number of open parentheses.
    pub fn nesting(self) -> i32 {
        match self.kind() {
            TokenKind::LeftParen => 1,
            TokenKind::RightParen => -1,
            _ => 0,
        }
    }

    pub fn is_reported_error(self) -> bool {
        self.kind() == TokenKind::Error && self.symbol() == Symbol::EMPTY
    }
}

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
    splices: &'text [splice::Splice],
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
    pub by_the_book: bool,
    /// Whether an edition's strings may hold line breaks; decided when one first does.
    strings_span_lines: Option<bool>,
    faults: Vec<Diagnostic>,
    odd_spaces: Vec<(Span, char)>,
    /// The end of the last line that was found to lack an opening quote, and its verdict.
    checked_line: (usize, bool),
}

impl<'text> Scanner<'text> {
    pub fn new(joined: &'text Joined<'_>, base: u32, dialect: Dialect) -> Scanner<'text> {
        Scanner::over(&joined.text, &joined.splices, base, dialect)
    }

    /// A scanner for text that has no backslash at the end of a line.
    pub fn plain(text: &'text [u8], base: u32, dialect: Dialect) -> Scanner<'text> {
        Scanner::over(text, &[], base, dialect)
    }

    fn over(
        text: &'text [u8],
        splices: &'text [splice::Splice],
        base: u32,
        dialect: Dialect,
    ) -> Scanner<'text> {
        Scanner {
            text,
            splices,
            base,
            position: 0,
            dialect,
            at_line_start: true,
            in_directive: false,
            is_skipping: false,
            by_the_book: false,
            strings_span_lines: dialect.is_c().then_some(false),
            faults: Vec::new(),
            odd_spaces: Vec::new(),
            checked_line: (0, false),
        }
    }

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

    /// The mistakes found in the whole text.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        if !self.odd_spaces.is_empty() {
            self.faults.push(errors::odd_spaces(&self.odd_spaces));
        }
        self.faults
    }

    /// What is left of the current line, as it was written.
    pub fn rest_of_line(&self) -> &'text [u8] {
        &self.text[self.position..self.line_end(self.position)]
    }

    /// Steps over `length` bytes of [`Scanner::rest_of_line`], and says where they were.
    pub fn advance(&mut self, length: usize) -> Span {
        self.position += length;
        self.span(self.position - length, self.position)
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

    /// Deals with the rarer lexemes. `None` means that this one is no token.
    #[inline(never)]
    fn finish_lexeme(&mut self, lexeme: Option<Lexeme>, start: usize) -> Option<Cut> {
        let Some(lexeme) = lexeme else {
            return self.foreign_character(start);
        };
        match lexeme {
            Lexeme::Word => Some(self.rest_of_word()),
            Lexeme::Number => Some(self.rest_of_number(start)),
            Lexeme::OpenString | Lexeme::OpenCharacter => Some(self.quoted(start)),
            Lexeme::BlockComment if self.by_the_book && !self.dialect.has_classic_syntax() => {
                Some(self.first_character_alone(start))
            }
            Lexeme::BlockComment => self.block_comment(start),
            Lexeme::LineComment => self.line_comment(start),
            Lexeme::Newline => {
                self.position = start;
                Some(Cut::Bare(TokenKind::End))
            }
            Lexeme::Digraph(_) if self.dialect.is_edition() => {
                Some(self.first_character_alone(start))
            }
            Lexeme::COperator(kind) if self.dialect.is_edition() && self.splits(kind) => {
                Some(self.first_character_alone(start))
            }
            Lexeme::Operator(kind) | Lexeme::COperator(kind) | Lexeme::Digraph(kind) => {
                Some(Cut::Bare(kind))
            }
        }
    }

    /// In AtomC, `a--b` subtracts a negated `b`. Only `a--;` is taken for C's decrement.
    fn splits(&self, kind: TokenKind) -> bool {
        let rest = self.text[self.position..].trim_ascii_start();
        let ends_operand = rest.first().is_none_or(|next| b";,)]}".contains(next));
        self.by_the_book || kind == TokenKind::MinusMinus && !ends_operand
    }

    fn first_character_alone(&mut self, start: usize) -> Cut {
        self.position = start + 1;
        match Lexeme::lexer(&self.text[start..=start]).next() {
            Some(Ok(Lexeme::Operator(kind))) => Cut::Bare(kind),
            Some(Ok(Lexeme::COperator(kind))) if !self.by_the_book => Cut::Bare(kind),
            _ => Cut::Spelt(TokenKind::Error),
        }
    }

    /// Takes what the automaton left: the sign of an exponent, the `'` of `1'000`, and what follows.
    fn rest_of_number(&mut self, start: usize) -> Cut {
        // By ISO's rules `0xe+1` is one bad number; by AtomC's it is a sum.
        let is_hex = matches!(self.text[start..], [b'0', b'x' | b'X', ..]);
        let e_takes_sign = !is_hex || self.dialect.is_strict();
        while match self.text[self.position - 1..] {
            [b'p' | b'P', b'+' | b'-', ..] => true,
            [b'e' | b'E', b'+' | b'-', ..] => e_takes_sign,
            [before, b'\'', after, ..] => {
                before.is_ascii_hexdigit() && after.is_ascii_hexdigit() && self.dialect.is_c()
            }
            _ => false,
        } {
            self.position += 1;
            self.skip_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.'));
        }
        if self.by_the_book {
            let number = &self.text[start..self.position];
            match crate::literal::edition_number_length(number, self.dialect) {
                0 => return self.first_character_alone(start),
                length => self.position = start + length,
            }
        }
        Cut::Spelt(TokenKind::IntegerLiteral)
    }

    #[inline]
    fn peek(&self) -> u8 {
        self.text.get(self.position).copied().unwrap_or(0)
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let rest = self.text[self.position..].iter();
        self.position += rest.take_while(|&&byte| wanted(byte)).count();
    }

    fn line_end(&self, from: usize) -> usize {
        let length = memchr::memchr2(b'\n', b'\r', &self.text[from..]);
        length.map_or(self.text.len(), |length| from + length)
    }

    #[inline]
    fn span(&self, mut start: usize, mut end: usize) -> Span {
        if !self.splices.is_empty() {
            let last = end.saturating_sub(1);
            start = splice::original_position(self.splices, start);
            end = start.max(splice::original_position(self.splices, last) + (end - last));
        }
        Span::new(self.base + start as u32, self.base + end as u32)
    }

    fn report(&mut self, fault: Diagnostic) {
        if !self.is_skipping && self.faults.len() < MAX_FAULTS {
            self.faults.push(fault);
        }
    }
}
