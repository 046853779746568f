//! The values of numbers, characters and strings.
//!
//! The lexer works out what a literal says. Its type is for the checker to decide.

mod number;
mod quoted;

use atomc_diagnostics::{Diagnostic, Span};

use crate::{Dialect, TokenKind};
pub(crate) use number::edition_number_length;

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Integer(Integer),
    Real(Real),
    Character(Character),
    String(Text),
}

impl Literal {
    pub fn kind(&self) -> TokenKind {
        match self {
            Literal::Integer(_) => TokenKind::IntegerLiteral,
            Literal::Real(_) => TokenKind::RealLiteral,
            Literal::Character(_) => TokenKind::CharLiteral,
            Literal::String(_) => TokenKind::StringLiteral,
        }
    }
}

/// Works out the value of one literal.
pub(crate) struct Reader<'a> {
    pub spelling: &'a [u8],
    pub span: Span,
    pub dialect: Dialect,
    pub has_c23: bool,
    pub warnings: Vec<Diagnostic>,
}

/// The error is boxed, being large and rare.
pub(crate) type Read<T> = Result<T, Box<Diagnostic>>;

impl Reader<'_> {
    pub fn read(&mut self, kind: TokenKind) -> Read<Literal> {
        match kind {
            TokenKind::StringLiteral => self.string().map(Literal::String),
            TokenKind::CharLiteral => self.character().map(Literal::Character),
            _ => self.number(),
        }
    }

    /// The place of some bytes of the spelling; of all of it, if macros put it together.
    fn part(&self, start: usize, end: usize) -> Span {
        if self.span.end.wrapping_sub(self.span.start) as usize != self.spelling.len() {
            return self.span;
        }
        Span::new(self.span.start + start as u32, self.span.start + end as u32)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Integer {
    /// Under an edition of AtomC, at most 2³² − 1.
    pub value: u64,
    /// A decimal number without `u` never gets an unsigned type (C11 6.4.4.1).
    pub decimal: bool,
    /// Whether the suffix has a `u`.
    pub unsigned: bool,
    /// How many `l`s the suffix has.
    pub longs: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Real {
    /// With the suffix `f`, already rounded to a `float`.
    pub value: f64,
    pub suffix: RealSuffix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RealSuffix {
    None,
    Float,
    Long,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Character {
    /// `char` is signed, so `'\xff'` is −1.
    pub value: i64,
    pub prefix: Prefix,
}

/// The contents of a string.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    /// Little-endian elements of [`Prefix::width`] bytes each, without the final zero.
    pub bytes: Box<[u8]>,
    pub prefix: Prefix,
}

/// The letters before a quote, which choose the type of the elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    /// No prefix, or `u8`: `char`.
    None,
    /// `L`: `wchar_t`, which is `int`.
    Wide,
    /// `u`: `unsigned short`.
    Utf16,
    /// `U`: `unsigned int`.
    Utf32,
}

impl Prefix {
    /// The size of one element in bytes.
    pub const fn width(self) -> usize {
        match self {
            Prefix::None => 1,
            Prefix::Utf16 => 2,
            Prefix::Wide | Prefix::Utf32 => 4,
        }
    }
}
