//! The course's virtual machine. Internal to atomc: no stable interface.
//!
//! ```text
//! typed tree ──generate──▶ Listing ──optimise──▶ Listing ──run──▶ output and a trace
//!       text ────read────▶    └──to_string──▶ text
//! ```
//!
//! The compiler does not use this machine. It is here for the labs in which students write their own.

mod codes;
mod errors;
mod generate;
mod instruction;
mod listing;
mod machine;
mod peephole;
mod read;

pub use codes::CODES;
pub use generate::generate;
pub use listing::Listing;
pub use machine::{Finished, Host, run};
pub use peephole::optimise;
pub use read::read;
