//! The diagnostics of attribute grammars.

mod evaluation;
mod notation;

pub use evaluation::equations_dropped;
pub(crate) use evaluation::*;
pub(crate) use notation::*;
