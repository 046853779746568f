//! The changes that need the whole list of tokens. Each is skipped unless it has work to do.

use atomc_diagnostics::{FileId, Span};

use super::search::HeaderSet;
use super::{Preprocessor, Tokens};
use crate::{Literal, Symbol, Text, Token, TokenKind, errors};

/// Keywords that C17 lacks. A program that declares one of them keeps it as a name.
pub(crate) const YIELDING_KEYWORDS: [&str; 6] =
    ["bool", "true", "false", "nullptr", "asm", "typeof"];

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
                self.yield_keywords();
            }
            if self.work_left.has_adjacent_strings && self.dialect.lexicon().has_preprocessor {
                self.join_strings();
            }
        }
        let end = Token::new(TokenKind::End, Span::new(end, end), Symbol::EMPTY);
        self.output.list.push(end);
        self.output.has_short_headers = self.headers == HeaderSet::BuiltIn;
        self.output.standard = self.options.standard;
        self.output
    }

    /// Lets `typedef enum { false, true } bool;` mean what it always did.
    fn yield_keywords(&mut self) {
        let list = &mut self.output.list;
        for word in YIELDING_KEYWORDS {
            let symbol = self.interner.intern(word);
            if (1..list.len()).any(|at| list[at].symbol() == symbol && is_declared_at(list, at)) {
                let uses = list.iter_mut().filter(|token| token.symbol() == symbol);
                uses.for_each(|token| token.kind = TokenKind::Identifier);
            }
        }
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

/// Whether the keyword at `at` stands where only a newly declared name can.
fn is_declared_at(list: &[Token], at: usize) -> bool {
    use TokenKind::*;
    let (previous, next) = (
        list[at - 1].kind,
        list.get(at + 1).map_or(End, |it| it.kind),
    );
    let follows_type = matches!(
        previous,
        Char | Short
            | Int
            | Long
            | Signed
            | Unsigned
            | Float
            | Double
            | Void
            | Bool
            | Enum
            | Struct
            | Union
    );
    follows_type
        || match list[at].kind {
            Bool => {
                next == Semicolon && matches!(previous, RightBrace | Identifier) || next == Equal
            }
            Asm | Typeof => !matches!(next, LeftParen | Volatile | Inline | Goto),
            _ => next == Equal || is_enumerator(list, at),
        }
}

fn is_enumerator(list: &[Token], at: usize) -> bool {
    use TokenKind::*;
    // An enum that defines truth is short; looking further back would cost quadratic time.
    let mut before = list[..at].iter().rev().take(32).map(|token| token.kind);
    matches!(list[at - 1].kind, LeftBrace | Comma)
        && before.find(|kind| matches!(kind, LeftBrace | RightBrace)) == Some(LeftBrace)
        && before.find(|&kind| kind != Identifier && kind != Bool) == Some(Enum)
}
