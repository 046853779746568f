//! Machine code, the linker and the runtime. Internal to atomc: no stable interface.
//!
//! ```text
//! Module ──compile──▶ Object ──link──▶ Image ──into_elf──▶ an executable
//!                      ▲  │              └─────run───────▶ this process
//!             from_elf │  ▼ into_elf
//!                    a `.o` file
//! ```
//!
//! [`compile`] translates each function for Cranelift, which picks instructions and registers.
//! [`link`] adds what the program needs of the runtime, and gives everything an address. An
//! executable and a program run in memory are the same [`Image`], so they cannot disagree.

mod abi;
mod codes;
mod compile;
mod dwarf;
mod errors;
mod link;
mod object;
mod options;
mod polish;
mod sites;
mod target;
mod translate;

pub use codes::CODES;
pub use compile::{Listing, compile, listing};
pub use link::{
    Image, LinkOptions, SharedLibrary, choose_objects, library_provides, link, run_executable,
};
pub use object::{Lowered, Object, ObjectFile, Wishes};
pub use options::Options;
pub use target::Target;
