//! Typed tree to IR. Internal to atomc: no stable interface.
//!
//! The tree has settled every rule of C, so lowering only spells things out: control flow
//! becomes blocks, a place becomes a variable or an address, and a type becomes a width. It
//! writes the plainest code that is right, and leaves all improvement to the optimiser.
//!
//! Read `function`, `statement`, `condition`, `expression`, `arithmetic`, `place` and `call`.
//! Their calls of `check_…` and `track_…` lead to the run-time checks in `checks`. Without
//! checks those write nothing, so a first reading can skip them.

mod argument;
mod arithmetic;
mod atomic;
mod attribute;
mod bit_field;
mod builder;
mod call;
mod character;
mod checks;
mod condition;
mod data;
mod debug;
mod expression;
mod format;
mod function;
mod intrinsic;
mod jump;
mod library;
mod local;
mod place;
mod pointer;
mod record;
mod scope;
mod signature;
mod special;
mod statement;
mod stepping;
mod switch;
mod symbols;
mod unit;
mod update;
mod variadic;
mod wide;

use atomc_diagnostics::SourceMap;
use atomc_ir::Module;
use atomc_lexer::Interner;
use atomc_sema::{Program, tree};

use unit::Unit;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LowerOptions {
    /// Whether to insert run-time checks.
    pub checked: bool,
    /// With checks: whether signed overflow is a fault.
    pub overflow: bool,
    /// With checks: whether memory that is never freed is a fault.
    pub leaks: bool,
    /// With checks: whether it is for the test runner's second run, which watches output and loops.
    pub detailed: bool,
    /// Whether every local lives in memory, where a debugger can find it.
    pub debug: bool,
    /// With `debug` and checks: whether the code pauses for `atomc trace`. It cannot run natively.
    pub stepping: bool,
    /// Whether the unit is all of the program. If not, another may define `rand` or `sqrt`.
    pub whole_program: bool,
    /// Whether no other unit of the program has checks, so that all it imports is foreign.
    pub is_alone: bool,
}

pub fn lower(
    program: &Program,
    interner: &Interner,
    sources: &SourceMap,
    options: LowerOptions,
) -> Module {
    let mut unit = Unit::new(program, interner, sources, options);
    if options.checked {
        unit.find_foreign();
    }
    for (id, function) in &program.functions {
        let is_called =
            function.first_use.is_some() || function.constructor.or(function.destructor).is_some();
        let is_needed = function.linkage == tree::Linkage::External || is_called;
        if function.body.is_some() && is_needed {
            let lowered = unit.function(id);
            unit.module.bodies[lowered] = Some(function::lower(&mut unit, id));
        }
    }
    unit.define_globals();
    unit.apply_attributes();
    unit.module.debug = options.debug.then(|| debug::describe(&mut unit));
    unit.module
}
