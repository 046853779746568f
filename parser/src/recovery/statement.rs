//! Statements and blocks whose shape is wrong as a whole, or that stand where none can.

use atomc_diagnostics::{Fix, Span};
use atomc_lexer::TokenKind as T;

use super::Recovery;
use crate::errors::{prose, statement as errors};
use crate::failure::{Expected, Failure};

/// How many tokens the header of a `for` may take.
const LONGEST_HEADER: usize = 200;

impl Recovery<'_> {
    /// Reports and repairs the failure if it is one of these kinds.
    pub(super) fn misshapen_statement(&mut self, failure: &Failure) -> bool {
        self.stray_number(failure)
            || self.empty_else_condition(failure)
            || self.parts_of_for(failure).is_some()
            || self.block_outside_function(failure)
            || self.percent_for_ampersand(failure)
            || self.format_without_quotes(failure)
    }

    /// `12  scanf(…);`, as copied from a listing. Its other lines may have their numbers too.
    fn stray_number(&mut self, failure: &Failure) -> bool {
        let start = failure.start();
        let is_statement = |it: usize| {
            let kind = self.kind(it);
            kind.is_keyword() && kind != T::Sizeof
                || matches!(kind, T::Identifier | T::LeftBrace | T::RightBrace)
        };
        let is_alone = self.kind(start) == T::IntegerLiteral
            && failure.at <= start + 1
            && (self.starts_line(start) && is_statement(start + 1)
                || self.kind(start + 1) == T::RightBrace)
            && !self.parser.sources.is_from_macro(self.token(start).span);
        if !is_alone {
            return false;
        }
        let offset =
            |it: usize| Some(self.word(it).parse::<i64>().ok()? - i64::from(self.line(it)));
        let is_next = |&it: &usize| {
            self.kind(it) == T::IntegerLiteral
                && offset(it) == offset(start)
                && self.starts_line(it)
        };
        let later = (start + 1..self.parser.tokens.len()).filter(is_next);
        let numbers: Vec<usize> = [start].into_iter().chain(later).collect();
        let spans: Vec<Span> = numbers.iter().map(|&it| self.token(it).span).collect();
        self.reports
            .push(errors::stray_number(&self.quote(start), &spans));
        self.splice_all(
            numbers
                .iter()
                .map(|&it| self.replace(it..it + 1, &[]))
                .collect(),
        );
        true
    }

    /// `else () {`
    fn empty_else_condition(&mut self, failure: &Failure) -> bool {
        let at = failure.at;
        let is_there = at >= 2
            && [at - 2, at - 1, at].map(|it| self.kind(it))
                == [T::Else, T::LeftParen, T::RightParen];
        if is_there {
            self.reports.push(errors::empty_else_condition(
                self.span_of(&(at - 1..at + 1)),
            ));
            self.splice_all(vec![self.replace(at - 1..at + 1, &[])]);
        }
        is_there
    }

    /// `for (i = 0; j = 9; i < j; i++; j--)` and `for ()`.
    fn parts_of_for(&mut self, failure: &Failure) -> Option<()> {
        let open = self.open_brackets(failure).pop();
        let open = open.filter(|&it| self.kind_before(it) == T::For)?;
        let (mut depth, mut semicolons, mut condition) = (0, Vec::new(), None);
        let mut close = open;
        loop {
            close += 1;
            match self.kind(close) {
                T::RightParen if depth == 0 => break,
                T::LeftParen => depth += 1,
                T::RightParen => depth -= 1,
                T::Semicolon => semicolons.push(close),
                T::LeftBrace | T::RightBrace | T::End => return None,
                _ if close > open + LONGEST_HEADER => return None,
                T::Less | T::LessEqual | T::Greater | T::GreaterEqual | T::BangEqual => {
                    condition.get_or_insert(semicolons.len());
                }
                _ => {}
            }
        }
        // One `;` too many, with nothing after it, has a simpler repair.
        let is_empty = |&it: &usize| matches!(self.kind(it + 1), T::Semicolon | T::RightParen);
        let lacks_start = semicolons.len() == 1
            && condition == Some(0)
            && (open..close).all(|it| !matches!(self.kind(it), T::Comma | T::Colon))
            && failure.at == close
            && !(open..semicolons[0]).any(|it| self.kind(it) == T::Equal);
        if close > open + 1
            && !lacks_start
            && (semicolons.len() < 3 || semicolons.iter().any(is_empty))
        {
            return None;
        }
        let parts = if close == open + 1 {
            0
        } else {
            semicolons.len() + 1
        };
        let mut report = errors::parts_of_for(parts, self.span_of(&(open..close + 1)));
        let is_declaration = |&it: &usize| self.parser.starts_type(self.token(it + 1));
        if let Some(condition) = condition.filter(|it| (1..semicolons.len()).contains(it))
            && !semicolons.iter().any(is_declaration)
        {
            semicolons.drain(condition - 1..=condition);
            let comma = |fix: Fix, &it: &usize| fix.edit(self.token(it).span, ",");
            report = report.fix(
                semicolons
                    .iter()
                    .fold(Fix::guess(errors::COMMAS_IN_A_PART), comma),
            );
        }
        if lacks_start {
            let start = self.token(open).span.after();
            report = report.fix(Fix::guess(errors::EMPTY_START).edit(start, "; "));
        }
        self.reports.push(report);
        self.lose_names(open..close);
        self.splice_all(vec![
            self.replace(open + 1..close, &[T::Semicolon, T::Error, T::Semicolon]),
        ]);
        self.doubt(open + 2..open + 3);
        Some(())
    }

    /// After a `;` of the user's, a block with contents is more likely cut off from its header.
    fn block_outside_function(&mut self, failure: &Failure) -> bool {
        let at = failure.at;
        if !matches!(failure.expected, Expected::Item) || self.kind(at) != T::LeftBrace {
            return false;
        }
        let is_first = at == 0 || self.parser.sources.is_built_in(self.token(at - 1).span);
        let is_empty = self.kind(at + 1) == T::RightBrace;
        let has_header = at >= 2
            && self.kind(at - 1) == T::Semicolon
            && (self.kind(at - 2) == T::RightParen || !is_empty);
        if has_header && !is_first {
            return false;
        }
        let span = self.span_of(&(at..at + 1 + usize::from(is_empty)));
        self.reports
            .push(errors::block_outside_function(span, is_empty));
        self.discard(failure);
        true
    }

    /// `scanf("%d %d", %a, %b)`, and the same with `printf`.
    fn percent_for_ampersand(&mut self, failure: &Failure) -> bool {
        let is_percent = |&it: &usize| {
            (self.kind_before(it), self.kind(it), self.kind(it + 1))
                == (T::Comma, T::Percent, T::Identifier)
        };
        let call = self.open_brackets(failure).pop().filter(|&it| it > 0);
        let calls = |name| call.is_some_and(|it| self.word(it - 1).ends_with(name));
        let reads = calls("scanf");
        if !is_percent(&failure.at) || !reads && !calls("printf") {
            return false;
        }
        let rest = failure.at..self.clause_around(failure.at..failure.at).end;
        let places: Vec<usize> = rest.filter(is_percent).collect();
        let spans: Vec<Span> = places.iter().map(|&it| self.token(it).span).collect();
        let (report, meant) = match reads {
            true => (errors::percent_for_ampersand(&spans), &[T::Amp][..]),
            false => (errors::percent_before_value(&spans), &[][..]),
        };
        self.reports.push(report);
        self.splice_all(
            places
                .iter()
                .map(|&it| self.replace(it..it + 1, meant))
                .collect(),
        );
        true
    }

    /// `printf(%d, n)`
    fn format_without_quotes(&mut self, failure: &Failure) -> bool {
        let at = failure.at;
        let is_format = at >= 2
            && (self.kind(at - 1), self.kind(at)) == (T::LeftParen, T::Percent)
            && matches!(self.word(at - 2), "printf" | "scanf");
        let clause = at..self.clause_around(at..at).end;
        let end = clause
            .take_while(|&it| is_format && self.kind(it) != T::StringLiteral)
            .find(|&it| self.kind(it) == T::Comma);
        let Some(end) = end else { return false };
        self.report(Some(prose::bare_text(self.span_of(&(at..end)))), failure);
        self.splice_all(vec![self.replace(at..end, &[T::Error])]);
        true
    }

    /// The `<<<<<<<` that git leaves in a file with two versions of its text.
    pub(super) fn merge_conflict(&self) -> Option<Span> {
        let starts = self
            .parser
            .tokens
            .iter()
            .filter(|it| it.kind == T::LessLess);
        let mut markers = starts.map(|it| Span::new(it.span.start, it.span.start + 7));
        let sources = self.parser.sources;
        markers.find(|&it| sources.text(it) == b"<<<<<<<" && sources.starts_line(it))
    }
}
