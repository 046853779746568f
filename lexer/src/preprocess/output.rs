//! The rarer cases of passing a token on: a literal that is new, and text that is no token.

use atomc_diagnostics::{Diagnostic, Span};

use super::Preprocessor;
use crate::literal::Reader;
use crate::scan::Scanned;
use crate::{Symbol, Token, TokenKind, errors};

impl Preprocessor<'_> {
    /// Records the value of a literal and returns its kind, or reports it and returns `Error`.
    #[inline(never)]
    pub(super) fn evaluate(&mut self, token: Token) -> TokenKind {
        let mut reader = Reader {
            spelling: self.interner.spelling(token.symbol()),
            span: token.span,
            dialect: self.dialect,
            has_c23: self.dialect.has_c23(self.options.standard),
            warnings: Vec::new(),
        };
        match (reader.read(token.kind), reader.warnings) {
            (Ok(literal), warnings) => {
                warnings.into_iter().for_each(|it| self.report(it));
                let kind = literal.kind();
                self.interner.set_literal(token.symbol(), literal);
                kind
            }
            (Err(error), _) => {
                self.report_unless_bad_name(token, *error);
                TokenKind::Error
            }
        }
    }

    /// A variable called `2nd` is one mistake, at its declaration, however often it is used.
    fn report_unless_bad_name(&mut self, token: Token, error: Diagnostic) {
        use TokenKind::{Char, Double, Float, Int, Long, Void};
        if self.bad_names.contains(&token.symbol()) {
            return;
        }
        let spelling = self.interner.spelling(token.symbol());
        let is_word = spelling.iter().any(|byte| byte.is_ascii_alphabetic())
            && matches!(token.kind, TokenKind::IntegerLiteral | TokenKind::Error);
        let previous = self.output.list.last().map(|it| it.kind);
        if !(is_word && matches!(previous, Some(Char | Double | Float | Int | Long | Void))) {
            return self.report(error);
        }
        self.bad_names.insert(token.symbol());
        self.report(match token.kind {
            TokenKind::IntegerLiteral => errors::name_starts_with_digit(spelling, token.span),
            _ => error,
        });
    }

    #[cold]
    pub(super) fn stray(&mut self, scanned: Scanned) -> Token {
        let (spelling, mut span) = (scanned.spelling(self.interner), scanned.span());
        let previous = self.output.list.last();
        let follows_error = previous.is_some_and(|it| it.kind == TokenKind::Error);
        if spelling.is_empty() && self.sources.text(span) == b"\"" {
            span = self.take_back_unopened_string(span);
        } else if follows_error && !scanned.after_space {
            // A run of stray characters is one mistake.
            span = self.output.list.pop().map_or(span, |it| it.span.to(span));
        } else if !spelling.is_empty() {
            let pair = Span::new(span.start, span.end + 1);
            let error = match *self.sources.text(pair) {
                [b'\\', letter @ (b'n' | b't' | b'r' | b'0')] => errors::bare_escape(letter, pair),
                _ => errors::stray(spelling, self.dialect, span),
            };
            self.report_unless_bad_name(scanned.token, error);
        } else {
            self.work_left.excused.get_or_insert(span);
        }
        Token::new(TokenKind::Error, span, Symbol::EMPTY)
    }

    /// The words before the lone quote of `puts(Hello there");` were meant as its text.
    fn take_back_unopened_string(&mut self, quote: Span) -> Span {
        let (list, line) = (&mut self.output.list, self.sources.line(quote));
        let on_line = list
            .iter()
            .rev()
            .take_while(|it| self.sources.line(it.span) == line);
        let first = list.len() - on_line.count();
        let opens = |it: &Token| matches!(it.kind, TokenKind::LeftParen | TokenKind::Equal);
        let Some(opener) = list[first..].iter().position(opens) else {
            return quote;
        };
        let start = list.drain(first + opener + 1..).next();
        start.map_or(quote, |start| start.span.to(quote))
    }
}
