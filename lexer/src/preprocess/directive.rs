//! The lines that start with `#` (C11 6.10).

use atomc_diagnostics::{Span, suggest};

use super::Preprocessor;
use super::conditional::{Conditional, Guard};
use super::expand::Input;
use crate::scan::{Scanned, Scanner};
use crate::{TokenKind, errors};

const NAMES: [&str; 16] = [
    "include",
    "define",
    "undef",
    "if",
    "ifdef",
    "ifndef",
    "elif",
    "elifdef",
    "elifndef",
    "else",
    "endif",
    "error",
    "warning",
    "pragma",
    "line",
    "include_next",
];

/// What the directives of one file have set up.
#[derive(Default)]
pub(super) struct FileState {
    pub conditionals: Vec<Conditional>,
    /// What `#line` adds to `__LINE__`, and the string that it gives `__FILE__`.
    pub line_shift: i64,
    pub presumed_name: Option<String>,
    pub is_among_arguments: bool,
    pub guard: Guard,
    pub is_system: bool,
    /// The first folder of the search that `#include_next` tries.
    pub next_folder: usize,
}

impl Preprocessor<'_> {
    pub(super) fn is_directive(&self, token: Scanned) -> bool {
        token.kind() == TokenKind::Hash && token.starts_line
    }

    pub(super) fn directive(&mut self, hash: Scanned, scanner: &mut Scanner) {
        scanner.in_directive = true;
        let word = scanner.next(self.interner);
        self.obey(word, hash.span().to(word.span()), scanner);
    }

    pub(super) fn directive_among_arguments(&mut self, hash: Scanned, scanner: &mut Scanner) {
        self.file.is_among_arguments = true;
        self.directive(hash, scanner);
        self.file.is_among_arguments = false;
    }

    /// Takes `include <stdio.h>` and `define N 7` for the directives that they were meant as.
    pub(super) fn directive_without_hash(
        &mut self,
        word: Scanned,
        input: &mut Input,
    ) -> Option<Scanned> {
        let is_written_here = word.starts_line && !self.sources.is_from_macro(word.span());
        let Some(scanner) = input.scanner.as_mut().filter(|_| is_written_here) else {
            return Some(word);
        };
        let name = self.text_of(word);
        if !looks_like_directive(&name, scanner.rest_of_line().trim_ascii()) {
            return Some(word);
        }
        self.report(errors::missing_hash(&name, word.span()));
        scanner.in_directive = true;
        self.obey(word, word.span(), scanner);
        None
    }

    /// `span` covers the `#` and the directive's name.
    fn obey(&mut self, word: Scanned, span: Span, scanner: &mut Scanner) {
        let name = self.directive_name(word, span);
        if self.file.conditionals.is_empty() && name != "ifndef" {
            self.file.guard = Guard::Absent;
        }
        match name {
            _ if !self.dialect.lexicon().has_preprocessor && name != "define" => {}
            "include" | "include_next" => self.include(span, name == "include_next", scanner),
            "define" | "undef" => self.define_or_undefine(name, span, scanner),
            "if" | "ifdef" | "ifndef" => self.open_conditional(name, span, scanner),
            "elif" | "elifdef" | "elifndef" | "else" | "endif" => {
                self.continue_conditional(name, span, scanner);
            }
            "error" | "warning" => {
                let message = scanner.rest_of_line().trim_ascii();
                self.report(errors::user_message(name, message, span));
                if name == "error" {
                    self.consider_answering_as_gcc(span);
                }
            }
            "pragma" => self.pragma(scanner.rest_of_line(), span),
            "line" => self.line_directive(word, span, scanner),
            _ => {}
        }
        scanner.skip_line();
        self.skip_excluded_text(scanner);
    }

    /// The directive that `word` names, or was meant to; empty if there is none.
    fn directive_name(&mut self, word: Scanned, span: Span) -> &'static str {
        let name = self.known_directive(word);
        if !self.dialect.lexicon().has_preprocessor {
            self.report(errors::directive_in_edition(self.dialect, name, span));
            return name;
        }
        match word.kind() {
            _ if !name.is_empty() => name,
            TokenKind::End => "",
            // What other preprocessors print: `# 12 "file.c"`.
            TokenKind::IntegerLiteral => "line",
            _ => {
                let typed = self.text_of(word);
                let meant = match typed.as_str() {
                    "import" | "using" => Some("include"),
                    "elseif" | "elsif" => Some("elif"),
                    _ => suggest::nearest(&typed, NAMES),
                };
                self.report(errors::unknown_directive(&typed, meant, word.span()));
                meant.unwrap_or_default()
            }
        }
    }

    pub(super) fn known_directive(&self, word: Scanned) -> &'static str {
        let spelling = word.spelling(self.interner);
        (NAMES.into_iter().find(|name| name.as_bytes() == spelling)).unwrap_or_default()
    }

    fn define_or_undefine(&mut self, directive: &str, span: Span, scanner: &mut Scanner) {
        let line = self.line(scanner);
        let Some(name) = self.macro_name(directive, span, &line) else {
            return;
        };
        if directive == "define" {
            let line = self.without_type(&line);
            return self.define(line[0], &line[1..]);
        }
        self.set_macro(name.symbol(), None);
        self.refuse_extra(directive, &line[1..]);
    }

    /// The name with which `line` must start.
    pub(super) fn macro_name(
        &mut self,
        directive: &str,
        span: Span,
        line: &[Scanned],
    ) -> Option<Scanned> {
        let first = line.first().copied();
        let name = first.filter(|it| {
            it.kind() == TokenKind::Identifier && it.spelling(self.interner) != b"defined"
        });
        if name.is_none() {
            let span = first.map_or(span.after(), Scanned::span);
            self.report(errors::expected_in_directive(
                "the name of a macro",
                directive,
                span,
            ));
        }
        name
    }

    /// Only `__LINE__` and `__FILE__` follow it; errors always name the real place.
    fn line_directive(&mut self, word: Scanned, span: Span, scanner: &mut Scanner) {
        let mut line = self.line(scanner);
        if word.kind() == TokenKind::IntegerLiteral {
            line.insert(0, word);
        }
        let line = self.expand_list(&line);
        let Some(number) = line
            .first()
            .and_then(|it| self.text_of(*it).parse::<u32>().ok())
        else {
            return self.report(errors::expected_in_directive("a line number", "line", span));
        };
        self.file.line_shift =
            i64::from(number) - i64::from(self.sources.line(scanner.advance(0))) - 1;
        match line.get(1) {
            Some(&name) if name.kind() == TokenKind::StringLiteral => {
                self.file.presumed_name = Some(self.text_of(name));
            }
            Some(other) => self.report(errors::expected_in_directive(
                "a file name in quotes",
                "line",
                other.span(),
            )),
            None => {}
        }
    }

    /// The remaining tokens of the directive.
    pub(super) fn line(&mut self, scanner: &mut Scanner) -> Vec<Scanned> {
        let mut tokens = Vec::with_capacity(16);
        while let token = scanner.next(self.interner)
            && token.kind() != TokenKind::End
        {
            tokens.push(token);
        }
        tokens
    }

    pub(super) fn refuse_extra(&mut self, directive: &str, extra: &[Scanned]) {
        if let (Some(first), Some(last)) = (extra.first(), extra.last()) {
            let span = first.span().to(last.span());
            let is_semicolon = extra.len() == 1 && first.kind() == TokenKind::Semicolon;
            self.report(errors::extra_after_directive(
                directive,
                self.dialect,
                is_semicolon,
                span,
            ));
        }
    }
}

/// Whether the `line` after the word `include` or `define` can hardly be anything else.
fn looks_like_directive(word: &str, line: &[u8]) -> bool {
    if word == "include" {
        return line.ends_with(b".h>") || line.starts_with(b"\"") && line.ends_with(b".h\"");
    }
    let words = line.split(u8::is_ascii_whitespace);
    let words: Vec<&[u8]> = words.filter(|it| !it.is_empty()).take(3).collect();
    matches!(words[..], [name, [b'0'..=b'9', ..]]
        if name[0].is_ascii_alphabetic() && name[name.len() - 1].is_ascii_alphanumeric())
}
