//! One source line made fit to show: short enough, and harmless to a terminal. Errors of the
//! compiler and run-time reports both lay out their lines here.

use core::fmt::{self, Display, Formatter, Write};
use core::ops::Range;

use crate::text::{boundary, escape};

pub const TAB_WIDTH: usize = 4;
/// A longer line is cut down to about this many bytes around the place of interest.
const MAX_LINE_BYTES: usize = 160;

/// How many columns of a terminal a character takes.
pub type Width = fn(char) -> usize;

pub struct Excerpt<'a> {
    line: &'a [u8],
    window: Range<usize>,
    width: Width,
}

impl Excerpt<'_> {
    /// The part of `line` around the byte `focus`.
    pub fn new(line: &[u8], focus: usize, width: Width) -> Excerpt<'_> {
        let last_start = line.len().saturating_sub(MAX_LINE_BYTES);
        let start = focus.saturating_sub(MAX_LINE_BYTES / 2).min(last_start);
        let end = boundary(line, start + MAX_LINE_BYTES);
        let start = if start == 0 { 0 } else { boundary(line, start) };
        Excerpt {
            line,
            window: start..end,
            width,
        }
    }

    /// Where these bytes of the line show, if each shown character counts as `size` says. The
    /// range is never empty.
    pub fn locate(&self, bytes: Range<usize>, size: Width) -> Range<usize> {
        let (mut start, mut end) = (0, 0);
        self.lay_out(&mut |offset, character| {
            start += usize::from(offset < Some(bytes.start)) * size(character);
            end += usize::from(offset < Some(bytes.end)) * size(character);
        });
        start..end.max(start + 1)
    }

    /// Visits each shown character, with the offset of the byte that it stands for. The marks
    /// for what is cut off come before and after all offsets.
    #[inline(never)]
    fn lay_out(&self, visit: &mut dyn FnMut(Option<usize>, char)) {
        let (mut offset, mut column) = (self.window.start, 0);
        if offset > 0 {
            visit(None, '…');
            column += 1;
        }
        for chunk in self.line[self.window.clone()].utf8_chunks() {
            let valid = chunk.valid().chars().map(|it| (it, it.len_utf8()));
            let invalid = chunk.invalid().iter().map(|_| ('\u{fffd}', 1));
            for (character, length) in valid.chain(invalid) {
                let (character, count) = match character {
                    '\t' => (' ', TAB_WIDTH - column % TAB_WIDTH),
                    other => (other, 1),
                };
                for _ in 0..count {
                    for shown in escape(character) {
                        visit(Some(offset), shown);
                        column += (self.width)(shown);
                    }
                }
                offset += length;
            }
        }
        if offset < self.line.len() {
            visit(Some(usize::MAX), '…');
        }
    }
}

impl Display for Excerpt<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let mut result = Ok(());
        self.lay_out(&mut |_, character| result = result.and_then(|()| out.write_char(character)));
        result
    }
}
