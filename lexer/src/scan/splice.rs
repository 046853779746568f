//! A backslash at the end of a line joins it to the next, even in the middle of a token.
//!
//! The scanner reads a copy of the text with the lines already joined, and a table leads back
//! to the places in the file. Most files have no such backslash and need no copy.

use std::borrow::Cow;

use super::Scanner;
use crate::Dialect;

#[derive(Clone, Copy, Debug)]
pub(super) struct Splice {
    /// Where the backslash was, as a position in the joined text.
    pub at: usize,
    /// How many bytes are gone up to here, this splice included.
    removed: usize,
}

pub(crate) struct Joined<'text> {
    pub(super) text: Cow<'text, [u8]>,
    pub(super) splices: Vec<Splice>,
}

impl Joined<'_> {
    pub fn new(text: &[u8], dialect: Dialect) -> Joined<'_> {
        let (mut joined, mut splices, mut copied) = (Vec::new(), Vec::new(), 0);
        let searched = if dialect.lexicon().has_preprocessor {
            text
        } else {
            &[]
        };
        for backslash in memchr::memchr_iter(b'\\', searched) {
            if let Some(length) = line_end_length(&text[backslash + 1..]) {
                joined.extend_from_slice(&text[copied..backslash]);
                copied = backslash + 1 + length;
                let at = joined.len();
                let removed = copied - at;
                splices.push(Splice { at, removed });
            }
        }
        let text = if splices.is_empty() {
            Cow::Borrowed(text)
        } else {
            joined.extend_from_slice(&text[copied..]);
            Cow::Owned(joined)
        };
        Joined { text, splices }
    }
}

/// Blanks before the break are invisible in an editor, so they are forgiven.
fn line_end_length(rest: &[u8]) -> Option<usize> {
    let blanks = rest.iter().take_while(|byte| b" \t".contains(byte)).count();
    match rest[blanks..] {
        [b'\r', b'\n', ..] => Some(blanks + 2),
        [b'\r' | b'\n', ..] => Some(blanks + 1),
        _ => None,
    }
}

/// Text between two splices, all of which has moved by the same distance.
#[derive(Clone, Copy, Default)]
pub(super) struct Stretch {
    start: usize,
    end: usize,
    removed: usize,
}

impl Stretch {
    #[inline(never)]
    fn around(splices: &[Splice], position: usize) -> Stretch {
        let (before, after) = splices.split_at(splices.partition_point(|it| it.at <= position));
        let (start, removed) = before.last().map_or((0, 0), |it| (it.at, it.removed));
        let end = after.first().map_or(usize::MAX, |it| it.at);
        Stretch {
            start,
            end,
            removed,
        }
    }
}

impl Scanner<'_> {
    /// Where the byte at `position` of the joined text lies in the file.
    #[inline]
    pub(super) fn original_position(&self, position: usize) -> usize {
        let Stretch { start, end, .. } = self.stretch.get();
        if !(start..end).contains(&position) {
            self.stretch.set(Stretch::around(self.splices, position));
        }
        position + self.stretch.get().removed
    }
}
