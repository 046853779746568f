//! A token as the scanner gives it to the preprocessor.

use atomc_diagnostics::Span;

use crate::{Interner, Symbol, Token, TokenKind};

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
