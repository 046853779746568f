//! The parser's state, and its few ways of moving through the tokens.
//!
//! Every grammar function either reads its whole construct and returns it, or records a
//! [`Failure`] and returns [`Stop`], which `?` carries up to file level. The grammar thus holds
//! no recovery at all; that is the job of [`crate::recovery`].
//!
//! Some mistakes leave no doubt about how to read on, such as an initialiser in an edition that
//! has none. For those the parser only [complains](Parser::complain).

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};

use atomc_diagnostics::{Diagnostic, SourceMap, Span};
use atomc_lexer::{Dialect, Interner, Token, TokenKind};

use crate::ast::{Ast, MAX_NESTING, Name};
use crate::names::Names;

pub(crate) struct Parser<'a> {
    pub sources: &'a SourceMap,
    pub interner: &'a Interner,
    pub dialect: Dialect,
    /// Copied only when recovery has to edit them.
    pub tokens: Cow<'a, [Token]>,
    pub position: usize,
    /// The token at `position`.
    pub token: Token,
    /// Where the token before it ends.
    previous_end: u32,
    pub depth: u32,
    /// Whether the current declaration has had the attribute `noreturn`.
    pub saw_noreturn: bool,
    pub names: Names,
    pub ast: Ast,
    /// The height of each expression in `ast`.
    pub heights: Vec<u16>,
    pub complaints: Vec<Diagnostic>,
    /// Stretches of tokens whose meaning is in doubt, because recovery had to guess.
    pub wounds: Vec<RangeInclusive<usize>>,
    pub failure: Failure,
}

/// The parser cannot go on. The reason is in [`Parser::failure`], which keeps results small.
pub(crate) struct Stop;

pub(crate) type Parsed<T> = Result<T, Stop>;

#[derive(Clone, Default)]
pub(crate) struct Failure {
    /// The first token that no valid program could have here.
    pub at: usize,
    pub expected: Expected,
    /// The first token of the innermost statement or field around `at`, if there is one.
    pub statement: Option<usize>,
    /// Earlier statements of the blocks around `at`, innermost block first. They parsed well.
    pub sound: Vec<Range<usize>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) enum Expected {
    /// This token, and where it belongs: "after `while`".
    Token(TokenKind, &'static str),
    /// This bracket, to close the one at that span.
    Closer(TokenKind, Span),
    /// Anything that starts an expression, and what to call it: "condition".
    Expression(&'static str),
    /// An identifier, and what to call it: "field name".
    Name(&'static str),
    Type,
    Statement,
    #[default]
    Item,
    /// The construct is understood and refused, so there is nothing to repair.
    Nothing(Box<Diagnostic>),
}

impl<'a> Parser<'a> {
    pub fn new(
        tokens: &'a [Token],
        sources: &'a SourceMap,
        interner: &'a Interner,
        dialect: Dialect,
    ) -> Parser<'a> {
        let names = Names::new(interner);
        let mut parser = Parser::with_names(tokens, sources, interner, dialect, names);
        // Untouched capacity costs nothing, whereas growing copies the whole vector.
        parser.ast.expressions.reserve(tokens.len() * 3 / 4);
        parser.heights.reserve(tokens.len() * 3 / 4);
        parser.ast.statements.reserve(tokens.len() / 8);
        parser
    }

    pub fn with_names(
        tokens: &'a [Token],
        sources: &'a SourceMap,
        interner: &'a Interner,
        dialect: Dialect,
        names: Names,
    ) -> Parser<'a> {
        Parser {
            sources,
            interner,
            dialect,
            tokens: Cow::Borrowed(tokens),
            position: 0,
            token: tokens[0],
            previous_end: tokens[0].span.start,
            depth: 0,
            saw_noreturn: false,
            names,
            ast: Ast::default(),
            heights: Vec::new(),
            complaints: Vec::new(),
            wounds: Vec::new(),
            failure: Failure::default(),
        }
    }

    #[inline]
    pub fn at(&self, kind: TokenKind) -> bool {
        self.token.kind == kind
    }

    /// The token `distance` places after the current one.
    #[inline]
    pub fn peek(&self, distance: usize) -> Token {
        self.token_at(self.position + distance)
    }

    /// Past the end, every token is `End`.
    #[inline]
    pub fn token_at(&self, index: usize) -> Token {
        self.tokens[index.min(self.tokens.len() - 1)]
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

    pub fn move_to(&mut self, position: usize) {
        self.position = position;
        self.token = self.tokens[position];
        self.previous_end = self.tokens[position.saturating_sub(1)].span.end;
    }

    #[inline]
    pub fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        if found {
            self.advance();
        }
        found
    }

    #[inline]
    pub fn expect(&mut self, kind: TokenKind, place: &'static str) -> Parsed<Span> {
        if !self.at(kind) {
            return Err(self.fail(Expected::Token(kind, place)));
        }
        Ok(self.advance().span)
    }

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

    /// From the offset `start` to the end of the last token consumed.
    #[inline]
    pub fn span_from(&self, start: u32) -> Span {
        Span::new(start, self.previous_end)
    }

    #[cold]
    pub fn fail(&mut self, expected: Expected) -> Stop {
        self.failure = Failure {
            at: self.position,
            expected,
            ..Failure::default()
        };
        Stop
    }

    #[cold]
    pub fn refuse(&mut self, diagnostic: Diagnostic) -> Stop {
        self.fail(Expected::Nothing(Box::new(diagnostic)))
    }

    #[cold]
    pub fn complain(&mut self, diagnostic: Diagnostic) {
        self.complaints.push(diagnostic);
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

    #[cold]
    pub fn too_deep(&mut self) -> Stop {
        self.refuse(crate::errors::too_deep(self.token.span))
    }

    /// Whether recovery had to guess at any token from `first` up to the last one consumed.
    #[inline]
    pub fn wounded_since(&self, first: usize) -> bool {
        let overlaps =
            |wound: &RangeInclusive<usize>| *wound.end() >= first && *wound.start() < self.position;
        self.wounds.iter().any(overlaps)
    }
}
