//! A mark that a macro's definition lacks is missed at every use, yet it is one mistake, and it is
//! repaired in the definition.

use atomc_diagnostics::{Diagnostic, Expansion, Span};
use atomc_lexer::TokenKind as T;

use super::Recovery;
use super::repair::Splice;
use crate::errors::repair as errors;
use crate::failure::{Expected, Failure};

impl Recovery<'_> {
    /// The error for an insertion of `text` that belongs in a macro of the user's.
    pub(super) fn missing_in_macro(
        &self,
        splice: &Splice,
        text: &str,
        failure: &Failure,
    ) -> Option<Diagnostic> {
        let (expansion, gap) = match (splice.with.as_slice(), &failure.expected) {
            ([only], &Expected::Closer(T::RightParen, opener)) if only.kind == T::RightParen => {
                let inside = self.gap_in_body(splice.range.start);
                let expansion = self.never_closing(opener)?;
                inside.unwrap_or((expansion, expansion.body.after()))
            }
            ([only], _) if matches!(only.kind, T::Semicolon | T::Comma | T::RightBracket) => {
                self.gap_in_body(splice.range.start)?
            }
            _ => return None,
        };
        let sources = self.parser.sources;
        let name = String::from_utf8_lossy(sources.text(expansion.name));
        let call = sources.resolve(expansion.call);
        (!sources.is_built_in(expansion.name))
            .then(|| errors::missing_in_macro(text, &name, gap, call))
    }

    /// The gap before the token at `at`, if the tokens on its two sides are neighbours in one
    /// definition. With a parameter between them, the argument may be at fault.
    fn gap_in_body(&self, at: usize) -> Option<(&Expansion, Span)> {
        let sources = self.parser.sources;
        let (before, after) = (self.token(at.checked_sub(1)?).span, self.token(at).span);
        let expansion = sources.expansion_at(after.start)?;
        if !std::ptr::eq(sources.expansion_at(before.end)?, expansion) || before.end > after.start {
            return None;
        }
        let [start, end] = [before.end, after.start].map(|it| expansion.in_definition(it));
        let between = sources.text(Span::new(start, end));
        (between
            .iter()
            .all(|&it| it.is_ascii_whitespace() || it == b'\\'))
        .then_some((expansion, Span::new(start, start)))
    }

    /// The macro that `opener` comes from, if it opens more parentheses than it closes.
    fn never_closing(&self, opener: Span) -> Option<&Expansion> {
        let expansion = self.parser.sources.expansion_at(opener.start)?;
        let body = self.parser.sources.text(expansion.body);
        let count = |mark: u8| body.iter().filter(|&&it| it == mark).count();
        (count(b'(') > count(b')')).then_some(expansion)
    }
}
