//! A workbench for LL, LR and attribute grammars. Internal to atomc: no stable interface.
//!
//! It knows nothing of C, and does no input or output. A good order for reading it:
//!
//! 1. [`bnf`] says what a grammar is, and [`read()`] makes one from a file.
//! 2. [`sets`] finds FIRST and FOLLOW, on which all methods stand.
//! 3. [`ll1`] and [`descent`] parse from the top down, once [`transform`] has made that possible.
//! 4. [`lr`] parses from the bottom up.
//! 5. [`classify`] and [`sentences`] answer questions about a grammar.
//! 6. [`attribute`] attaches meaning to a parse.
//! 7. [`regular`] builds the finite automata of a lexer.
//! 8. [`answer`] checks homework, and [`exercise`] sets it.
//! 9. [`show`] lays the results out as a textbook would.

pub mod answer;
pub mod attribute;
mod blueprint;
pub mod bnf;
pub mod classify;
mod codes;
pub mod descent;
pub mod errors;
pub mod exercise;
mod graph;
pub mod input;
pub mod limit;
pub mod ll1;
pub mod lr;
mod names;
pub mod parse;
mod read;
pub mod regular;
pub mod sentences;
pub mod sets;
pub mod shortest;
pub mod show;
mod text;
pub mod trace;
pub mod transform;
pub mod tree;
pub mod write;

pub use bnf::Grammar;
pub use codes::CODES;
pub use read::{read, read_with_equations};
