//! Calls written like declarations, and declarations written like calls.

use atomc_lexer::TokenKind as T;

use super::Candidates;
use crate::failure::Expected;
use crate::recovery::repair::{Cause, Splice};

impl Candidates<'_, '_> {
    pub(super) fn mistakes_in_calls(&mut self) {
        match self.failure.expected {
            Expected::Type => {
                self.type_before_call();
                self.untyped_parameters();
            }
            Expected::Expression(_) => {
                self.typed_arguments();
                self.cast_as_call();
            }
            _ => {}
        }
    }

    /// `void show(x);` among the statements of a function.
    fn type_before_call(&mut self) {
        let (r, start) = (self.recovery, self.failure.start());
        let is_call = (r.kind(start + 1), r.kind(start + 2)) == (T::Identifier, T::LeftParen);
        if is_call && !r.is_unknown_name(start + 1) && !self.failure.sound.is_empty() {
            self.guess(12, Cause::TypeInCall, [r.replace(start..start + 1, &[])]);
        }
    }

    /// `int add(a, b)`
    fn untyped_parameters(&mut self) {
        let r = self.recovery;
        let is_bare = |&it: &usize| {
            !r.parser.starts_type(r.token(it))
                && matches!(r.kind(it + 1), T::Comma | T::RightParen | T::LeftBracket)
        };
        let names = self.list_items().into_iter().filter(is_bare);
        let splices: Vec<_> = names.map(|it| r.insert(it, &[T::Int])).collect();
        if splices.len() > 1 {
            self.guess(19, Cause::Missing, splices);
        }
    }

    /// `sum(int v[], int n)` as a call.
    fn typed_arguments(&mut self) {
        let items = self.list_items().into_iter();
        let splices: Vec<_> = items.flat_map(|it| self.without_type(it)).collect();
        if !splices.is_empty() {
            self.guess(12, Cause::TypeInCall, splices);
        }
    }

    /// The edits that leave only the name of the parameter that begins at `first`.
    fn without_type(&self, first: usize) -> Vec<Splice> {
        let r = self.recovery;
        let is_of_type = |&it: &usize| {
            r.parser.starts_type(r.token(it))
                || it > first
                    && (r.kind(it) == T::Star
                        || r.kind(it - 1) == T::Struct && r.kind(it) != T::End)
        };
        let name = first + (first..).take_while(is_of_type).count();
        if name == first || r.kind(name) != T::Identifier {
            return Vec::new();
        }
        let mut splices = vec![r.replace(first..name, &[])];
        if (r.kind(name + 1), r.kind(name + 2)) == (T::LeftBracket, T::RightBracket) {
            splices.push(r.replace(name + 1..name + 3, &[]));
        }
        splices
    }

    fn cast_as_call(&mut self) {
        let (r, at) = (self.recovery, self.failure.at);
        if r.parser.starts_type(r.token(at)) && r.kind(at + 1) == T::LeftParen {
            let splices = [
                r.insert(at, &[T::LeftParen]),
                r.insert(at + 1, &[T::RightParen]),
            ];
            self.guess(10, Cause::CastAsCall, splices);
        }
    }

    /// Where each item begins, if the failure is in a list in parentheses after a name.
    fn list_items(&self) -> Vec<usize> {
        let r = self.recovery;
        let is_list =
            |&it: &usize| (r.kind_before(it), r.kind(it)) == (T::Identifier, T::LeftParen);
        let opener = r.open_brackets(self.failure).pop().filter(is_list);
        let inside = opener.into_iter().flat_map(|it| self.outermost(it));
        inside
            .filter(|&it| matches!(r.kind_before(it), T::LeftParen | T::Comma))
            .collect()
    }
}
