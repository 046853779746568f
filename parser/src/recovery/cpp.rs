//! C++ that has been given to a C compiler.

use atomc_lexer::TokenKind as T;

use super::Recovery;
use crate::errors;
use crate::failure::Failure;

impl Recovery<'_> {
    /// One piece of advice is enough for a whole file of C++.
    pub(super) fn cpp(&mut self, failure: &Failure) -> bool {
        let first = failure.start().max(failure.at.saturating_sub(4));
        let found = (first..=failure.at).find_map(|at| Some((at, self.cpp_at(at, failure)?)));
        let Some((at, construct)) = found else {
            return false;
        };
        let report = errors::cpp(construct, self.token(at).span);
        if !self.reports.iter().any(|other| other.code == report.code) {
            self.reports.push(report);
        }
        if construct == errors::Cpp::Reference {
            self.doubt(at..at + 1);
            self.splice_all(vec![self.replace(at..at + 1, &[])]);
        } else {
            self.discard(failure);
        }
        true
    }

    fn cpp_at(&self, at: usize, failure: &Failure) -> Option<errors::Cpp> {
        use errors::Cpp;
        let (token, next) = (self.token(at), self.token(at + 1));

        let follows_type = at > 0 && self.parser.starts_type(self.token(at - 1));
        Some(match (self.word(at), next.kind) {
            _ if token.kind == T::Amp && at == failure.at && follows_type => Cpp::Reference,
            _ if !self.is_unknown_name(at) => return None,
            ("using" | "namespace", T::Identifier) => Cpp::Namespace,
            ("class", T::Identifier) | ("public" | "private", T::Colon) => Cpp::Class,
            ("new" | "delete", _) if at + 1 == failure.at || next.kind == T::LeftBracket => {
                Cpp::New
            }
            ("template" | "vector", T::Less) => Cpp::Template,
            (_, T::Colon) if self.kind(at + 2) == T::Colon => Cpp::Namespace,
            _ => return None,
        })
    }
}
