//! One file's text, and its division into lines.

use std::sync::{Arc, OnceLock};

use atomc_contract::table::{Fingerprint, fingerprint};

use crate::Span;

/// Columns further along a line than this count bytes, so that finding one is always quick.
const COUNTED_BYTES: usize = 4096;

#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    /// Usually UTF-8, but comments and strings may hold bytes of an older encoding.
    pub text: Arc<[u8]>,
    /// The offset of the first byte of `text` in the space of spans.
    pub start: u32,
    pub origin: Origin,
    /// If it comes from an [`Outline`](crate::Outline), and so is blank: the folder of that build.
    pub compiled_in: Option<Vec<u8>>,
    pub(crate) line_starts: OnceLock<Vec<u32>>,
    pub(crate) fingerprint: OnceLock<Fingerprint>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Named by the user.
    Given,
    /// A file of the user's, brought in by the `#include` at this span.
    Included(Span),
    /// Text of the compiler's own, such as a standard header, wanted at this span.
    BuiltIn(Span),
    /// A header from one of the system's folders, brought in by the `#include` at this span.
    System(Span),
}

impl Origin {
    /// Whether the user wrote the file, and can change it.
    pub fn is_users(self) -> bool {
        matches!(self, Origin::Given | Origin::Included(_))
    }

    /// The place that brought the file in.
    pub fn included_at(self) -> Option<Span> {
        match self {
            Origin::Given => None,
            Origin::Included(at) | Origin::BuiltIn(at) | Origin::System(at) => Some(at),
        }
    }
}

impl SourceFile {
    pub fn fingerprint(&self) -> Fingerprint {
        *self.fingerprint.get_or_init(|| fingerprint(&self.text))
    }

    pub fn line_count(&self) -> u32 {
        self.line_starts().len() as u32
    }

    /// The text of a line, numbered from 1, without its line break.
    pub fn line(&self, number: u32) -> &[u8] {
        let starts = self.line_starts();
        let start = starts[number as usize - 1] as usize;
        let Some(&next) = starts.get(number as usize) else {
            return &self.text[start..];
        };
        let line = &self.text[start..next as usize - 1];
        line.strip_suffix(b"\r").unwrap_or(line)
    }

    /// Where a line starts in the space of spans.
    pub fn line_start(&self, number: u32) -> u32 {
        self.start + self.line_starts()[number as usize - 1]
    }

    /// The number of the line that holds `offset`, which is in the space of spans.
    pub fn line_at(&self, offset: u32) -> u32 {
        let offset = offset - self.start;
        self.line_starts().partition_point(|&start| start <= offset) as u32
    }

    /// The line break that the file uses, going by its first.
    pub fn line_break(&self) -> &'static str {
        match self.text[self.line(1).len()..] {
            [b'\r', b'\n', ..] => "\r\n",
            [b'\r', ..] => "\r",
            _ => "\n",
        }
    }

    pub(crate) fn column_at(&self, line: u32, offset: u32) -> u32 {
        let start = self.line_start(line) - self.start;
        let before = &self.text[start as usize..(offset - self.start) as usize];
        if before.len() > COUNTED_BYTES || before.is_ascii() {
            return before.len() as u32 + 1;
        }
        let chunks = before.utf8_chunks();
        let counts = chunks.map(|chunk| chunk.valid().chars().count() + chunk.invalid().len());
        counts.sum::<usize>() as u32 + 1
    }

    /// Offsets in `text`. LF, CRLF and a lone CR each end one line.
    pub fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let ends = memchr::memchr2_iter(b'\n', b'\r', &self.text)
                .filter(|&at| !self.text[at..].starts_with(b"\r\n"));
            std::iter::once(0)
                .chain(ends.map(|at| at as u32 + 1))
                .collect()
        })
    }
}
