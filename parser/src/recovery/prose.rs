//! Words for people that have ended up outside their comment or their quotes.

use std::ops::Range;

use atomc_diagnostics::Diagnostic;
use atomc_lexer::TokenKind as T;

use super::Recovery;
use crate::errors::prose as errors;
use crate::failure::Failure;

/// The report, and the tokens that are not code.
type Found = Option<(Diagnostic, Range<usize>)>;

impl Recovery<'_> {
    /// Reports the words and takes them out, if they are the cause of the failure.
    pub(super) fn prose(&mut self, failure: &Failure) -> bool {
        let comment = self
            .comment_end(failure)
            .or_else(|| self.bare_comment(failure));
        let (found, stand_in): (_, &[T]) = match comment {
            Some(_) => (comment, &[]),
            None => (
                self.inner_quotes(failure)
                    .or_else(|| self.value_between_strings(failure))
                    .or_else(|| self.bare_text(failure)),
                &[T::Error],
            ),
        };
        let Some((report, words)) = found else {
            return false;
        };
        self.report(Some(report), failure);
        self.splice_all(vec![self.replace(words, stand_in)]);
        true
    }

    /// A `*/` that no `/*` goes with.
    fn comment_end(&self, failure: &Failure) -> Found {
        let at = failure.at;
        let is_there = (self.kind_before(at), self.kind(at)) == (T::Star, T::Slash)
            && self.touches_previous(at);
        is_there.then(|| {
            (
                errors::stray_comment_end(self.span_of(&(at - 1..at + 1))),
                at - 1..at + 1,
            )
        })
    }

    /// The rest of a line that has none of the marks of code.
    fn bare_comment(&self, failure: &Failure) -> Found {
        let start = failure.start();
        let words = start..self.end_of_line(start);
        let is_mark = |it| {
            use T::*;
            matches!(
                self.kind(it),
                Semicolon | LeftBrace | RightBrace | Equal | LeftParen | End
            )
        };
        if words.clone().any(is_mark) || failure.at > words.end {
            return None;
        }
        if self.kind(start) == T::Slash && words.len() > 1 {
            return Some((errors::half_comment(self.token(start).span), words));
        }
        let is_phrase = |it: usize| self.is_unknown_name(it - 1) && self.is_unknown_name(it);
        let is_sentence = words.len() > 2
            && !self.parser.starts_type(self.token(start))
            && words.clone().skip(1).any(is_phrase);
        is_sentence.then(|| (errors::bare_comment(self.span_of(&words)), words))
    }

    /// `"say "hi" to me"`
    fn inner_quotes(&self, failure: &Failure) -> Found {
        let at = failure.at;
        if self.kind_before(at) != T::StringLiteral || !self.touches_previous(at) {
            return None;
        }
        let is_word = |&it: &usize| self.is_unknown_name(it) || self.kind(it).is_keyword();
        let resumed = at + (at..).take_while(is_word).count();
        let is_there = resumed > at
            && self.kind(resumed) == T::StringLiteral
            && self.touches_previous(resumed);
        is_there.then(|| {
            (
                errors::inner_quotes(self.span_of(&(at..resumed))),
                at - 1..resumed + 1,
            )
        })
    }

    /// `printf("x is " x " now")`
    fn value_between_strings(&self, failure: &Failure) -> Found {
        let at = failure.at;
        let is_pair = |&it: &usize| {
            (self.kind(it), self.kind(it + 1)) == (T::Identifier, T::StringLiteral)
                && !self.is_unknown_name(it)
        };
        let end = at + 2 * (at..).step_by(2).take_while(is_pair).count();
        let is_there = end > at
            && self.kind_before(at) == T::StringLiteral
            && self.word(at.checked_sub(3)?) == "printf";
        is_there.then(|| {
            (
                errors::value_between_strings(self.token(at).span),
                at - 1..end,
            )
        })
    }

    /// `put_s(Hello, world!)`
    fn bare_text(&self, failure: &Failure) -> Found {
        let opener = self.open_brackets(failure).pop()?;
        let prints = matches!(
            self.word(opener.checked_sub(1)?),
            "put_s" | "puts" | "printf"
        );
        let close =
            (opener..self.end_of_line(opener)).rfind(|&it| self.kind(it) == T::RightParen)?;
        let words = opener + 1..close;
        let is_code = |it| {
            matches!(
                self.kind(it),
                T::StringLiteral | T::Semicolon | T::LeftBrace | T::RightBrace | T::LeftParen
            )
        };
        let is_text = prints
            && self.is_unknown_name(opener + 1)
            && failure.at <= close
            && words.len() > 1
            && !words.clone().any(is_code);
        is_text.then(|| (errors::bare_text(self.span_of(&words)), words))
    }
}
