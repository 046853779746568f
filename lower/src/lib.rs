//! Typed tree to IR.
//!
//! The tree has settled every rule of C, so lowering only spells things out: control flow
//! becomes blocks, a place becomes a variable or an address, and a type becomes a width. It
//! writes the plainest code that is right, and leaves the cleverness to the optimiser.
//!
//! [`Unit`] holds what the functions share, and `function::Lowering` writes one of them. The
//! run-time checks go in on the way, from `checks`, `memory` and `pointer`.

mod arithmetic;
mod builder;
mod call;
mod character;
mod checks;
mod condition;
mod data;
mod debug;
mod expression;
mod flow;
mod format;
mod function;
mod intrinsic;
mod library;
mod local;
mod memory;
mod part;
mod place;
mod pointer;
mod scope;
mod signature;
mod statement;
mod survey;
mod symbols;

use std::cell::OnceCell;

use atomc_diagnostics::SourceMap;
use atomc_lexer::Interner;
use atomc_sema::types::TypeId;
use atomc_sema::{Program, tree};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use atomc_ir::{FunctionId, GlobalId, Module, SignatureId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LowerOptions {
    /// Whether to insert run-time checks.
    pub checked: bool,
    /// With checks: whether signed overflow is a fault.
    pub overflow: bool,
    /// With checks: whether memory that is never freed is a fault.
    pub leaks: bool,
    /// Whether every local lives in memory, where a debugger can find it.
    pub debug: bool,
    /// Whether the unit is all of the program. If not, another may define `rand` or `sqrt`.
    pub whole_program: bool,
}

pub fn lower(
    program: &Program,
    interner: &Interner,
    sources: &SourceMap,
    options: LowerOptions,
) -> Module {
    let mut unit = Unit::new(program, interner, sources, options);
    for (id, function) in &program.functions {
        let is_needed = function.linkage == tree::Linkage::External || function.first_use.is_some();
        if function.body.is_some() && is_needed {
            let lowered = unit.function(id);
            unit.module.bodies[lowered] = Some(function::lower(&mut unit, id));
        }
    }
    unit.define_globals();
    unit.module.debug = options.debug.then(|| debug::describe(&mut unit));
    unit.module
}

/// The module being written. A thing of the tree enters it when something first needs it.
struct Unit<'a> {
    program: &'a Program,
    interner: &'a Interner,
    sources: &'a SourceMap,
    options: LowerOptions,
    module: Module,
    functions: SecondaryMap<tree::FunctionId, Option<FunctionId>>,
    globals: SecondaryMap<tree::GlobalId, Option<GlobalId>>,
    strings: SecondaryMap<tree::StringId, Option<GlobalId>>,
    /// The record of each global that a tagged pointer points to.
    records: SecondaryMap<GlobalId, Option<GlobalId>>,
    /// Globals that are declared, but whose first contents are not yet filled in.
    undefined: Vec<tree::GlobalId>,
    helper_functions: FxHashMap<&'static str, FunctionId>,
    helper_globals: FxHashMap<&'static str, GlobalId>,
    signatures: FxHashMap<TypeId, SignatureId>,
    can_fall_off: SecondaryMap<tree::FunctionId, Option<bool>>,
    any_can_fall_off: Option<bool>,
    survey: OnceCell<survey::Survey>,
    debug_notes: debug::Notes,
}

impl<'a> Unit<'a> {
    fn new(
        program: &'a Program,
        interner: &'a Interner,
        sources: &'a SourceMap,
        options: LowerOptions,
    ) -> Unit<'a> {
        Unit {
            program,
            interner,
            sources,
            options,
            module: Module {
                checked: options.checked,
                ..Module::default()
            },
            functions: SecondaryMap::new(),
            globals: SecondaryMap::new(),
            strings: SecondaryMap::new(),
            records: SecondaryMap::new(),
            undefined: Vec::new(),
            helper_functions: FxHashMap::default(),
            helper_globals: FxHashMap::default(),
            signatures: FxHashMap::default(),
            can_fall_off: SecondaryMap::new(),
            any_can_fall_off: None,
            survey: OnceCell::new(),
            debug_notes: debug::Notes::default(),
        }
    }
}
