//! Says where and what went wrong. Internal to atomc: no stable interface.
//!
//! A phase never prints and never stops at a mistake. It pushes a [`Diagnostic`], a plain
//! value, to [`Diagnostics`] and goes on; the driver has [`render()`] turn them into text.

mod code;
mod diagnostic;
mod dot;
mod dump;
mod encoding;
mod escape;
mod plural;
mod prefix_map;
mod render;
mod source_file;
mod source_map;
mod span;
pub mod suggest;

pub use code::{Code, DiffSide};
pub use diagnostic::{Diagnostic, Diagnostics, Edit, Fix, Label, Severity};
pub use dot::Dot;
pub use dump::Dump;
pub use encoding::{Decoded, Encoding, UNMARKED_UTF16, decode, is_unmarked_utf16};
pub use escape::{c_literal, escape, escape_bytes, escape_xml};
pub use plural::counted;
pub use prefix_map::PrefixMap;
pub use render::{Format, RenderOptions, most_useful_first, render};
pub use source_file::{Origin, SourceFile};
pub use source_map::{
    Checkpoint, Expansion, FileId, Location, MAX_SOURCE_BYTES, Outline, SourceMap,
};
pub use span::Span;
