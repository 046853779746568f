//! The edits that might repair a failure, each with a cost: the rarer the mistake, the higher.
//!
//! Only small edits are listed blindly. The larger ones each stand for a mistake that people
//! are known to make. Braces are never added or removed here, since they already match.

mod calls;
mod common;
mod words;

use std::ops::Range;

use atomc_lexer::TokenKind as T;

use super::Recovery;
use super::repair::{Cause, FAR_FETCHED, Repair, Splice};
use crate::failure::{Expected, Failure};

/// How many tokens before the failure a blind edit may be.
const REACH_BACK: usize = 24;

/// What is worth inserting blindly, likeliest first.
const FILLERS: [T; 16] = {
    use T::*;
    [
        RightParen,
        LeftParen,
        RightBracket,
        LeftBracket,
        Semicolon,
        Error,
        Identifier,
        Int,
        Plus,
        Comma,
        Equal,
        Struct,
        If,
        For,
        Colon,
        Case,
    ]
};

/// The list being made for one failure.
struct Candidates<'r, 'a> {
    recovery: &'r Recovery<'a>,
    failure: &'r Failure,
    /// The tokens at which an edit may be, up to and with the failing one.
    near: Range<usize>,
    list: Vec<Repair>,
}

impl Recovery<'_> {
    pub(super) fn candidates(&self, failure: &Failure, first: usize) -> Vec<Repair> {
        let earliest = failure.start().saturating_sub(3).max(first);
        let mut candidates = Candidates {
            recovery: self,
            failure,
            near: earliest.max(failure.at.saturating_sub(REACH_BACK))..failure.at + 1,
            list: Vec::new(),
        };
        candidates.foreign_keywords();
        for at in self.name_suspects(failure) {
            candidates.misspelt_word(at);
            candidates.name_as_type(at);
        }
        for at in candidates.near.clone() {
            candidates.misspelt_operator(at);
            candidates.keyword_as_name(at);
            candidates.blind_edits(at);
        }
        candidates.what_was_expected();
        candidates.between_operands();

        candidates.common_mistakes();
        candidates.mistakes_in_calls();
        candidates.garbled_parentheses();
        let mut list = candidates.list;
        if self.is_stray_statement(failure) {
            list.retain(|repair| !matches!(repair.cause, Cause::Missing | Cause::Wrong));
        }
        list
    }

    /// The undeclared names of the failing clause, last first.
    fn name_suspects(&self, failure: &Failure) -> impl Iterator<Item = usize> {
        let first = failure
            .start()
            .max(failure.at.saturating_sub(8 * REACH_BACK));
        (first..=failure.at)
            .rev()
            .filter(|&at| self.is_unknown_name(at))
    }
}

impl Candidates<'_, '_> {
    fn guess(&mut self, cost: u32, cause: Cause, splices: impl Into<Vec<Splice>>) {
        self.add(cost, cause, splices.into(), false);
    }

    fn sure(&mut self, cost: u32, cause: Cause, splices: impl Into<Vec<Splice>>) {
        self.add(cost, cause, splices.into(), true);
    }

    fn add(&mut self, cost: u32, cause: Cause, splices: Vec<Splice>, sure: bool) {
        self.list.push(Repair {
            cause,
            splices,
            cost,
            sure,
        });
    }

    /// Every insertion, deletion, exchange and replacement of one token at `at`.
    fn blind_edits(&mut self, at: usize) {
        let r = self.recovery;
        let distance = (self.failure.at - at) as u32;
        let kind = r.kind(at);
        for (rank, filler) in (0..).zip(FILLERS) {
            self.guess(
                45 + 2 * distance + rank,
                Cause::Missing,
                [r.insert(at, &[filler])],
            );
        }
        if r.starts_line(at) && distance > 0 {
            self.sure(
                12 + distance,
                Cause::Missing,
                [r.insert(at, &[T::Semicolon])],
            );
        }
        if kind != T::End && r.kind(at + 1) != T::End && distance <= 3 {
            let with = vec![r.token(at + 1), r.token(at)];
            self.guess(
                38 + distance,
                Cause::Swapped,
                [Splice {
                    range: at..at + 2,
                    with,
                }],
            );
        }
        if matches!(kind, T::End | T::LeftBrace | T::RightBrace) {
            return;
        }
        self.deletion(at, distance);
        for (rank, filler) in (0..).zip(FILLERS).filter(|_| distance <= 3) {
            self.guess(
                FAR_FETCHED + 2 * distance + rank,
                Cause::Wrong,
                [r.replace(at..at + 1, &[filler])],
            );
        }
    }

    fn deletion(&mut self, at: usize, distance: u32) {
        let (r, kind) = (self.recovery, self.recovery.kind(at));
        let deletion = [r.replace(at..at + 1, &[])];
        let is_repeated =
            at > 0 && (r.kind(at - 1), r.token(at - 1).symbol()) == (kind, r.token(at).symbol());
        if kind == T::Semicolon && r.kind(at + 1) == T::LeftBrace && distance == 1 {
            self.sure(8, Cause::Extra, deletion);
        } else if matches!(self.failure.expected, Expected::Name(_)) && at == self.failure.start() {
            // Without its type, a bad declaration may pass for a statement.
            self.guess(FAR_FETCHED + 20, Cause::Extra, deletion);
        } else if is_repeated && distance == 0 && (kind != T::Comma || r.touches_previous(at)) {
            let is_sure = kind.is_keyword() || kind == T::Semicolon;
            self.add(14, Cause::Extra, deletion.into(), is_sure);
        } else {
            self.guess(35 + 2 * distance, Cause::Extra, deletion);
        }
    }

    /// The parser's own theory: what it expected is missing, or mistyped as something like it.
    fn what_was_expected(&mut self) {
        let (r, at) = (self.recovery, self.failure.at);
        let insert = |kind| [r.insert(at, &[kind])];
        match self.failure.expected {
            Expected::Token(T::Semicolon, _) => self.missing_semicolon(),
            Expected::Token(T::While, _) => {
                let ending = [
                    T::While,
                    T::LeftParen,
                    T::Error,
                    T::RightParen,
                    T::Semicolon,
                ];
                self.guess(10, Cause::Missing, [r.insert(at, &ending[..1])]);
                if r.kind(at) == T::Identifier {
                    self.guess(20, Cause::Wrong, [r.replace(at..at + 1, &ending[..1])]);
                }
                self.guess(40, Cause::Missing, [r.insert(at, &ending)]);
            }
            Expected::Token(kind, _) => {
                self.sure(10, Cause::Missing, insert(kind));
                self.mistyped(kind);
            }
            Expected::Closer(kind, _) => {
                self.closers();
                self.mistyped(kind);
                self.mistyped(T::Comma);
            }
            Expected::Name(_) => {
                // After `struct P { … }`, what looks like the lack of a name is that of a `;`.
                let is_last = r.starts_line(at) && r.kind_before(at) == T::RightBrace;
                let cost = if is_last { 10 } else { 40 };
                self.add(cost, Cause::Missing, insert(T::Semicolon).into(), is_last);
                self.guess(20, Cause::Missing, insert(T::Identifier));
            }
            Expected::Expression(_) => {
                if r.kind_before(at) == T::Return
                    && (r.starts_line(at) || r.kind(at) == T::RightBrace)
                {
                    self.guess(10, Cause::Missing, insert(T::Semicolon));
                }
                self.guess(20, Cause::Missing, insert(T::Error));
            }
            Expected::Statement if r.kind(at) == T::Else => {
                self.guess(20, Cause::Missing, insert(T::Semicolon))
            }
            Expected::Statement => self.guess(36, Cause::Missing, insert(T::Semicolon)),
            Expected::Type | Expected::Item => self.guess(20, Cause::Missing, insert(T::Int)),
            Expected::Nothing(_) => {}
        }
    }

    /// Likeliest at the end of a line, and next before something that could be a statement.
    fn missing_semicolon(&mut self) {
        let (r, at, start) = (self.recovery, self.failure.at, self.failure.start());
        let is_last = r.starts_line(at) || r.kind(at) == T::RightBrace;
        let acts = |it| {
            matches!(
                r.kind(it),
                T::Equal | T::LeftParen | T::PlusPlus | T::MinusMinus
            )
        };
        let has_effect =
            !r.parser.starts_type(r.token(start)) && (at..r.clause_around(at..at).end).any(acts);
        let cost = match is_last {
            true => 10,
            false if has_effect || r.kind(at).is_keyword() => 21,
            false => 34,
        };
        // `print`, `else print` and `void show` lack more than a `;`.
        let is_lone_word = at == start + 1 && !r.kind(start).is_keyword()
            || r.kind_before(at) == T::Identifier
                && matches!(r.kind_before(at - 1), T::Else | T::Void);
        self.add(
            cost,
            Cause::Missing,
            vec![r.insert(at, &[T::Semicolon])],
            is_last && !is_lone_word,
        );
        self.mistyped(T::Semicolon);
    }

    /// Closes one or more of the open brackets, and perhaps the statement too.
    fn closers(&mut self) {
        let (r, at) = (self.recovery, self.failure.at);
        let open = r.open_brackets(self.failure);
        let mut kinds = Vec::new();
        for &opener in open.iter().rev().take(4) {
            kinds.push(match r.kind(opener) {
                T::LeftParen => T::RightParen,
                T::LeftBracket => T::RightBracket,
                _ => return,
            });
            // With other parentheses inside, it is not known which of them lost its partner.
            let is_sure = kinds.len() == 1
                && (r.kind(opener) == T::LeftBracket && opener + 2 == at
                    || opener == self.failure.start() + 1
                        && (opener + 1..=at)
                            .all(|it| !matches!(r.kind(it), T::LeftParen | T::Equal)));
            let cost = 10 + 30 * (kinds.len() as u32 - 1);
            self.add(cost, Cause::Missing, vec![r.insert(at, &kinds)], is_sure);
            let ended = [kinds.as_slice(), &[T::Semicolon]].concat();
            self.guess(cost + 30, Cause::Missing, [r.insert(at, &ended)]);
        }
    }

    /// The failing token is a mark that is easily typed for `meant`.
    fn mistyped(&mut self, meant: T) {
        let (r, at) = (self.recovery, self.failure.at);
        let family = |kind| match kind {
            T::RightParen | T::RightBracket => Some(0),
            T::LeftParen | T::LeftBracket => Some(1),
            T::Semicolon | T::Comma | T::Colon => Some(2),
            _ => None,
        };
        if family(meant).is_some() && family(meant) == family(r.kind(at)) {
            self.sure(9, Cause::Wrong, [r.replace(at..at + 1, &[meant])]);
        }
    }

    /// Two operands side by side lack a comma, a `=` or some other operator.
    fn between_operands(&mut self) {
        let (r, at, start) = (self.recovery, self.failure.at, self.failure.start());
        let opener = r.open_brackets(self.failure).pop();
        let has_equal = (start..at).any(|it| r.kind(it) == T::Equal);
        let is_list = match opener {
            Some(it) => {
                r.kind(it) == T::LeftBrace
                    || (r.kind_before(it), r.kind(it)) == (T::Identifier, T::LeftParen)
            }
            None => r.parser.starts_type(r.token(start)) && !has_equal,
        };
        let insert = |kind| [r.insert(at, &[kind])];
        let after_number = matches!(r.kind_before(at), T::IntegerLiteral | T::RealLiteral);
        if r.kind(at) == T::LeftParen && !r.starts_line(at) {
            self.add(16, Cause::Missing, insert(T::Star).into(), after_number);
        }
        if is_list {
            let is_sure = r.kind_before(at) == T::StringLiteral && r.kind(at) != T::StringLiteral;
            self.add(22, Cause::Missing, insert(T::Comma).into(), is_sure);
        }
        let is_outermost = opener.is_none_or(|it| r.kind_before(it) == T::For);
        if is_outermost && !has_equal && r.kind(start) != T::Return {
            self.guess(24, Cause::Missing, insert(T::Equal));
        }
        if r.kind(at) == T::Identifier || r.kind(at).is_literal() {
            self.guess(32, Cause::Missing, insert(T::Plus));
        }
    }
}
