//! The compiler's trees as text, for `--emit`. Internal to atomc: no stable interface.
//!
//! Each view reads a finished tree and writes it in a notation of the lectures. The compiler
//! itself needs none of them.

mod symbols;
mod tac;
mod typed;

pub use symbols::print_symbols;
pub use tac::print_tac;
pub use typed::print_typed;
