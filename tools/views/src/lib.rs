//! The compiler's trees as text, for `--emit`. Internal to atomc: no stable interface.
//!
//! Each view reads a finished tree and writes it in a notation of the lectures. The compiler
//! itself needs none of them.

mod ast;
mod symbols;
mod tac;
mod translate;
mod typed;

pub use ast::{print_dot, print_text};
pub use symbols::print_symbols;
pub use tac::print_tac;
pub use translate::{draw_dag, print_dag, print_postfix};
pub use typed::print_typed;

/// A string of the typed tree, as it could have been written.
fn quoted(string: &[u8]) -> String {
    atomc_diagnostics::c_literal(string.strip_suffix(&[0]).unwrap_or(string), '"')
}
