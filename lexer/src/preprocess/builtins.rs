//! Puts gcc's built-in functions before a program that mentions one of them.
//!
//! Most of them can be written in C, so the later phases need to know nothing about them.

use atomc_diagnostics::{Origin, Span};

use super::Preprocessor;
use crate::scan::Scanner;
use crate::{Symbol, TokenKind};

const TEXT: &str = include_str!("../../include/__builtins.h");

impl Preprocessor<'_> {
    pub(super) fn define_builtins(&mut self) {
        let symbols = (0..self.interner.count()).map(Symbol::from_index);
        let wanted: Vec<Symbol> = symbols
            .filter(|&it| is_defined_in_c(self.interner.spelling(it)))
            .collect();
        if wanted.is_empty()
            || !self
                .output
                .list
                .iter()
                .any(|it| wanted.contains(&it.symbol()))
        {
            return;
        }
        let (origin, name) = (
            Origin::BuiltIn(Span::NOWHERE),
            "<built-in functions>".to_owned(),
        );
        let file = self
            .sources
            .add_file_from(origin, name, TEXT.as_bytes().into());
        let mut program = std::mem::take(&mut self.output.list);
        let start = self.sources.file(file).start;
        let mut scanner = Scanner::plain(TEXT.as_bytes(), start, self.dialect);
        while let next = scanner.next(self.interner)
            && next.kind() != TokenKind::End
        {
            self.emit(next);
        }
        self.output.list.append(&mut program);
    }
}

fn is_defined_in_c(name: &[u8]) -> bool {
    let is_in_text = || memchr::memmem::find(TEXT.as_bytes(), &[name, b"("].concat()).is_some();
    name == b"alloca"
        || name.starts_with(b"__builtin_") && (name.ends_with(b"_overflow") || is_in_text())
}
