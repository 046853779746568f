//! The condition of an `#if`, made ready for the [`evaluator`].
//!
//! Its macros are expanded, except under `defined`, and its literals get their values.

use atomc_diagnostics::Span;

use super::expand::Input;
use super::{Preprocessor, evaluator};
use crate::TokenKind::*;
use crate::scan::Scanned;
use crate::{Symbol, errors};

impl Preprocessor<'_> {
    pub(super) fn condition(&mut self, directive: &str, span: Span, line: &[Scanned]) -> bool {
        let mut tokens = self.expand_list_with(line, Self::answer_question);
        let mut is_reported = tokens.iter().any(|it| it.is_reported_error());
        for token in tokens.iter_mut().filter(|token| token.kind().is_literal()) {
            token.token.kind = self.evaluate(token.token);
            is_reported |= token.kind() == Error;
        }
        if self.output.incomplete || is_reported {
            return false;
        }
        let end = line.last().map_or(span, |last| last.span()).after();
        evaluator::holds(&tokens, directive, end, self.interner, self.dialect).unwrap_or_else(
            |fault| {
                self.report(*fault);
                false
            },
        )
    }

    /// Replaces `defined NAME`, `defined(NAME)` and `__has_include(HEADER)` by 1 or 0.
    fn answer_question(&mut self, token: Scanned, input: &mut Input) -> Option<Scanned> {
        let (answer, wanted) = match token.spelling(self.interner) {
            b"defined" => (
                self.defined_operand(input),
                "the name of a macro after `defined`",
            ),
            word @ (b"__has_include" | b"__has_include_next") => {
                let is_next = word.ends_with(b"next");
                let answer = self.has_include_operand(input, is_next, token.span());
                (answer, "a header in parentheses")
            }
            _ => return Some(token),
        };
        let Some(answer) = answer else {
            self.report(errors::expected_in_condition(wanted, "if", token.span()));
            return Some(Scanned::new(Error, token.span(), Symbol::EMPTY));
        };
        let digit = self.interner.intern(if answer { "1" } else { "0" });
        Some(Scanned::new(IntegerLiteral, token.span(), digit))
    }

    fn defined_operand(&mut self, input: &mut Input) -> Option<bool> {
        let mut name = self.read(input);
        if name.kind() == LeftParen {
            name = self.read(input);
            (self.read(input).kind() == RightParen).then_some(())?;
        }
        (name.kind() == Identifier).then(|| self.is_defined(name.symbol()))
    }

    fn has_include_operand(
        &mut self,
        input: &mut Input,
        is_next: bool,
        span: Span,
    ) -> Option<bool> {
        (self.read(input).kind() == LeftParen).then_some(())?;
        let tokens = std::iter::repeat_with(|| self.read(input));
        let tokens: Vec<_> = tokens
            .take_while(|it| !matches!(it.kind(), RightParen | End))
            .collect();
        self.has_include(&tokens, is_next, span)
    }
}
