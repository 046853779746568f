//! The passes for an interpreter, which keeps the early instructions and knows no vectors.
//!
//! To an interpreter each instruction costs about the same, so these passes only make them fewer.

use super::{Pass, When, passes};
use crate::passes::*;

/// Nothing is moved or left out.
pub(super) const LITERAL: &[Pass] = passes![
    Always       => setjmp::pin_locals,
    Always       => ssa::run,
    Always       => setjmp::pin_values,
];

pub(super) const QUICK: &[Pass] = passes![
    Always       => setjmp::pin_locals,
    Always       => ssa::run,
    Always       => parameters::run,
    Always       => simplify::run,
    Always       => dead_code::run,
    Always       => tidy::run,
    Always       => setjmp::pin_values,
];

pub(super) const OPTIMISE: &[Pass] = passes![
    Always       => constant_arguments::run,
    Always       => library::run,
    Always       => tidy::run,
    Always       => base_case::run,
    Always       => simplify::run,
    Always       => dead_code::run,
    Always       => promote::run,
    Loops        => polling::run,
    Always       => memory::run,
    Always       => thread::run,
    Always       => parameters::run,
    Always       => simplify::run,
    Loops        => unset::in_loops,
    Always       => ranges::run,
    Always       => simplify::run,
    Always       => dead_code::run,
    Always       => tidy::run,
    Loops        => hoist::run,
    Loops        => rotate::run,
    Loops        => tidy::run,
    Loops        => simplify::run,
    Loops        => memory::run,
    Loops        => parameters::run,
    Loops        => hoist::run,
    Loops        => simplify::run,
    Loops        => dead_code::run,
    Loops        => tidy::run,
];
