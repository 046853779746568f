//! Builds the replacement for one use of a macro (C11 6.10.3.1 to 6.10.3.3).
//!
//! A parameter gives way to its argument, with the argument's own macros expanded first.
//! Next to `#`, which makes a string, or `##`, which glues two tokens, it is taken as written.

use atomc_diagnostics::Span;

use super::Preprocessor;
use super::define::{Macro, Piece};
use crate::scan::{Scanned, Scanner};
use crate::{Dialect, Symbol, TokenKind, errors};

/// Stands for an empty argument, until any gluing is done and its space has been passed on.
pub(super) const PLACEMARKER: TokenKind = TokenKind::End;

impl Preprocessor<'_> {
    /// The result may still hold placemarkers.
    pub(super) fn substitute(
        &mut self,
        definition: &Macro,
        arguments: &[Vec<Scanned>],
        call: Span,
    ) -> Vec<Scanned> {
        let Some(start) = (self.sources).add_expansion(definition.name, definition.body_span, call)
        else {
            self.give_up(errors::expansion_too_large(call));
            return Vec::new();
        };
        let moved = |offset: u32| start + (offset - definition.body_span.start);
        let mut expanded = vec![None; arguments.len()];
        let without_rest = definition.body_without_rest.as_ref().filter(|_| {
            let rest = self.expanded_argument(&mut expanded, arguments, arguments.len() - 1);
            rest.iter().all(|it| it.kind() == PLACEMARKER)
        });
        let body = without_rest.unwrap_or(&definition.body);
        let mut result: Vec<Scanned> =
            Vec::with_capacity(body.len() + arguments.iter().map(Vec::len).sum::<usize>());
        for (index, piece) in body.iter().enumerate() {
            let (first, mut token) = (result.len(), piece.token);
            token.token.span = Span::new(moved(token.span().start), moved(token.span().end));
            let is_glued = piece.is_glued || body.get(index + 1).is_some_and(|next| next.is_glued);
            match piece.parameter {
                None => result.push(token),
                Some(at) if piece.is_quoted => {
                    result.push(self.stringify(&arguments[at], token.span()))
                }
                Some(at) if is_glued => result.extend(&arguments[at]),
                Some(at) => result.extend(self.expanded_argument(&mut expanded, arguments, at)),
            }
            if result.len() == first {
                result.push(Scanned::new(PLACEMARKER, token.span(), Symbol::EMPTY));
            }
            if !self.charge_tokens(result.len() - first, call) {
                return Vec::new();
            }
            // The space between a macro's name and its body is no part of the body.
            let is_spaced = token.after_space && index > 0;
            result[first].after_space =
                is_spaced || piece.parameter.is_some() && result[first].after_space;
            if piece.is_glued {
                self.glue_at(&mut result, first, definition, piece, token.span());
            }
        }

        result
    }

    /// Each argument is expanded at most once, and only if it is needed so.
    fn expanded_argument<'cache>(
        &mut self,
        cache: &'cache mut [Option<Vec<Scanned>>],
        arguments: &'cache [Vec<Scanned>],
        at: usize,
    ) -> &'cache [Scanned] {
        let is_plain = |token: &Scanned| self.macro_named(token.symbol()).is_none();
        if cache[at].is_none() && arguments[at].iter().all(is_plain) {
            return &arguments[at];
        }
        cache[at].get_or_insert_with(|| self.expand_argument(&arguments[at]))
    }

    /// Glues the token at `right` to the one before it.
    fn glue_at(
        &mut self,
        result: &mut Vec<Scanned>,
        right: usize,
        definition: &Macro,
        piece: &Piece,
        span: Span,
    ) {
        let is_rest = definition.is_variadic && piece.parameter == Some(definition.arity() - 1);
        if is_rest && result[right - 1].kind() == TokenKind::Comma {
            // As in gcc, `, ## __VA_ARGS__` drops the comma when nothing follows it.
            if result[right].kind() == PLACEMARKER {
                result.pop();
                (result[right - 1].token.kind, result[right - 1].after_space) =
                    (PLACEMARKER, false);
            }
            return;
        }
        let (left, right_token) = (result[right - 1], result.remove(right));
        result[right - 1] = match (left.kind(), right_token.kind()) {
            (_, PLACEMARKER) => left,
            (PLACEMARKER, _) => right_token,
            _ => self.glue(left, right_token, span),
        };
        result[right - 1].after_space = left.after_space;
    }

    fn glue(&mut self, left: Scanned, right: Scanned, span: Span) -> Scanned {
        let text = [left.spelling(self.interner), right.spelling(self.interner)].concat();
        self.charge_tokens(text.len() / 8, span);
        let glued = Scanner::plain(&text, 0, Dialect::Iso).next(self.interner);
        let is_whole = glued.span() == Span::new(0, text.len() as u32);
        if is_whole && glued.kind() != TokenKind::Error {
            return Scanned::new(glued.kind(), span, glued.symbol());
        }
        self.report(errors::bad_paste(
            &self.text_of(left),
            &self.text_of(right),
            span,
        ));
        Scanned::new(TokenKind::Error, span, Symbol::EMPTY)
    }

    fn stringify(&mut self, argument: &[Scanned], span: Span) -> Scanned {
        let mut text = vec![b'"'];
        for token in argument {
            if token.after_space && text.len() > 1 {
                text.push(b' ');
            }
            let spelling = token.spelling(self.interner);
            for &byte in spelling {
                if token.kind().is_literal() && matches!(byte, b'"' | b'\\') {
                    text.push(b'\\');
                }
                text.push(byte);
            }
            if !self.charge_tokens(1 + spelling.len() / 8, span) {
                break;
            }
        }
        // A final stray backslash would escape the closing quote.
        if text.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1 {
            text.push(b'\\');
        }
        text.push(b'"');
        Scanned::new(
            TokenKind::StringLiteral,
            span,
            self.interner.intern_bytes(&text),
        )
    }
}

/// The space before an empty argument passes to the token after it. `has_space` says whether one
/// comes before all the tokens; returns whether one is left over after them.
pub(super) fn drop_placemarkers(tokens: &mut Vec<Scanned>, mut has_space: bool) -> bool {
    tokens.retain_mut(|token| {
        token.after_space |= has_space;
        has_space = token.after_space && token.kind() == PLACEMARKER;
        token.kind() != PLACEMARKER
    });
    has_space
}
