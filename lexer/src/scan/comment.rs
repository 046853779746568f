//! Comments, each of which counts as one space.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::{Cut, Scanner};
use crate::{TokenKind, errors};

// To prepare a search takes longer than to read most comments.
static START: LazyLock<Finder> = LazyLock::new(|| Finder::new("/*"));
static END: LazyLock<Finder> = LazyLock::new(|| Finder::new("*/"));

impl Scanner<'_> {
    pub(super) fn line_comment(&mut self, start: usize) -> Option<Cut> {
        self.position = self.line_end(start);
        // A backslash that ends a drawing or a Windows path swallows the next line.
        let first = self.splices.partition_point(|splice| splice.at <= start);
        if let Some(splice) = self.splices.get(first)
            && let Some(swallowed) = self.text.get(splice.at..self.position)
            && !matches!(swallowed.trim_ascii(), [] | [b'/', b'/', ..])
        {
            let backslash = self.span(splice.at - 1, splice.at).end;
            self.report(errors::comment_continues(backslash));
        }
        None
    }

    pub(super) fn block_comment(&mut self, start: usize) -> Option<Cut> {
        let opening = self.span(start, self.position);
        let Some(length) = END.find(&self.text[self.position..]) else {
            self.position = self.text.len();
            self.faults.push(errors::unclosed_comment(opening));
            return Some(Cut::Bare(TokenKind::Error));
        };
        let inside = &self.text[self.position..self.position + length];
        if let Some(inner) = swallowed_opening(inside) {
            let at = self.position + inner;
            self.report(errors::comment_in_comment(opening, self.span(at, at + 2)));
        }
        self.position += length + 2;
        if !self.dialect.lexicon().has_block_comments {
            let alone = !inside.contains(&b'\n') && self.rest_of_line().trim_ascii().is_empty();
            let closing = alone.then(|| self.span(self.position - 2, self.position));
            self.report(errors::block_comment_in_edition(
                self.dialect,
                opening,
                closing,
            ));
        }
        None
    }
}

/// Where a comment holds the start of another on a later line. `src/*.c` is no such start.
fn swallowed_opening(inside: &[u8]) -> Option<usize> {
    let line_break = memchr::memchr2(b'\n', b'\r', inside)?;
    let at = line_break + START.find(&inside[line_break..])?;
    let has_code = inside[line_break..at]
        .iter()
        .any(|byte| b";{}".contains(byte));
    (has_code && b" \t\r\n;".contains(&inside[at - 1])).then_some(at)
}
