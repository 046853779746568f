//! The parser's state, and its few ways of moving through the tokens.
//!
//! A grammar function either reads its whole construct and returns it, or returns [`Stop`], which
//! `?` carries up to file level. What happens then is no concern of the grammar's.

use std::borrow::Cow;

use atomc_diagnostics::{Diagnostic, SourceMap, Span};
use atomc_lexer::{Interner, Token, TokenKind};

use crate::ast::{Ast, Attribute, MAX_NESTING, Name};
use crate::edition::Syntax;
use crate::failure::{Expected, Failure, Trail};
use crate::names::Names;

pub(crate) struct Parser<'a> {
    pub tokens: Cow<'a, [Token]>,
    pub position: usize,
    /// The token at `position`.
    pub token: Token,
    /// Where the token before it ends.
    pub previous_end: u32,
    /// The tree so far.
    pub ast: Ast,
    /// Which names are `typedef`s.
    pub names: Names,
    /// What the language that is being read allows.
    pub syntax: Syntax,
    pub sources: &'a SourceMap,
    pub interner: &'a Interner,

    /// How deeply the current construct is nested, and the height of each expression in `ast`.
    pub depth: u32,
    pub heights: Vec<u16>,
    /// The attributes that have been read for the nodes that are not finished.
    pub attributes: Vec<Attribute>,
    /// Mistakes that leave no doubt about how to read on.
    pub complaints: Vec<Diagnostic>,
    /// Why the parser has stopped, and within which braces.
    pub failure: Failure,
    pub trail: Trail,
}

/// The parser cannot go on. The reason is in [`Parser::failure`], which keeps results small.
pub(crate) struct Stop;

pub(crate) type Parsed<T> = Result<T, Stop>;

impl Parser<'_> {
    #[inline]
    pub fn at(&self, kind: TokenKind) -> bool {
        self.token.kind == kind
    }

    /// The token `distance` places after the current one. Past the end, every token is `End`.
    #[inline]
    pub fn peek(&self, distance: usize) -> Token {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    /// Consumes the current token, which must not be `End`.
    #[inline]
    pub fn advance(&mut self) -> Token {
        let token = self.token;
        self.previous_end = token.span.end;
        self.position += 1;
        self.token = self.tokens[self.position];
        token
    }

    /// Consumes the current token if it is of this kind.
    #[inline]
    pub fn eat(&mut self, kind: TokenKind) -> bool {
        if !self.at(kind) {
            return false;
        }
        self.advance();
        true
    }

    /// Consumes a token that must come next. `place` is for the message, if it does not.
    #[inline]
    pub fn expect(&mut self, kind: TokenKind, place: &'static str) -> Parsed<Span> {
        if !self.at(kind) {
            return Err(self.fail(Expected::Token(kind, place)));
        }
        Ok(self.advance().span)
    }

    /// Consumes the bracket that closes `opener`.
    #[inline]
    pub fn close(&mut self, kind: TokenKind, opener: Span) -> Parsed<Span> {
        if !self.at(kind) {
            return Err(self.fail(Expected::Closer(kind, opener)));
        }
        Ok(self.advance().span)
    }

    #[inline]
    pub fn name(&mut self, role: &'static str) -> Parsed<Name> {
        if !self.at(TokenKind::Identifier) {
            return Err(self.fail(Expected::Name(role)));
        }
        let token = self.advance();
        Ok(Name {
            symbol: token.symbol(),
            span: token.span,
        })
    }

    /// Consumes the `{` before a list of statements or fields.
    #[inline]
    pub fn open_braces(&mut self) -> Span {
        let brace = self.advance().span;
        self.enter_list();
        brace
    }

    /// Whether that list has another element. `trail` notes where it begins, in case of a mistake.
    #[inline]
    pub fn more_in_braces(&mut self) -> bool {
        let has_more = !self.at(TokenKind::RightBrace) && !self.at(TokenKind::End);
        self.trail.step(has_more.then_some(self.position));
        has_more
    }

    /// From the offset `start` to the end of the last token consumed.
    #[inline]
    pub fn span_from(&self, start: u32) -> Span {
        Span::new(start, self.previous_end)
    }

    /// Runs `rule` one level deeper. Every cycle of grammar functions passes through here, which
    /// is what keeps the stack of this and of all later phases bounded.
    #[inline]
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let result = rule(self);
        self.depth -= 1;
        result
    }
}
