//! The text as it was typed, for an editor.
//!
//! Preprocessed tokens cannot answer questions about the cursor. They have lost the comments, the
//! `#` lines, the parts that `#if` skips and the names of macros.

use atomc_diagnostics::{SourceFile, Span};
use logos::Logos;

use super::{Cut, Joined, Lexeme, Scanner};
use crate::{Dialect, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordKind {
    /// A keyword too.
    Name,
    Number,
    Quoted,
    Comment,
    /// An operator, or a stray character.
    Sign,
}

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub kind: WordKind,
    pub text: &'a [u8],
    pub span: Span,
    /// Whether it is part of a `#` line.
    pub is_directive: bool,
}

/// All the tokens and comments of a file. Mistakes are not reported.
pub fn words(file: &SourceFile, dialect: Dialect) -> Vec<Word<'_>> {
    let joined = Joined::new(&file.text, dialect);
    let mut scanner = Scanner::new(&joined, file.start, dialect);
    scanner.is_skipping = true;
    let mut words = Vec::new();
    while let Some((kind, span)) = scanner.next_word() {
        let text = &file.text[(span.start - file.start) as usize..(span.end - file.start) as usize];
        scanner.in_directive |= text == b"#";
        words.push(Word {
            kind,
            text,
            span,
            is_directive: scanner.in_directive,
        });
    }
    words
}

impl Scanner<'_> {
    fn next_word(&mut self) -> Option<(WordKind, Span)> {
        loop {
            let mut automaton = Lexeme::lexer(&self.text[self.position..]);
            let lexeme = automaton.next()?.ok();
            let start = self.position + automaton.span().start;
            self.position += automaton.span().end;
            if lexeme == Some(Lexeme::Newline) {
                self.in_directive = false;
                continue;
            }
            let kind = match (lexeme, self.finish_lexeme(lexeme, start)) {
                (Some(Lexeme::LineComment | Lexeme::BlockComment), _) => WordKind::Comment,
                (_, None) => continue,
                (_, Some(Cut::Spelt(TokenKind::Identifier) | Cut::EscapedName)) => WordKind::Name,
                (Some(Lexeme::Number), _) => WordKind::Number,
                (Some(Lexeme::OpenString | Lexeme::OpenCharacter), Some(cut)) => {
                    // A literal that is still being typed ends with its line.
                    if let Cut::Bare(TokenKind::Error) = cut {
                        self.position = self.line_end(start);
                    }
                    WordKind::Quoted
                }
                _ => WordKind::Sign,
            };
            return Some((kind, self.span(start, self.position)));
        }
    }
}

impl Word<'_> {
    pub fn is(&self, text: &str) -> bool {
        self.text == text.as_bytes()
    }

    /// Whether it is outside comments and `#` lines.
    pub fn is_code(&self) -> bool {
        self.kind != WordKind::Comment && !self.is_directive
    }

    /// Whether the next name is that of a field.
    pub fn is_selector(&self) -> bool {
        self.is(".") || self.is("->")
    }

    /// Whether the next name is that of a struct, union or enum.
    pub fn introduces_tag(&self) -> bool {
        self.is("struct") || self.is("union") || self.is("enum")
    }
}
