//! Turns spans that may lie in macros into spans of files, and notes what is needed to give each
//! its line and column.

use std::collections::BTreeMap;
use std::ops::Range;

use atomc_diagnostics::{FileId, Location, SourceFile, SourceMap, Span};

use super::format::FROM_MACRO;

pub(super) struct Spans<'a> {
    sources: &'a SourceMap,
    /// For each file that is needed, whether it is all ASCII.
    used: BTreeMap<FileId, bool>,
    /// The columns that are no plain count of bytes.
    pub columns: BTreeMap<u32, u32>,
    /// The file of the last span if it is all ASCII. The next span nearly always lies there too.
    latest: Range<u32>,
}

impl<'a> Spans<'a> {
    pub fn new(sources: &'a SourceMap) -> Spans<'a> {
        Spans {
            sources,
            used: BTreeMap::new(),
            columns: BTreeMap::new(),
            latest: 0..0,
        }
    }

    /// Where a span is: the use of a macro stands for its body.
    pub fn place(&mut self, span: Span) -> Span {
        let is_in_latest =
            self.latest.contains(&span.start) && (span.start..self.latest.end).contains(&span.end);
        if is_in_latest || span == Span::NOWHERE {
            return span;
        }
        let span = self.sources.resolve(span);
        let Some(id) = self.sources.file_of(span) else {
            return span;
        };
        let file = self.sources.file(id);
        if *self.used.entry(id).or_insert_with(|| file.text.is_ascii()) {
            self.latest = file.start..file.start + file.text.len() as u32 + 1;
        } else if let Some(Location { line, column, .. }) = self.sources.location(span)
            && column != span.start - file.line_start(line) + 1
        {
            self.columns.insert(span.start, column);
        }
        span
    }

    /// Where a name is spelt, which may be in the definition of one of the user's macros.
    pub fn name(&mut self, span: Span) -> Span {
        self.place(self.sources.spelling(span))
    }

    pub fn offset(&mut self, offset: u32) -> u32 {
        let start = self
            .place(Span::new(offset, offset + u32::from(offset != 0)))
            .start;
        if start == offset {
            start
        } else {
            start | FROM_MACRO
        }
    }

    /// The text from an offset to the end of its file.
    pub fn text_from(&self, offset: u32) -> &'a [u8] {
        let file = self.sources.file_of(Span::new(offset, offset));
        let file = file.map(|id| self.sources.file(id));
        file.map_or(&[], |file| &file.text[(offset - file.start) as usize..])
    }

    pub fn used_files(&self) -> Vec<&'a SourceFile> {
        self.used.keys().map(|&id| self.sources.file(id)).collect()
    }
}
