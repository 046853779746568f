//! Edits of the token list.

use std::ops::Range;

use atomc_lexer::{Symbol, Token, TokenKind as T};

use super::Recovery;
use crate::failure::Failure;
use crate::names::Meaning;

/// An edit that costs this much may get the parser going, but is not worth suggesting.
pub(super) const FAR_FETCHED: u32 = 80;

/// Replaces the tokens in `range` by others. An `Error` token stands in for a
/// missing operand, and an `Identifier` with no spelling for a missing name.
#[derive(Clone, Debug)]
pub(super) struct Splice {
    pub range: Range<usize>,
    pub with: Vec<Token>,
}

/// One theory of what went wrong.
#[derive(Clone, Debug)]
pub(super) struct Repair {
    pub cause: Cause,
    /// In order of position.
    pub splices: Vec<Splice>,
    /// How unlikely the mistake is.
    pub cost: u32,
    pub sure: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    /// Tokens are to be inserted, deleted, replaced or exchanged, for no deeper reason.
    Missing,
    Extra,
    Wrong,
    Swapped,
    MissingParentheses,
    /// A keyword or an operator is spelt as in another language, or just badly.
    Misspelt,
    ElseWithCondition,
    BracketsBeforeName,
    /// The name at this token is used as a type, and is to have this meaning from now on.
    AsType(usize, Meaning),
    /// A call is written with types, like a declaration.
    TypeInCall,
    /// `double(x)`
    CastAsCall,
    /// `while (…; …; …)`
    WhileForFor,
    /// `case 1, 2:`
    CaseList,
    /// A keyword is used as the name of a variable, field or function.
    KeywordAsName,
    /// `[ ]` or `{ }` for `( )`, and so on.
    WrongBrackets,
    /// Words that are keywords of C, but not of this edition, are meant as keywords.
    ForeignKeywords,
    /// Nothing between two parentheses can be saved.
    Garbled,
}

impl Recovery<'_> {
    pub(super) fn insert(&self, at: usize, kinds: &[T]) -> Splice {
        self.replace(at..at, kinds)
    }

    pub(super) fn replace(&self, range: Range<usize>, kinds: &[T]) -> Splice {
        let span = self.span_of(&range);
        let with = kinds
            .iter()
            .map(|&kind| Token::new(kind, span, Symbol::EMPTY));
        Splice {
            range,
            with: with.collect(),
        }
    }

    pub(super) fn apply(&mut self, repair: Repair, failure: &Failure) {
        if let Cause::AsType(at, meaning) = repair.cause {
            let name = self.token(at).symbol();
            self.parser.names.declare_for_good(name, meaning);
        }
        let mut inserted = repair.splices.iter().flat_map(|splice| &splice.with);
        if inserted.any(|it| it.kind == T::Identifier && it.symbol() == Symbol::EMPTY)
            && !matches!(self.kind_before(failure.at), T::Dot | T::Arrow)
        {
            // Any name below may be the one that was to be declared here.
            self.lose_names(failure.at..self.parser.tokens.len());
        }
        if let (Some(first), false) = (repair.splices.first(), repair.sure) {
            let end = first.range.end.max(failure.at);
            self.doubt(first.range.start.min(failure.at)..end);
        }
        self.splice_all(repair.splices);
    }

    pub(super) fn splice_all(&mut self, splices: Vec<Splice>) {
        for Splice { range, with } in splices.into_iter().rev() {
            let moved = |index: usize| match index {
                _ if index <= range.start => index,
                _ => index.max(range.end) - range.len() + with.len(),
            };
            self.parser.trail.skipped.retain(|it| it.end <= range.start);
            self.balanced_until = moved(self.balanced_until);
            self.parser.tokens.to_mut().splice(range, with);
        }
    }
}
