//! How a report refers to a piece of the program, with or without its source file.

use core::fmt::{Display, Formatter, Result, from_fn};
use core::ops::Range;

use crate::table::{ADDRESS_OF, ELEMENT_OF, FIELD, TARGET_OF};
use crate::text::{Escaped, boundary, is_in_name, is_line_break};

const LONGEST_QUOTE: usize = 60;

/// A stretch of a source file. It shows as `FILE:LINE:COLUMN`.
#[derive(Clone, Copy, Default)]
pub struct Place<'a> {
    pub file_name: &'a [u8],
    /// 0 if the place is not known.
    pub line: u32,
    pub column: u32,
    /// See [`crate::table::Span::name`]. It may be empty.
    pub name: &'a [u8],
    /// `None` if the file is missing, or has changed.
    pub source: Option<Source<'a>>,
}

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub file: &'a [u8],
    pub start: usize,
    pub end: usize,
}

impl<'a> Place<'a> {
    pub fn is_known(self) -> bool {
        self.line != 0
    }

    pub(super) fn is_name(self) -> bool {
        self.name.first().is_some_and(|&first| is_in_name(first))
    }

    /// What is written here, as far as that is known.
    pub(super) fn spelling(self) -> &'a [u8] {
        self.source
            .map_or(self.name, |it| &it.file[it.start..it.end])
    }

    /// The expression that is written here, as the subject of a sentence.
    pub(super) fn expression(self) -> impl Display {
        from_fn(move |out| match (self.source, self.name) {
            (Some(_), _) => quoted(self.spelling()).fmt(out),
            (_, []) => write!(out, "the expression at {self}"),
            (_, [FIELD, name @ ..]) => write!(out, "the field {}", quoted(name)),
            (_, [ELEMENT_OF, name @ ..]) => write!(out, "an element of {}", quoted(name)),
            (_, [TARGET_OF, name @ ..]) => write!(out, "what {} points to", quoted(name)),
            (_, [ADDRESS_OF, name @ ..]) => write!(out, "the address of {}", quoted(name)),
            (_, name) => quoted(name).fmt(out),
        })
    }
}

impl Display for Place<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let file = Escaped(self.file_name);
        write!(out, "{file}:{}:{}", self.line, self.column)
    }
}

impl<'a> Source<'a> {
    /// The line on which this starts, and the part of that line which it covers.
    pub(super) fn line(self) -> (&'a [u8], Range<usize>) {
        let in_line = |byte: &&u8| !is_line_break(**byte);
        let (before, after) = self.file.split_at(self.start);
        let start = self.start - before.iter().rev().take_while(in_line).count();
        let end = self.start + after.iter().take_while(in_line).count();
        let covered = self.start - start..self.end.min(end) - start;
        (&self.file[start..end], covered)
    }
}

/// Input or output as a string literal, cut when it gets long.
pub(super) fn literal(text: &[u8]) -> impl Display {
    let end = boundary(text, LONGEST_QUOTE);
    let cut = if end < text.len() { "…" } else { "" };
    from_fn(move |out| write!(out, "\"{}{cut}\"", Escaped(&text[..end])))
}

/// Source text in backticks, cut at its first line break or when it gets long.
pub(super) fn quoted(text: &[u8]) -> impl Display {
    from_fn(move |out| {
        let line = text.iter().take_while(|&&byte| !is_line_break(byte));
        let end = boundary(text, line.take(LONGEST_QUOTE).count());
        let cut = if end < text.len() { "…" } else { "" };
        write!(out, "`{}{cut}`", Escaped(&text[..end]))
    })
}
