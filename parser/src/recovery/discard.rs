//! The last resort, which textbooks call panic mode: drop the statement and go on with the next.

use atomc_lexer::TokenKind as T;

use super::Recovery;
use crate::failure::Failure;

impl Recovery<'_> {
    pub(super) fn discard(&mut self, failure: &Failure) {
        let end = self.end_of_statement(failure);
        self.discard_range(failure.start(), end);
    }

    /// Leaves `Error ;` in place of the tokens, which is valid wherever a statement, a field or
    /// an item is.
    fn discard_range(&mut self, start: usize, end: usize) {
        self.lose_names(start..end);
        let splice = self.replace(start..end, &[T::Error, T::Semicolon]);
        self.splice_all(vec![splice]);
        self.doubt(start..start + 1);
    }

    fn end_of_statement(&self, failure: &Failure) -> usize {
        let start = failure.start();
        let (mut braces, mut semicolons_in_for) = (0, 0);
        for at in start.. {
            let (kind, next) = (self.kind(at), self.kind(at + 1));
            let may_end = at >= failure.at && braces == 0;
            match kind {
                T::End => return at,
                T::For if braces == 0 => semicolons_in_for = 2,
                T::LeftBrace => (braces, semicolons_in_for) = (braces + 1, 0),
                T::RightBrace if braces == 0 => return at.max(start + 1),
                T::RightBrace => {
                    braces -= 1;
                    let goes_on = matches!(next, T::Else | T::Semicolon | T::Comma | T::RightParen)
                        || next == T::Identifier && !self.starts_line(at + 1);
                    if braces == 0 && at >= failure.at && !goes_on {
                        return at + 1;
                    }
                }
                T::Semicolon if semicolons_in_for > 0 => semicolons_in_for -= 1,
                T::Semicolon if may_end && next != T::Else => return at + 1,
                _ if may_end && at > failure.at && self.begins_afresh(at) => return at,
                _ => {}
            }
        }
        unreachable!("the tokens end with `End`")
    }

    /// Whether a line begins here with what looks like a new declaration or statement.
    fn begins_afresh(&self, at: usize) -> bool {
        let is_opening = self.parser.starts_type(self.token(at))
            || matches!(self.kind(at), T::If | T::While | T::Return);
        let is_continued = matches!(self.kind_before(at), T::Comma | T::LeftParen | T::Else);
        is_opening && !is_continued && self.starts_line(at)
    }
}
