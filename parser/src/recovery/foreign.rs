//! Tokens that are wrong wherever they stand: bad text, and C's operators and keywords in an
//! edition of AtomC.

use atomc_diagnostics::Diagnostic;
use atomc_lexer::{Token, TokenKind as T};

use super::repair::Splice;
use super::{MAX_MISTAKES, Recovery};
use crate::errors::edition;

impl Recovery<'_> {
    pub(super) fn doubt_bad_tokens(&mut self) {
        let is_edition = !self.parser.syntax.has_all_tokens;
        let mut doubted_until = 0;
        for at in 0..self.parser.tokens.len() {
            let kind = self.kind(at);
            let is_foreign = is_edition && kind.is_c_only_operator();
            if is_foreign && self.reports.len() < MAX_MISTAKES && !self.ends_case(at) {
                self.reports.push(self.foreign_operator(at));
            }
            if kind == T::Error {
                // `int 3n;` may be meant to declare `n`.
                let text = String::from_utf8_lossy(self.parser.sources.text(self.token(at).span));
                let name = self
                    .parser
                    .interner
                    .get(text.trim_start_matches(char::is_numeric));
                self.parser.ast.lost_names.extend(name);
            }
            if (is_foreign || kind == T::Error) && at >= doubted_until {
                doubted_until = self.clause_around(at..at + 1).end;
                self.doubt(at..at + 1);
            }
        }
    }

    /// Whether the token is the colon of a `case` or `default` in a `switch`, which is reported.
    fn ends_case(&self, at: usize) -> bool {
        let first = self.clause_around(at..at).start;
        self.kind(at) == T::Colon
            && matches!(self.word(first), "case" | "default")
            && (0..first).rev().any(|it| self.word(it) == "switch")
    }

    fn foreign_operator(&self, at: usize) -> Diagnostic {
        let token = self.token(at);
        let is_boundary = |kind| matches!(kind, T::Semicolon | T::LeftBrace | T::RightBrace);
        // Only a whole statement such as `i++;` or `i += 2;` can be rewritten for certain.
        let name_at = if self.kind_before(at) == T::Identifier {
            at - 1
        } else {
            at + 1
        };
        let (first, last) = (name_at.min(at), name_at.max(at));
        let is_step = matches!(token.kind, T::PlusPlus | T::MinusMinus);
        let end = if is_step { last + 1 } else { last + 2 };
        let is_whole = self.kind(name_at) == T::Identifier
            && is_boundary(self.kind_before(first))
            && (self.kind(end) == T::Semicolon || self.kind(end) == T::RightParen);
        let simple = is_whole.then(|| (self.word(name_at), self.span_of(&(first..last + 1))));
        edition::operator(token.kind, token.span, simple, self.parser.syntax.dialect)
    }

    /// The labels and the `break`s of a `switch` are no further mistakes.
    pub(super) fn report_foreign_keywords(&mut self, splices: &[Splice]) {
        for Splice { range, with } in splices {
            let (Token { kind, span, .. }, word) = (with[0], self.word(range.start));
            let mut earlier = self.parser.tokens[..range.start].iter().rev();
            let is_label = matches!(kind, T::Case | T::Default);
            if !(is_label && earlier.any(|it| it.kind == T::Switch)) {
                self.reports.push(edition::keyword(
                    kind,
                    word,
                    span,
                    self.parser.syntax.dialect,
                ));
            }
            if kind == T::Switch {
                for at in range.start..self.balanced_until.min(self.parser.tokens.len()) {
                    if self.word(at) == "break" && self.is_unknown_name(at) {
                        self.parser.tokens.to_mut()[at].kind = T::Error;
                    }
                }
            }
        }
    }
}

/// These are found first but matter least: in `for (…; i++)` the `for` is what the edition lacks.
pub(super) fn is_about_operator(report: &Diagnostic) -> bool {
    [
        &crate::errors::FOREIGN_OPERATOR,
        &atomc_lexer::SINGLE_LOGICAL_SIGN,
    ]
    .contains(&report.code)
}
