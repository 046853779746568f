//! What to call an expression that is missing: a condition, an index, an argument.

use atomc_lexer::TokenKind as T;

use super::Recovery;
use crate::ast::BinaryOperator;
use crate::failure::Failure;

impl Recovery<'_> {
    pub(super) fn role_of_expression(&self, failure: &Failure) -> &'static str {
        let (at, start) = (failure.at, failure.start());
        let opener = self.open_brackets(failure).pop();
        let bracket = opener.map(|it| (self.kind_before(it), self.kind(it)));
        let is_declaration = self.parser.starts_type(self.token(start))
            && !(start..at).any(|it| matches!(self.kind(it), T::Equal | T::LeftBrace));
        let is_call = matches!(
            bracket,
            Some((
                T::Identifier | T::RightParen | T::RightBracket,
                T::LeftParen
            ))
        );
        match (self.kind_before(at), bracket) {
            (T::LeftBracket, _) if is_declaration => "size",
            (T::LeftBracket, _) => "index",
            (T::LeftParen | T::Comma, _) if is_call => "argument",
            (T::LeftParen, Some((T::If | T::While | T::StaticAssert, _))) => "condition",
            (T::LeftParen, Some((T::Switch, _))) => "value",
            (T::LeftParen, _) => "expression",
            (T::Semicolon, _) if (start..at - 1).any(|it| self.kind(it) == T::Semicolon) => {
                "expression"
            }
            (T::Semicolon, _) => "condition",
            (T::Colon, _) if is_declaration => "width",
            (T::Equal | T::Return | T::Case, _)
            | (T::LeftBrace | T::Comma, Some((_, T::LeftBrace))) => "value",
            (before, _) if BinaryOperator::of_assignment(before).is_some() => "value",
            _ => "operand",
        }
    }
}
