//! Edits of several tokens, each for a mistake that people are known to make.

use atomc_lexer::TokenKind as T;

use super::{Candidates, REACH_BACK};
use crate::failure::Expected;
use crate::recovery::repair::{Cause, Splice};

/// How many tokens past the failure these edits may be. A trial must see them all.
const REACH_AHEAD: usize = 32;

impl Candidates<'_, '_> {
    pub(super) fn common_mistakes(&mut self) {
        self.missing_parentheses();
        self.else_with_condition();
        self.brackets_before_name();
        self.wrong_brackets();
        self.wrong_terminator();
        self.wrong_separators();
        self.missing_commas();
        self.misplaced_size();
        self.missing_condition();
        self.while_for_for();
        self.case_list();
    }

    /// `if x > 0 {`, `if (a) && (b) {` and `put_i x;`.
    fn missing_parentheses(&mut self) {
        let (r, at, start) = (self.recovery, self.failure.at, self.failure.start());
        let is_condition_cut = |&it: &usize| {
            matches!(r.kind_before(it), T::If | T::While) && r.after_parentheses(it) == Some(at)
        };
        let cut = (start.max(at.saturating_sub(REACH_AHEAD))..at).rfind(is_condition_cut);
        let is_call =
            at == start + 1 && (r.kind(at).is_literal() || r.word(start).starts_with("put"));
        let (open, is_header) = match (&self.failure.expected, cut) {
            (Expected::Token(T::LeftParen, _), _) => (at, true),
            (Expected::Statement, Some(open)) => (open, true),
            _ if is_call => (at, false),
            _ => return,
        };
        for end in (at + 1..at + REACH_AHEAD).take_while(|&end| r.kind(end - 1) != T::End) {
            let is_sure = is_header && (r.kind(end) == T::LeftBrace || r.starts_line(end));
            let cost = match (is_header, is_sure) {
                (true, true) => 15,
                (true, false) => 28,
                (false, _) if r.kind(end) == T::Semicolon => 2,
                (false, _) => continue,
            };
            let splices = vec![
                r.insert(open, &[T::LeftParen]),
                r.insert(end, &[T::RightParen]),
            ];
            self.add(cost, Cause::MissingParentheses, splices, is_sure);
            // Python's `if x > 0:`
            if is_header && r.kind(end) == T::Colon {
                let close = r.replace(end..end + 1, &[T::RightParen]);
                self.guess(
                    16,
                    Cause::MissingParentheses,
                    [r.insert(open, &[T::LeftParen]), close],
                );
            }
        }
    }

    fn else_with_condition(&mut self) {
        let r = self.recovery;
        let is_else = |&it: &usize| (r.kind(it), r.kind(it + 1)) == (T::Else, T::LeftParen);
        if let Some(keyword) = (self.failure.start()..self.failure.at).rfind(is_else) {
            self.sure(
                5,
                Cause::ElseWithCondition,
                [r.insert(keyword + 1, &[T::If])],
            );
        }
    }

    /// Java's `int[] v`.
    fn brackets_before_name(&mut self) {
        let r = self.recovery;
        // A parameter needs no name, so there the parser fails only after the brackets.
        let near = self.failure.at.saturating_sub(3)..=self.failure.at;
        let Some(at) = near.rev().find(|&it| r.kind(it) == T::LeftBracket) else {
            return;
        };
        let is_before_name =
            |&it: &usize| (r.kind(it), r.kind(it + 1)) == (T::RightBracket, T::Identifier);
        if let Some(close) = (at..at + 4).find(is_before_name) {
            let with = [close + 1]
                .into_iter()
                .chain(at..=close)
                .map(|it| r.token(it));
            let (range, with) = (at..close + 2, with.collect());
            self.guess(5, Cause::BracketsBeforeName, [Splice { range, with }]);
        }
    }

    /// `[a + b] * 2` as in mathematics, and `= [1, 2]` as in Python.
    fn wrong_brackets(&mut self) {
        let (r, at) = (self.recovery, self.failure.at);
        if !matches!(r.kind(at), T::LeftBracket | T::LeftBrace) {
            return;
        }
        let Some(close) = self
            .outermost(at)
            .find(|&it| matches!(r.kind(it), T::RightBracket | T::RightBrace))
        else {
            return;
        };
        let has_commas = (at..close).any(|it| r.kind(it) == T::Comma);
        let (opener, closer) = if has_commas {
            (T::LeftBrace, T::RightBrace)
        } else {
            (T::LeftParen, T::RightParen)
        };
        let splices = [
            r.replace(at..at + 1, &[opener]),
            r.replace(close..close + 1, &[closer]),
        ];
        let is_wanted = match self.failure.expected {
            Expected::Expression(_) => {
                r.kind_before(at).is_operator() || r.kind_before(at) == T::Return && !has_commas
            }
            Expected::Token(T::LeftParen, _) => true,
            _ => false,
        };
        // Otherwise, the name of an array may as well be missing before them.
        let is_factor = close > at + 2 && matches!(r.kind(close + 1), T::Star | T::Slash);
        if is_wanted {
            self.guess(
                if has_commas || is_factor { 19 } else { 25 },
                Cause::WrongBrackets,
                splices,
            );
        }
    }

    /// A line that ends with `.` or `,` for `;`, and `int a, double b;`. Also `int main {` and
    /// `scanf("%d". &n)`.
    fn wrong_terminator(&mut self) {
        let (r, at) = (self.recovery, self.failure.at);
        if matches!(r.kind_before(at), T::Dot | T::Comma) && r.kind(at).is_keyword() {
            let cost = if r.starts_line(at) { 13 } else { 19 };
            self.guess(cost, Cause::Wrong, [r.replace(at - 1..at, &[T::Semicolon])]);
        }
        if r.kind_before(at) == T::Dot && r.kind_before(at - 1) == T::StringLiteral {
            self.guess(13, Cause::Wrong, [r.replace(at - 1..at, &[T::Comma])]);
        }
        if (r.kind_before(at), r.kind(at)) == (T::Identifier, T::LeftBrace) {
            self.guess(
                26,
                Cause::Missing,
                [r.insert(at, &[T::LeftParen, T::RightParen])],
            );
        }
    }

    /// `for (i = 0, i < n, i++)`, where either comma or both may be wrong, and `{1; 2; 3}`.
    fn wrong_separators(&mut self) {
        let r = self.recovery;
        let Some(opener) = r.open_brackets(self.failure).pop() else {
            return;
        };
        let (wrong, meant) = match r.kind_before(opener) {
            T::For => ([T::Comma, T::Colon], T::Semicolon),
            _ => ([T::Semicolon, T::Colon], T::Comma),
        };
        let places = self
            .outermost(opener)
            .filter(|&it| wrong.contains(&r.kind(it)));
        let splices: Vec<_> = places.map(|it| r.replace(it..it + 1, &[meant])).collect();
        if meant == T::Semicolon {
            for splice in &splices {
                self.add(6, Cause::Wrong, vec![splice.clone()], splices.len() == 1);
            }
        }
        if splices.len() > 1 {
            self.add(12, Cause::Wrong, splices, meant == T::Semicolon);
        }
    }

    /// `{1 2 3}`
    fn missing_commas(&mut self) {
        let (r, at) = (self.recovery, self.failure.at);
        let follows_literal =
            |&it: &usize| r.kind_before(it).is_literal() && r.kind(it).is_literal();
        let gaps = (at..at + REACH_AHEAD).take_while(follows_literal);
        let splices: Vec<_> = gaps.map(|it| r.insert(it, &[T::Comma])).collect();
        if splices.len() > 1 {
            self.guess(23, Cause::Missing, splices);
        }
    }

    /// `int v(10);` and `int v = [10];`
    fn misplaced_size(&mut self) {
        let (r, at) = (self.recovery, self.failure.at);
        if (r.kind_before(at), r.kind(at), r.kind(at + 2))
            == (T::Equal, T::LeftBracket, T::RightBracket)
            && r.parser.starts_type(r.token(self.failure.start()))
        {
            self.guess(18, Cause::Extra, [r.replace(at - 1..at, &[])]);
        }
        let kinds = (r.kind_before(at), r.kind(at), r.kind(at + 1));
        if kinds == (T::LeftParen, T::IntegerLiteral, T::RightParen) {
            let splices = [
                r.replace(at - 1..at, &[T::LeftBracket]),
                r.replace(at + 1..at + 2, &[T::RightBracket]),
            ];
            self.guess(19, Cause::WrongBrackets, splices);
        }
    }

    /// `else if {`
    fn missing_condition(&mut self) {
        let (r, at) = (self.recovery, self.failure.at);
        if matches!(self.failure.expected, Expected::Token(T::LeftParen, _))
            && r.kind(at) == T::LeftBrace
        {
            self.guess(
                20,
                Cause::Missing,
                [r.insert(at, &[T::LeftParen, T::Error, T::RightParen])],
            );
        }
    }

    fn while_for_for(&mut self) {
        let r = self.recovery;
        let opener = r.open_brackets(self.failure).pop();
        if let Some(opener) = opener.filter(|&it| matches!(r.kind_before(it), T::While | T::If))
            && r.parser.syntax.has_token(T::For)
        {
            self.guess(
                5,
                Cause::WhileForFor,
                [r.replace(opener - 1..opener, &[T::For])],
            );
        }
    }

    fn case_list(&mut self) {
        let (r, at) = (self.recovery, self.failure.at);
        let commas = (at..at + REACH_AHEAD)
            .step_by(2)
            .take_while(|&it| r.kind(it) == T::Comma);
        let splices: Vec<_> = commas
            .map(|it| r.replace(it..it + 1, &[T::Colon, T::Case]))
            .collect();
        if matches!(self.failure.expected, Expected::Token(T::Colon, _)) && !splices.is_empty() {
            self.guess(15, Cause::CaseList, splices);
        }
    }

    /// The tokens after the bracket at `opener`, up to its partner, that are in no inner brackets.
    pub(super) fn outermost(&self, opener: usize) -> impl Iterator<Item = usize> {
        let first = (opener + 1).max(self.failure.at.saturating_sub(8 * REACH_BACK));
        let mut depth = 0;
        let depths = (first..self.failure.at + REACH_AHEAD).map_while(move |at| {
            let before = depth;
            match self.recovery.kind(at) {
                T::LeftParen | T::LeftBracket | T::LeftBrace => depth += 1,
                T::RightParen | T::RightBracket | T::RightBrace => depth -= 1,
                _ => {}
            }
            (before >= 0).then_some((at, before))
        });
        depths.filter(|&(_, depth)| depth == 0).map(|(at, _)| at)
    }

    /// Gives up on a condition or a list, but not on the block that follows it.
    pub(super) fn garbled_parentheses(&mut self) {
        let (r, at) = (self.recovery, self.failure.at);
        let open = r.open_brackets(self.failure);
        let Some(&opener) = open.iter().find(|&&it| r.kind(it) == T::LeftParen) else {
            return;
        };
        let on_line = (at..at + REACH_BACK).take_while(|&it| it == at || !r.starts_line(it));
        let before_brace =
            on_line.take_while(|&it| !matches!(r.kind(it), T::LeftBrace | T::RightBrace));
        if (opener..at).any(|it| matches!(r.kind(it), T::LeftBrace | T::RightBrace)) {
            return;
        }
        for close in before_brace.filter(|&it| r.kind(it) == T::RightParen) {
            for contents in [
                &[T::Error][..],
                &[T::Semicolon, T::Error, T::Semicolon],
                &[],
            ] {
                self.guess(
                    200,
                    Cause::Garbled,
                    [r.replace(opener + 1..close, contents)],
                );
            }
        }
    }
}
