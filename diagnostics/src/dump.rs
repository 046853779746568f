//! The result of a phase as text, in which each row knows where in the source it comes from.

use std::fmt;

use crate::Span;

#[derive(Clone, Debug, Default)]
pub struct Dump {
    pub rows: Vec<(String, Span)>,
}

impl Dump {
    /// Adds a row, which has no line break at its end.
    pub fn push(&mut self, text: impl Into<String>, source: Span) {
        self.rows.push((text.into(), source));
    }

    pub fn append(&mut self, mut other: Dump) {
        self.rows.append(&mut other.rows);
    }
}

impl fmt::Display for Dump {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut rows = self.rows.iter();
        rows.try_for_each(|(text, _)| writeln!(formatter, "{text}"))
    }
}
