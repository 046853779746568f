//! Starting and ending a scan, and the small questions about the place that it has reached.

use atomc_diagnostics::{Diagnostic, Span};

use super::{Cut, Joined, Scanner, splice};
use crate::{Dialect, TokenKind, errors};

/// After this many faults in one file, the rest go unreported.
pub(crate) const MAX_FAULTS: usize = 200;

impl<'text> Scanner<'text> {
    pub fn new(joined: &'text Joined<'_>, base: u32, dialect: Dialect) -> Scanner<'text> {
        Scanner::over(&joined.text, &joined.splices, base, dialect)
    }

    /// A scanner for text that has no backslash at the end of a line.
    pub fn plain(text: &'text [u8], base: u32, dialect: Dialect) -> Scanner<'text> {
        Scanner::over(text, &[], base, dialect)
    }

    fn over(
        text: &'text [u8],
        splices: &'text [splice::Splice],
        base: u32,
        dialect: Dialect,
    ) -> Scanner<'text> {
        Scanner {
            text,
            splices,
            stretch: Default::default(),
            base,
            position: 0,
            dialect,
            at_line_start: true,
            in_directive: false,
            is_skipping: false,
            follows_edition: false,
            strings_span_lines: (!dialect.lexicon().has_line_breaks_in_literals).then_some(false),
            faults: Vec::new(),
            odd_spaces: Vec::new(),
            checked_line: (0, false),
        }
    }

    /// The mistakes found in the whole text.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        if !self.odd_spaces.is_empty() {
            self.faults.push(errors::odd_spaces(&self.odd_spaces));
        }
        self.faults
    }

    /// Moves to the end of the line, past any comments, and ends a directive.
    pub fn skip_line(&mut self) {
        let line = self.rest_of_line();
        // Only a comment can carry on past the line break.
        if memchr::memchr(b'/', line).is_none() {
            self.position += line.len();
        } else {
            (self.is_skipping, self.in_directive) = (true, true);
            while !matches!(self.cut().0, Cut::Bare(TokenKind::End)) {}
        }
        (self.is_skipping, self.in_directive, self.at_line_start) = (false, false, false);
    }

    /// What is left of the current line, as it was written.
    pub fn rest_of_line(&self) -> &'text [u8] {
        &self.text[self.position..self.line_end(self.position)]
    }

    /// Steps over `length` bytes of [`Scanner::rest_of_line`], and says where they were.
    pub fn advance(&mut self, length: usize) -> Span {
        self.position += length;
        self.span(self.position - length, self.position)
    }

    #[inline]
    pub(super) fn peek(&self) -> u8 {
        self.text.get(self.position).copied().unwrap_or(0)
    }

    pub(super) fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let rest = self.text[self.position..].iter();
        self.position += rest.take_while(|&&byte| wanted(byte)).count();
    }

    pub(super) fn line_end(&self, from: usize) -> usize {
        let length = memchr::memchr2(b'\n', b'\r', &self.text[from..]);
        length.map_or(self.text.len(), |length| from + length)
    }

    #[inline]
    pub(super) fn span(&self, mut start: usize, mut end: usize) -> Span {
        if !self.splices.is_empty() {
            let last = end.saturating_sub(1);
            start = self.original_position(start);
            end = start.max(self.original_position(last) + (end - last));
        }
        Span::new(self.base + start as u32, self.base + end as u32)
    }

    pub(super) fn report(&mut self, fault: Diagnostic) {
        if !self.is_skipping && self.faults.len() < MAX_FAULTS {
            self.faults.push(fault);
        }
    }
}
