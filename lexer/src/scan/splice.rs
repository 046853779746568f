//! A backslash at the end of a line joins it to the next, even in the middle of a token.
//!
//! The scanner reads a copy of the text with the lines already joined, and a table leads back
//! to the places in the file. Most files have no such backslash and need no copy.

use std::borrow::Cow;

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

/// Where the byte at `position` of the joined text lies in the file.
pub(super) fn original_position(splices: &[Splice], position: usize) -> usize {
    match splices.partition_point(|splice| splice.at <= position) {
        0 => position,
        count => position + splices[count - 1].removed,
    }
}
