//! Records a run, and shows it step by step. Internal to atomc: only the JSON is stable.
//!
//! ```text
//!        marks, writes                      ┌─▶ JSON ─▶ page, with the viewer in ../viewer
//! engine ─────────────▶ Recorder ─▶ Trace ──┤
//!                                           └─▶ desk-check table
//! ```
//!
//! A trace holds no pictures of the whole memory. Each object is a row of *cells*, one for each
//! number or pointer in it, and the trace lists the *changes* of cells. So its size follows the work
//! that the program did, and any moment can be looked up without replaying the ones before it.
//!
//! | Module | Its job |
//! |---|---|
//! | `format` | What a trace is |
//! | `recorder` | Turns the engine's pauses into steps and calls |
//! | `objects`, `cells`, `types` | Turn writes to bytes into changes of cells |
//! | `console` | Listens to the input and the output |
//! | `log`, `gap` | Hold the growing trace, and cut the middle out of a long one |
//! | `page`, `table` | Show it |

mod cells;
mod console;
mod format;
mod gap;
mod log;
mod objects;
mod page;
mod recorder;
mod table;
mod types;

pub use format::Trace;
pub use recorder::{Limits, Progress, Recorder};
pub use table::Narrowing;
