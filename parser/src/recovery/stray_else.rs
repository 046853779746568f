//! An `else` that has lost its `if`.

use atomc_diagnostics::Span;
use atomc_lexer::TokenKind as T;

use super::Recovery;
use crate::errors::repair;
use crate::failure::Failure;

/// How many tokens back to look for the `if`.
const LONGEST_BRANCH: usize = 2000;

impl Recovery<'_> {
    /// An `else` loses its `if` to a stray `;`, or to a second statement without braces.
    pub(super) fn else_without_if(&mut self, failure: &Failure) -> bool {
        let at = failure.at;
        if self.kind(at) != T::Else || at != failure.start() || failure.sound.is_empty() {
            return false;
        }
        // An `else` in the middle of a line is as likely to be a stray word itself.
        if !self.starts_line(at)
            && self.kind_before(at) != T::RightBrace
            && self.starts_line(at + 1)
        {
            return false;
        }
        let keyword = self.token(at).span;
        let Some((header, body)) = self.if_before(at) else {
            self.reports.push(repair::else_without_if(keyword));
            self.doubt(at..at + 1);
            self.splice_all(vec![self.replace(at..at + 1, &[])]);
            return true;
        };
        let stray = [body, at - 1].into_iter().find(|&it| {
            self.kind(it) == T::Semicolon && (it == body || self.ends_statement(it - 1))
        });
        let report = match stray {
            Some(it) => repair::semicolon_ends_if(self.token(it).span, keyword, it == body),
            None => repair::branch_needs_braces(header, keyword, self.token(at - 1).span),
        };
        self.reports.push(report);
        let braces = vec![
            self.insert(body, &[T::LeftBrace]),
            self.insert(at, &[T::RightBrace]),
        ];
        self.doubt(body..body);
        self.splice_all(braces);
        true
    }

    fn ends_statement(&self, at: usize) -> bool {
        matches!(self.kind(at), T::Semicolon | T::RightBrace)
    }

    /// The header of the last `if` of this block if it has no `else`, and where its body starts.
    fn if_before(&self, at: usize) -> Option<(Span, usize)> {
        let mut depth = 0;
        for index in (at.saturating_sub(LONGEST_BRANCH)..at).rev() {
            match self.kind(index) {
                T::RightBrace => depth += 1,
                T::LeftBrace | T::Else if depth == 0 => return None,
                T::LeftBrace => depth -= 1,
                T::If if depth == 0 => {
                    let body = self.after_parentheses(index + 1)?;
                    let is_partner = self.indentation(index) == self.indentation(at);
                    return is_partner.then(|| (self.span_of(&(index..body)), body));
                }
                _ => {}
            }
        }
        None
    }
}
