//! Questions about the tokens, which recovery names by their index in the list.

use std::ops::Range;

use atomc_diagnostics::Span;
use atomc_lexer::{Token, TokenKind as T};

use super::Recovery;
use crate::failure::Failure;
use crate::names::Meaning;

/// How far a clause is followed either way, at most.
const LONGEST_CLAUSE: usize = 200;

impl Recovery<'_> {
    pub(super) fn token(&self, index: usize) -> Token {
        self.parser.tokens[index.min(self.parser.tokens.len() - 1)]
    }

    pub(super) fn kind(&self, index: usize) -> T {
        self.token(index).kind
    }

    /// The kind of the token before `index`. The file begins as if after a `;`.
    pub(super) fn kind_before(&self, index: usize) -> T {
        index
            .checked_sub(1)
            .map_or(T::Semicolon, |it| self.kind(it))
    }

    pub(super) fn word(&self, index: usize) -> &str {
        self.parser.interner.name(self.token(index).symbol())
    }

    pub(super) fn line(&self, index: usize) -> u32 {
        self.parser.sources.line(self.token(index).span)
    }

    pub(super) fn starts_line(&self, index: usize) -> bool {
        index == 0 || self.kind(index) == T::End || self.line(index) != self.line(index - 1)
    }

    /// The first token of the next line.
    pub(super) fn end_of_line(&self, index: usize) -> usize {
        index
            + 1
            + (index + 1..)
                .take_while(|&it| !self.starts_line(it))
                .count()
    }

    /// Whether no space comes before the token.
    pub(super) fn touches_previous(&self, index: usize) -> bool {
        index > 0 && self.token(index - 1).span.end == self.token(index).span.start
    }

    /// Whether the token is a name that nothing so far declares.
    pub(super) fn is_unknown_name(&self, index: usize) -> bool {
        let token = self.token(index);
        token.kind == T::Identifier && self.parser.names.meaning(token.symbol()) == Meaning::Unknown
    }

    pub(super) fn indentation(&self, at: usize) -> u32 {
        self.parser.sources.indentation(self.token(at).span)
    }

    /// The token after the `)` that matches the `(` at `open`.
    pub(super) fn after_parentheses(&self, open: usize) -> Option<usize> {
        let mut depth = 0;
        for at in open.. {
            match self.kind(at) {
                T::LeftParen => depth += 1,
                T::RightParen if depth == 1 => return Some(at + 1),
                T::RightParen if depth > 1 => depth -= 1,
                T::End | T::Semicolon | T::LeftBrace | T::RightBrace => break,
                _ if depth == 0 => break,
                _ => {}
            }
        }
        None
    }

    /// The brackets of the failing statement that are open at the failure, outermost first.
    pub(super) fn open_brackets(&self, failure: &Failure) -> Vec<usize> {
        let mut open = Vec::new();
        for at in failure.start()..failure.at {
            match self.kind(at) {
                T::LeftParen | T::LeftBracket | T::LeftBrace => open.push(at),
                T::RightParen | T::RightBracket | T::RightBrace => drop(open.pop()),
                _ => {}
            }
        }
        open
    }

    /// The text of some tokens. For none, the place just after the token before.
    pub(super) fn span_of(&self, range: &Range<usize>) -> Span {
        match (range.is_empty(), range.start) {
            (true, 0) => self.token(0).span.before(),
            (true, at) => self.token(at - 1).span.after(),
            (false, at) => self.token(at).span.to(self.token(range.end - 1).span),
        }
    }

    /// Widens `range` to the nearest `;`, `{` or `}` on each side, without them.
    pub(super) fn clause_around(&self, range: Range<usize>) -> Range<usize> {
        let inside = |token: &&Token| {
            !matches!(
                token.kind,
                T::Semicolon | T::LeftBrace | T::RightBrace | T::End
            )
        };
        let before = self.parser.tokens[..range.start].iter().rev();
        let after = self.parser.tokens[range.end..].iter();
        let before = before.take(LONGEST_CLAUSE).take_while(inside).count();
        let after = after.take(LONGEST_CLAUSE).take_while(inside).count();
        range.start - before..range.end + after
    }
}
