//! Expressions and headers that are written as in another language, or left half done.

use atomc_lexer::TokenKind as T;

use super::Recovery;
use crate::errors::{repair, statement as errors};
use crate::failure::{Expected, Failure};

impl Recovery<'_> {
    /// Reports and repairs the failure if it is one of these kinds.
    pub(super) fn habit(&mut self, failure: &Failure) -> bool {
        self.brackets_on_argument(failure)
            || self.half_choice(failure)
            || self.macro_as_parameter(failure)
            || self.colon_for_body(failure)
            || self.step_with_amount(failure)
    }

    /// `i++2`
    fn step_with_amount(&mut self, failure: &Failure) -> bool {
        let (at, step) = (failure.at, self.kind_before(failure.at));
        let is_there = at >= 2
            && matches!(step, T::PlusPlus | T::MinusMinus)
            && matches!(self.kind(at), T::IntegerLiteral | T::RealLiteral)
            && matches!(self.kind(at - 2), T::Identifier | T::RightBracket)
            && self.parser.syntax.has_token(T::PlusEqual)
            && !self.starts_line(at);
        if is_there {
            let mut before = self.clause_around(at..at).start..at - 1;
            let is_alone = before.all(|it| {
                use T::*;
                matches!(
                    self.kind(it),
                    Identifier | IntegerLiteral | LeftBracket | RightBracket | Dot | Arrow
                )
            });
            let span = self.token(at - 1).span;
            self.reports
                .push(errors::step_with_amount(step.text(), span, is_alone));
            self.splice_all(vec![self.replace(at..at + 1, &[])]);
            self.doubt(at - 1..at);
        }
        is_there
    }

    /// `sum(values[])`
    fn brackets_on_argument(&mut self, failure: &Failure) -> bool {
        let at = failure.at;
        let is_there = at >= 3
            && matches!(failure.expected, Expected::Expression(_))
            && matches!(self.kind(at - 3), T::LeftParen | T::Comma)
            && [at - 2, at - 1, at].map(|it| self.kind(it))
                == [T::Identifier, T::LeftBracket, T::RightBracket]
            && matches!(self.kind(at + 1), T::RightParen | T::Comma)
            && (self.open_brackets(failure).iter().rev().nth(1))
                .is_some_and(|&it| self.kind_before(it) == T::Identifier);
        if is_there {
            let brackets = self.span_of(&(at - 1..at + 1));
            self.reports.push(errors::brackets_on_argument(brackets));
            self.splice_all(vec![self.replace(at - 1..at + 1, &[])]);
            self.doubt(at - 2..at - 1);
        }
        is_there
    }

    /// `x > 0 ? puts("yes");` and `x > 0 ? return 1 : return 0;`
    fn half_choice(&mut self, failure: &Failure) -> bool {
        let (at, kind) = (failure.at, self.kind(failure.at));
        let mut earlier = self.clause_around(at..at).start..at;
        let Some(mark) = earlier.rfind(|&it| self.kind(it) == T::Question) else {
            return false;
        };
        let has_ended = matches!(kind, T::Semicolon | T::RightParen);
        let report = match failure.expected {
            Expected::Expression(_)
                if matches!(kind, T::Return | T::Break | T::Continue) && !self.starts_line(at) =>
            {
                errors::statement_in_choice(&self.quote(at), self.token(at).span)
            }
            Expected::Expression(_)
                if has_ended && mark + 1 == at && !self.touches_previous(at) =>
            {
                errors::half_choice(self.token(mark).span)
            }
            Expected::Token(T::Colon, _)
                if has_ended && self.kind_before(at) == T::RightParen && kind == T::Semicolon =>
            {
                errors::half_choice(self.token(mark).span)
            }
            _ => return false,
        };
        self.report(Some(report), failure);
        self.discard(failure);
        true
    }

    /// `void square(int N)`, after `#define N 10`.
    fn macro_as_parameter(&mut self, failure: &Failure) -> bool {
        let (at, sources) = (failure.at, self.parser.sources);
        let span = self.token(at).span;
        let is_there = at >= 2
            && self.kind(at).is_literal()
            && sources.is_from_macro(span)
            && !sources.is_from_macro(self.token(at - 1).span)
            && self.parser.starts_type(self.token(at - 1))
            && matches!(self.kind(at - 2), T::LeftParen | T::Comma)
            && matches!(self.kind(at + 1), T::RightParen | T::Comma)
            && matches!(failure.expected, Expected::Closer(T::RightParen, _));
        if is_there {
            let name = String::from_utf8_lossy(sources.text(span));
            self.reports.push(repair::macro_as_name(&name, span));
            self.splice_all(vec![self.replace(at..at + 1, &[T::Identifier])]);
        }
        is_there
    }

    /// Python's `int main():`, with the body marked only by its indentation.
    fn colon_for_body(&mut self, failure: &Failure) -> bool {
        let (at, start) = (failure.at, failure.start());
        let is_there = (self.kind_before(at), self.kind(at)) == (T::RightParen, T::Colon)
            && self.parser.starts_type(self.token(start))
            && self.starts_line(at + 1)
            && !matches!(self.kind(at + 1), T::LeftBrace | T::End)
            && self.indentation(at + 1) > self.indentation(start);
        if is_there {
            let is_inside = |&it: &usize| {
                self.kind(it) != T::End && self.indentation(it) > self.indentation(start)
            };
            let end = at + 1 + (at + 1..).take_while(is_inside).count();
            self.reports
                .push(errors::colon_for_body(self.token(at).span));
            self.lose_names(at..end);
            self.splice_all(vec![self.replace(at..end, &[T::Semicolon])]);
        }
        is_there
    }
}
