//! What the parser leaves behind when it stops, and how it is started, or started again.

use std::borrow::Cow;
use std::ops::Range;

use atomc_diagnostics::{Diagnostic, SourceMap, Span};
use atomc_lexer::{Interner, Token, TokenKind};

use crate::ast::Ast;
use crate::cursor::{Parser, Stop};
use crate::edition::Syntax;
use crate::names::Names;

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

/// Where the parser is in each block or struct that it has entered, outermost first.
#[derive(Default)]
pub(crate) struct Trail {
    lists: Vec<OpenList>,
    /// Statements that are known to parse, and that are passed over when a block starts with them.
    pub skipped: Vec<Range<usize>>,
}

/// The tokens at which the first, the previous and the current element begin.
struct OpenList {
    first: usize,
    previous: usize,
    current: usize,
    is_block: bool,
}

impl Trail {
    pub fn is_at_file_level(&self) -> bool {
        self.lists.is_empty()
    }

    /// The next element of the innermost list begins at `position`, or there is none.
    #[inline]
    pub fn step(&mut self, position: Option<usize>) {
        match (self.lists.last_mut(), position) {
            (Some(list), Some(position)) => {
                (list.previous, list.current) = (list.current, position)
            }
            _ => drop(self.lists.pop()),
        }
    }
}

impl<'a> Parser<'a> {
    pub fn new(
        tokens: &'a [Token],
        sources: &'a SourceMap,
        interner: &'a Interner,
        syntax: Syntax,
    ) -> Parser<'a> {
        let names = Names::new(interner);
        let mut parser = Parser::with_names(tokens, sources, interner, syntax, names);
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
        syntax: Syntax,
        names: Names,
    ) -> Parser<'a> {
        Parser {
            tokens: Cow::Borrowed(tokens),
            position: 0,
            token: tokens[0],
            previous_end: tokens[0].span.start,
            ast: Ast::default(),
            names,
            syntax,
            sources,
            interner,
            depth: 0,
            heights: Vec::new(),
            attributes: Vec::new(),
            complaints: Vec::new(),
            failure: Failure::default(),
            trail: Trail::default(),
        }
    }

    pub fn move_to(&mut self, position: usize) {
        self.position = position;
        self.token = self.tokens[position];
        self.previous_end = self.tokens[position.saturating_sub(1)].span.end;
    }

    /// A `{` has just been consumed.
    #[inline]
    pub fn enter_list(&mut self) {
        use TokenKind::{Struct, Union};
        let first = self.position;
        if let Some(statements) = self.trail.skipped.iter().find(|it| it.start == first) {
            self.move_to(statements.end);
        }
        let before = &self.tokens[first.saturating_sub(3)..first];
        self.trail.lists.push(OpenList {
            first,
            previous: self.position,
            current: self.position,
            is_block: !before.iter().any(|it| matches!(it.kind, Struct | Union)),
        });
    }

    #[cold]
    pub fn fail(&mut self, expected: Expected) -> Stop {
        let lists = std::mem::take(&mut self.trail.lists);
        let blocks = lists.iter().rev().filter(|it| it.is_block);
        self.failure = Failure {
            at: self.position,
            expected,
            statement: lists.last().map(|it| it.current),
            sound: blocks.map(|it| it.first..it.previous).collect(),
        };
        Stop
    }

    #[cold]
    pub fn refuse(&mut self, diagnostic: Diagnostic) -> Stop {
        self.fail(Expected::Nothing(Box::new(diagnostic)))
    }

    #[cold]
    pub fn too_deep(&mut self) -> Stop {
        self.refuse(crate::errors::too_deep(self.token.span))
    }

    #[cold]
    pub fn complain(&mut self, diagnostic: Diagnostic) {
        self.complaints.push(diagnostic);
    }
}
