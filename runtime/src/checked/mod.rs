//! The runtime of a checked program.
//!
//! Compiled code does the checks that are on its hot paths by itself. What is here gives it the
//! memory that those checks rely on, guards the calls into the C library, and writes the report
//! when a check fails. `docs/checks.md` explains the design.
//!
//! Addresses in the program's memory are plain `u32`s here, and `memory` is the way to them.

#![expect(
    clashing_extern_declarations,
    reason = "a wrapper declares its function with checked types"
)]

mod cast;
mod chunk;
mod debugger;
mod details;
pub mod foreign;
mod heap;
mod heap_log;
mod input;
mod kernel;
mod leaks;
mod library;
mod list;
mod local;
mod lock;
mod memory;
mod narrow;
mod origins;
mod pages;
mod pool;
mod record;
mod report;
mod signals;
mod slabs;
mod source;
mod space;
mod start;
mod table;
mod thread_local;
mod threads;
mod valgrind;
