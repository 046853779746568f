//! The order of the passes.
//!
//! Every function goes through [`PREPARE`] by itself. Then the functions are looked at together,
//! calls are inlined, and each function that is still needed goes through [`OPTIMISE`].

mod context;
mod portable;
mod stage;
#[cfg(test)]
mod tests;

pub(crate) use context::Context;
pub use stage::{optimise, optimise_for_interpreter};

use crate::Function;
use crate::passes::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Only what a back end needs, for the quickest build.
    Quick,
    Full,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub level: Level,
    /// Whether no other unit is linked in, so that only `main` is used from outside.
    pub whole_program: bool,
    /// How many threads a large module may use. The result does not depend on it.
    pub threads: usize,
    pub registers: Registers,
}

/// How many integers the processor can hold.
#[derive(Clone, Copy, Debug)]
pub struct Registers {
    pub all: u16,
    /// Those that a call leaves as they were.
    pub surviving: u16,
    /// Whether a tagged pointer serves as an address, which then needs no register of its own.
    pub keep_tags: bool,
}

impl Registers {
    /// Those of x86-64.
    pub const FEWEST: Registers = Registers {
        all: 14,
        surviving: 5,
        keep_tags: true,
    };
}

struct Pass {
    when: When,
    name: &'static str,
    run: fn(&mut Function, Context),
}

/// When a pass is worth running.
#[derive(Clone, Copy)]
enum When {
    Always,
    Checked,
    Unchecked,
    Loops,
    CheckedLoops,
}

macro_rules! passes {
    ($($when:ident => $run:path,)*) => {
        &[$(Pass { when: When::$when, name: stringify!($run), run: $run },)*]
    };
}
use passes;

/// All that `-O0` does, and all that is done to a function that calls `setjmp`.
const QUICK: &[Pass] = passes![
    Always       => setjmp::pin_locals,
    Always       => ssa::run,
    Checked      => parameters::run,
    Checked      => bounds::from_records,
    Always       => expand::arithmetic,
    Always       => simplify::run,
    Checked      => rare::run,
    Checked      => fault_paths::run,
    Always       => dead_code::run,
    Always       => tidy::run,
    Checked      => expand::calls,
    Always       => arithmetic::shifts,
    Always       => setjmp::pin_values,
    Always       => spill::run,
];

const PREPARE: &[Pass] = passes![
    Always       => ssa::run,
    Checked      => parameters::run,
    Always       => simplify::run,
    Always       => dead_code::run,
    Always       => promote::run,
    Always       => tidy::run,
    // In a checked program, a recursion with no end must overflow the stack and be reported.
    Unchecked    => tail_recursion::run,
];

const OPTIMISE: &[Pass] = passes![
    Always       => constant_arguments::run,
    Always       => library::run,
    Always       => tidy::run,
    Always       => base_case::run,
    CheckedLoops => offsets::run,
    Always       => simplify::run,
    Checked      => copies::run,
    Checked      => bounds::from_facts,
    Checked      => simplify::run,
    Always       => dead_code::run,
    Always       => promote::run,
    Loops        => polling::run,
    Always       => memory::run,
    Always       => thread::run,
    Always       => parameters::run,
    Always       => simplify::run,
    Checked      => unset::origins,
    CheckedLoops => unset::in_loops,
    Loops        => widen::counters,
    Always       => ranges::run,
    Always       => simplify::run,
    Always       => dead_code::run,
    Always       => tidy::run,
    Always       => select::run,
    Always       => tidy::run,
    Checked      => unset::before_joins,
    Loops        => hoist::run,
    Loops        => rotate::run,
    Loops        => tidy::run,
    Loops        => simplify::run,
    CheckedLoops => unswitch::run,
    Loops        => unroll::run,
    Loops        => memory::run,
    Loops        => parameters::run,
    Loops        => hoist::run,
    Loops        => simplify::run,
    Loops        => dead_code::run,
    CheckedLoops => select::again,
    CheckedLoops => tidy::run,
    CheckedLoops => wholly_set::run,
    Loops        => vectorise::run,
    CheckedLoops => version::run,
    Loops        => carry::run,
    Loops        => induction::run,
    Loops        => widen::run,
    Loops        => thread::states,
    Loops        => simplify::run,
    Always       => by_value::run,
    Checked      => frame_records::run,
    Always       => arithmetic::divisions,
    Always       => expand::arithmetic,
    Always       => simplify::run,
    CheckedLoops => limits::run,
    Checked      => combine::run,
    Checked      => rare::run,
    Checked      => fault_paths::run,
    Always       => dead_code::run,
    Checked      => rematerialise::run,
    Always       => tidy::run,
    Checked      => expand::calls,
    Always       => arithmetic::shifts,
    Loops        => layout::run,
    Loops        => sink::run,
    Loops        => steps::after_loops,
    Loops        => steps::run,
    Loops        => isolate::run,
    Loops        => pressure::run,
    Checked      => fault_paths::edges,
    Checked      => overflow::run,
    Always       => fixed_registers::run,
    Always       => spill::run,
];
