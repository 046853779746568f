//! `#pragma` and `_Pragma` (C11 6.10.6 and 6.10.9).
//!
//! A pragma is an order to one particular compiler, and C says to ignore any that is unknown.

use atomc_diagnostics::Span;

use super::Preprocessor;
use super::expand::Input;
use crate::scan::{Scanned, Scanner};
use crate::{Token, TokenKind, errors};

const PACK_FORMS: &str =
    "`(push)`, `(pop)`, `()`, or one of 1, 2, 4, 8 and 16 in `(…)` or `(push, …)`";

/// What `#pragma pack` has said.
#[derive(Default)]
pub(super) struct Packing {
    /// The greatest alignment of a field, or 0 for no limit.
    limit: u8,
    /// The index in the output from which it holds.
    since: usize,
    saved: Vec<u8>,
}

impl Preprocessor<'_> {
    pub(super) fn pragma(&mut self, text: &[u8], span: Span) {
        let tokens = self.line(&mut Scanner::plain(text, 0, self.dialect));
        let word = |at: usize| tokens.get(at).map_or(String::new(), |it| self.text_of(*it));
        match (word(0).as_str(), word(1).as_str()) {
            ("once", _) => self.include_only_once(span),
            ("pack", _) => {
                let words: Vec<String> = (1..tokens.len()).map(word).collect();
                if self.pack(&words).is_none() {
                    self.report(errors::expected_in_directive(
                        PACK_FORMS,
                        "pragma pack",
                        span,
                    ));
                }
            }
            (order @ ("push_macro" | "pop_macro"), _) => {
                match self.pragma_string(&tokens, "the name of a macro in quotes", span) {
                    Some(name) if order == "push_macro" => self.push_macro(&name),
                    Some(name) => self.pop_macro(&name),
                    None => {}
                }
            }
            ("GCC", severity @ ("error" | "warning")) => {
                if let Some(text) = self.pragma_string(&tokens, "a message in quotes", span) {
                    let directive = format!("pragma GCC {severity}");
                    self.report(errors::user_message(&directive, &text, span));
                }
            }
            _ => {}
        }
    }

    fn pack(&mut self, words: &[String]) -> Option<()> {
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let packing = &mut self.packing;
        let limit = match words[..] {
            ["(", ")"] => 0,
            ["(", "pop", ")"] => packing.saved.pop().unwrap_or(0),
            ["(", "push", ")"] => {
                packing.saved.push(packing.limit);
                packing.limit
            }
            ["(", "push", ",", bytes, ")"] => {
                packing.saved.push(packing.limit);
                bytes.parse().ok()?
            }
            ["(", bytes, ")"] => bytes.parse().ok()?,
            _ => return None,
        };
        matches!(limit, 0 | 1 | 2 | 4 | 8 | 16).then(|| self.set_packing(limit))
    }

    /// A struct gets the limit that holds at its closing brace.
    pub(super) fn set_packing(&mut self, limit: u8) {
        let (output, packing) = (&mut self.output, &mut self.packing);
        if packing.limit != 0 {
            let braces = output
                .list
                .iter()
                .skip(packing.since)
                .filter(|it| it.kind == TokenKind::RightBrace);
            output
                .packing
                .extend(braces.map(|it| (it.span.end, packing.limit)));
        }
        (packing.limit, packing.since) = (limit, output.list.len());
    }

    /// What the third token says, which must be a string. `wanted` describes it.
    fn pragma_string(&mut self, tokens: &[Scanned], wanted: &str, span: Span) -> Option<Vec<u8>> {
        let Some(string) = tokens
            .get(2)
            .filter(|it| it.kind() == TokenKind::StringLiteral)
        else {
            self.report(errors::expected_in_directive(wanted, "pragma", span));
            return None;
        };
        let kind = self.evaluate(Token::new(string.kind(), span, string.symbol()));
        (kind == string.kind()).then(|| self.interner.string(string.symbol()).bytes.to_vec())
    }

    /// `_Pragma("words")` is `#pragma words` in a form that a macro can produce.
    pub(super) fn pragma_operator(&mut self, name: Scanned, input: &mut Input) -> Option<Scanned> {
        let mut operand = Vec::new();
        let mut depth = 0;
        while let next = self.read(input)
            && next.kind() != TokenKind::End
        {
            depth += next.nesting();
            operand.push(next);
            if depth <= 0 {
                break;
            }
        }
        match self.expand_list(&operand)[..] {
            [_, text, _] if text.kind() == TokenKind::StringLiteral && depth == 0 => {
                self.pragma(&unquoted(text.spelling(self.interner)), name.span());
            }
            _ => self.give_up(errors::bad_pragma_operator(name.span())),
        }
        None
    }

    /// `#pragma push_macro("NAME")` saves the definition, or the lack of one.
    fn push_macro(&mut self, name: &[u8]) {
        let symbol = self.interner.intern_bytes(name);
        let current = self.macro_named(symbol).cloned();
        self.pushed_macros.entry(symbol).or_default().push(current);
    }

    /// With nothing saved, the definition stays as it is.
    fn pop_macro(&mut self, name: &[u8]) {
        let symbol = self.interner.intern_bytes(name);
        if let Some(saved) = self.pushed_macros.get_mut(&symbol).and_then(Vec::pop) {
            *self.macro_slot(symbol) = saved;
        }
    }
}

/// A string less its prefix, its quotes, and the backslash of each `\"` and `\\`.
fn unquoted(string: &[u8]) -> Vec<u8> {
    let inside = string[..string.len() - 1].iter().copied();
    let mut bytes = inside.skip_while(|&byte| byte != b'"').skip(1).peekable();
    let mut text = Vec::new();
    while let Some(byte) = bytes.next() {
        let escaped = bytes.next_if(|next| byte == b'\\' && matches!(next, b'"' | b'\\'));
        text.push(escaped.unwrap_or(byte));
    }
    text
}
