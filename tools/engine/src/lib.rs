//! An interpreter for checked programs, which needs no operating system. Internal to atomc: no
//! stable interface.
//!
//! ```text
//!          Program::load                 Machine::run
//! early IR ─────────────▶ register code ─────────────▶ output, and perhaps a report
//! ```
//!
//! | Module | Its job |
//! |---|---|
//! | `program` | Lays out the globals, and finds the imports |
//! | `code` | Turns each function into register code |
//! | `machine` | Runs that code |
//! | `memory` | The bytes, their shadow, the records of objects, and the heap |
//! | `runtime` | What checked code calls on its own account, and the start and end of a program |
//! | `call`, `library` | The C library, and what its functions can ask of the machine |
//! | `report` | Collects the facts about a fault. The words are in [`atomc_contract::report`] |

mod call;
mod code;
mod codes;
mod errors;
mod library;
mod machine;
mod memory;
mod program;
mod report;
mod runtime;

pub use codes::{CODES, NOT_INTERPRETED};
pub use library::{Channel, Contents, File, Host, MemoryHost, OpenMode};
pub use machine::{Ending, Frame, Interruption, Limits, Machine, Options, Pause};
pub use memory::{Caller, Change, Memory, Object, Origin, Pointer};
pub use program::{Mode, Program, Refusal, provides};
