//! The changes that need the whole list of tokens. Each is skipped unless it has work to do.

use atomc_diagnostics::{FileId, Span};

use super::search::HeaderSet;
use super::{Preprocessor, Tokens, keywords};
use crate::{Literal, Symbol, Text, Token, TokenKind, errors};

#[derive(Default)]
pub(super) struct WorkLeft {
    pub has_adjacent_strings: bool,
    pub has_new_keywords: bool,
    /// The first bad text that was passed over, in the belief that another error explains it.
    pub excused: Option<Span>,
}

impl Preprocessor<'_> {
    pub fn finish(mut self, id: FileId) -> Tokens {
        let file = self.sources.file(id);
        let end = file.start + file.text.len() as u32;
        if self.interner.count() > Symbol::LIMIT {
            self.give_up(errors::too_many_names(Span::new(end, end)));
        }
        if let Some(span) = self.work_left.excused
            && !self.diagnostics.has_errors()
        {
            self.report(errors::stray(self.sources.text(span), self.dialect, span));
        }
        self.set_packing(0);
        if self.output.incomplete {
            self.output.list.clear();
        } else {
            self.drop_unused_declarations();
            self.declare_library_functions();
            if self.options.standard.accepts_old_forms() {
                self.declare_functions_without_headers();
            }
            self.correct_surplus_tokens();
            if self.dialect.lexicon().has_preprocessor {
                self.define_builtins();
            }
            if self.work_left.has_new_keywords {
                keywords::give_way_to_names(&mut self.output.list, self.interner);
            }
            if self.work_left.has_adjacent_strings && self.dialect.lexicon().has_preprocessor {
                self.join_strings();
            }
        }
        let end = Token::new(TokenKind::End, Span::new(end, end), Symbol::EMPTY);
        self.output.list.push(end);
        self.output.has_short_headers |= self.headers == HeaderSet::BuiltIn;
        self.output.standard = self.options.standard;
        self.output
    }

    /// `"a" "b"` is `"ab"`, joined after the escapes of each part are decoded (C11 5.1.1.2).
    fn join_strings(&mut self) {
        let list = std::mem::take(&mut self.output.list);
        let is_string = |token: &Token| token.kind == TokenKind::StringLiteral;
        for run in list.chunk_by(|left, right| is_string(left) && is_string(right)) {
            let token = if let [only] = run {
                *only
            } else {
                self.join(run)
            };
            self.output.list.push(token);
        }
    }

    fn join(&mut self, run: &[Token]) -> Token {
        let span = run[0].span.to(run[run.len() - 1].span);
        let spellings: Vec<_> =
            (run.iter().map(|it| self.interner.spelling(it.symbol()))).collect();
        let parts: Vec<_> = (run.iter().map(|it| self.interner.string(it.symbol()))).collect();
        let size: usize = spellings.iter().map(|spelling| spelling.len()).sum();
        self.expanded_tokens += size / 8;
        if self.expanded_tokens > super::MAX_EXPANDED_TOKENS {
            self.give_up(errors::expansion_too_large(span));
        } else if let Some(text) = Text::join(&parts) {
            let symbol = self.interner.intern_bytes(&spellings.join(&b' '));
            self.interner.set_literal(symbol, Literal::String(text));
            return Token::new(TokenKind::StringLiteral, span, symbol);
        } else {
            self.report(errors::mixed_string_prefixes(span));
        }
        Token::new(TokenKind::Error, span, Symbol::EMPTY)
    }
}
