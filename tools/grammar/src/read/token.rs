//! The tokens of a grammar file.

use atomc_diagnostics::Span;

use crate::bnf::Affix;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// In single quotes. The token's text has neither quotes nor escapes.
    Character,
    /// In double quotes.
    String,
    Number,
    /// `::=`, `->` or `→`.
    Arrow,
    Colon,
    Bar,
    Semicolon,
    Open,
    Close,
    /// `?`, `*` or `+`.
    Repeat,
    /// `ε` or `%empty`.
    Empty,
    Braces,
    /// A word after `%`.
    Directive,
    /// `%%`.
    Separator,
    /// A regular expression between slashes.
    Pattern,
    /// A type between `<` and `>`, or a bison name between `[` and `]`.
    Annotation,
    /// Any other punctuation.
    Mark,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub text: String,
    pub span: Span,
    pub starts_line: bool,
    pub affixes: Vec<Affix>,
}

impl Token {
    /// Its text as a symbol's name. Word processors curl the prime of `E'`.
    pub fn name(&self) -> String {
        self.text.replace(['′', '’'], "'")
    }

    /// Another token in the place of this one.
    pub fn respelled(&self, kind: Kind, text: &str) -> Token {
        Token {
            kind,
            text: text.to_owned(),
            span: self.span,
            starts_line: false,
            affixes: Vec::new(),
        }
    }
}
