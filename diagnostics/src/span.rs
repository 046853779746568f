//! A stretch of source text.

use serde::{Deserialize, Serialize};

/// A half-open range of bytes in the one offset space that covers all files and macro
/// expansions of a compilation. [`crate::SourceMap`] turns it into a file, line and column.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of what has no source text, such as a built-in. No file starts at offset 0.
    pub const NOWHERE: Span = Span { start: 0, end: 0 };

    pub const fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    /// From the start of `self` to the end of `last`. The two ends may lie in different macro
    /// expansions, so `end` can be below `start`; the source map sorts that out.
    pub const fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    /// The empty span just before this one, where text can be inserted.
    pub const fn before(self) -> Span {
        Span::new(self.start, self.start)
    }

    /// The empty span just after this one.
    pub const fn after(self) -> Span {
        Span::new(self.end, self.end)
    }
}
