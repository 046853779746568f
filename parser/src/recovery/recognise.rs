//! Mistakes that are known at sight, and that no small edit would explain.

use atomc_lexer::{Token, TokenKind as T};

use super::Recovery;
use super::repair::Splice;
use crate::errors::repair;
use crate::failure::{Expected, Failure};
use crate::names::Meaning;

/// How many tokens back to look for the loop before a `do`.
const LONGEST_HEADER: usize = 2000;

impl Recovery<'_> {
    /// Reports and repairs the failure if it is one of the known kinds.
    pub(super) fn recognise(&mut self, failure: &Failure) -> bool {
        self.cpp(failure)
            || self.misshapen_statement(failure)
            || self.habit(failure)
            || self.prose(failure)
            || self.garbled_include(failure)
            || self.space_in_name(failure)
            || self.for_each(failure)
            || self.foreign_for(failure)
            || self.do_after_header(failure)
            || self.sizes_with_commas(failure)
            || self.decimal_comma(failure)
            || self.list_assigned(failure)
            || self.else_without_if(failure)
    }

    /// Whether the failure is a statement that stands at file level.
    pub(super) fn is_stray_statement(&self, failure: &Failure) -> bool {
        let (at, token) = (failure.at, self.token(failure.at));
        let is_statement = match token.kind {
            T::If | T::While | T::For | T::Do | T::Switch | T::Return | T::Break => true,
            T::Identifier => {
                let is_known = self.parser.names.meaning(token.symbol()) == Meaning::Ordinary;
                let is_call = self.kind(at + 1) == T::LeftParen
                    && !self.parser.starts_type(self.token(at + 2));
                let end = self.clause_around(at..at).end;
                (is_known || is_call) && self.kind(end) == T::Semicolon
            }
            _ => false,
        };
        is_statement && matches!(failure.expected, Expected::Item)
    }

    /// `lude <stdio.h>`. Any name below may be from that header.
    fn garbled_include(&mut self, failure: &Failure) -> bool {
        let start = failure.start();
        let shape = [
            T::Identifier,
            T::Less,
            T::Identifier,
            T::Dot,
            T::Identifier,
            T::Greater,
        ];
        let is_there = (start..).zip(shape).all(|(at, kind)| self.kind(at) == kind)
            && self.word(start + 4) == "h";
        if is_there {
            self.reports.push(repair::garbled_include(
                &self.quote(start),
                self.token(start).span,
            ));
            self.lose_names(start..self.parser.tokens.len());
            self.splice_all(vec![self.replace(start..start + shape.len(), &[])]);
        }
        is_there
    }

    /// `int top score;`, in a file that goes on to use `topscore` or `top_score`.
    fn space_in_name(&mut self, failure: &Failure) -> bool {
        let at = failure.at;
        let is_pair = at > failure.start() + 1
            && self.kind(at - 1) == T::Identifier
            && self.parser.starts_type(self.token(failure.start()))
            && (self.kind(at - 2) == T::Comma || self.parser.starts_type(self.token(at - 2)))
            && (self.kind(at) == T::IntegerLiteral || self.is_unknown_name(at))
            && !self.starts_line(at);
        let joined = |glue| {
            self.parser
                .interner
                .get(&[self.word(at - 1), self.word(at)].join(glue))
        };
        let Some(name) = is_pair
            .then(|| joined("").or_else(|| joined("_")))
            .flatten()
        else {
            return false;
        };
        let (range, span) = (at - 1..at + 1, self.span_of(&(at - 1..at + 1)));
        self.reports
            .push(repair::space_in_name(self.parser.interner.name(name), span));
        let with = vec![Token::new(T::Identifier, span, name)];
        self.splice_all(vec![Splice { range, with }]);
        true
    }

    /// `for i in range(n)` and `for (int x : v)`.
    fn for_each(&mut self, failure: &Failure) -> bool {
        let at = failure.at;
        let Some(keyword) =
            (at.saturating_sub(4).max(failure.start())..at).find(|&it| self.kind(it) == T::For)
        else {
            return false;
        };
        let joins = |it: usize| self.word(it) == "in" || self.kind(it) == T::Colon;
        let is_for_each =
            (keyword + 2..keyword + 5).any(|it| self.kind(it - 1) == T::Identifier && joins(it));
        if is_for_each {
            self.reports
                .push(repair::for_each(self.token(keyword).span));
            self.discard(failure);
        }
        is_for_each
    }

    /// In an edition without `for`, that matters more than any mistake between its parentheses.
    fn foreign_for(&mut self, failure: &Failure) -> bool {
        let start = failure.start();
        let is_for = self.is_unknown_name(start)
            && (self.word(start), self.kind(start + 1)) == ("for", T::LeftParen);
        if is_for {
            let splices = vec![self.replace(start..start + 1, &[T::For])];
            self.report_foreign_keywords(&splices);
            self.splice_all(splices);
        }
        is_for
    }

    /// Pascal's `while (…) do`, which C reads as a second loop that never gets its `while`.
    fn do_after_header(&mut self, failure: &Failure) -> bool {
        let lacks_ending = match failure.expected {
            Expected::Token(T::While, _) => true,
            // The header of the next loop has been taken for the ending.
            Expected::Token(T::Semicolon, _) => self.follows_loop_header(failure.at),
            _ => false,
        };
        // To an edition, `do` is a name.
        let name = (failure.at.checked_sub(1))
            .filter(|&it| self.is_unknown_name(it) && self.word(it) == "do");
        let keyword = name.or_else(|| {
            (failure.start()..failure.at).find(|&it| lacks_ending && self.kind(it) == T::Do)
        });
        let Some(at) = keyword.filter(|&it| self.follows_loop_header(it)) else {
            return false;
        };
        self.reports
            .push(repair::do_after_header(self.token(at).span));
        self.splice_all(vec![self.replace(at..at + 1, &[])]);
        true
    }

    fn follows_loop_header(&self, at: usize) -> bool {
        let on_line = (0..at).rev().take_while(|&it| !self.starts_line(it + 1));
        let keyword = (on_line.take(LONGEST_HEADER))
            .find(|&it| matches!(self.kind(it), T::If | T::While | T::For));
        self.kind_before(at) == T::RightParen && keyword.is_some_and(|it| self.kind(it) != T::If)
    }

    /// `int m[3, 4];`
    fn sizes_with_commas(&mut self, failure: &Failure) -> bool {
        let is_size = |it| matches!(self.kind(it), T::IntegerLiteral | T::Identifier);
        let commas: Vec<_> = (failure.at..)
            .step_by(2)
            .take_while(|&it| self.kind(it) == T::Comma && is_size(it + 1))
            .collect();
        let is_list = matches!(failure.expected, Expected::Closer(T::RightBracket, _))
            && (commas.last()).is_some_and(|&it| self.kind(it + 2) == T::RightBracket);
        if !is_list {
            return false;
        }
        // An edition goes on to say that it has no arrays of arrays.
        if self.parser.syntax.has_arrays_of_arrays {
            let spans: Vec<_> = commas.iter().map(|&it| self.token(it).span).collect();
            self.reports.push(repair::sizes_with_commas(&spans));
        }
        let brackets = |&it: &usize| self.replace(it..it + 1, &[T::RightBracket, T::LeftBracket]);
        self.splice_all(commas.iter().map(brackets).collect());
        true
    }

    /// `double pi = 3,14;`
    fn decimal_comma(&mut self, failure: &Failure) -> bool {
        let at = failure.at;
        let is_number = at >= 2
            && [at - 2, at - 1, at].map(|it| self.kind(it))
                == [T::IntegerLiteral, T::Comma, T::IntegerLiteral]
            && self.touches_previous(at - 1)
            && self.touches_previous(at);
        if is_number {
            self.reports
                .push(repair::decimal_comma(self.token(at - 1).span));
            self.splice_all(vec![self.replace(at - 1..at + 1, &[])]);
        }
        is_number
    }

    /// `v = {1, 2, 3};` for a `v` that exists already.
    fn list_assigned(&mut self, failure: &Failure) -> bool {
        let start = failure.start();
        let open = self.clause_around(failure.at..failure.at).end;
        let is_list = (self.kind_before(open), self.kind(open)) == (T::Equal, T::LeftBrace)
            && open <= failure.at + 2
            && self.kind(start) == T::Identifier
            && self.parser.names.meaning(self.token(start).symbol()) == Meaning::Ordinary;
        if is_list {
            self.reports
                .push(repair::list_assigned(self.token(open).span));
            self.discard(failure);
        }
        is_list
    }
}
