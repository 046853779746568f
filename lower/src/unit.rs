//! What the functions of one translation unit share.

use atomc_diagnostics::SourceMap;
use atomc_ir::{FunctionId, GlobalId, Module, SignatureId};
use atomc_lexer::Interner;
use atomc_sema::types::TypeId;
use atomc_sema::{Program, tree};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::checks::UnitChecks;
use crate::local::Home;
use crate::{LowerOptions, debug};

/// The module being written. A thing of the tree enters it when something first needs it.
pub(crate) struct Unit<'a> {
    pub program: &'a Program,
    pub interner: &'a Interner,
    pub sources: &'a SourceMap,
    pub options: LowerOptions,
    pub module: Module,
    pub functions: SecondaryMap<tree::FunctionId, Option<FunctionId>>,
    pub globals: SecondaryMap<tree::GlobalId, Option<GlobalId>>,
    pub strings: SecondaryMap<tree::StringId, Option<GlobalId>>,
    pub homes: SecondaryMap<tree::LocalId, Option<Home>>,
    /// Globals that are declared, but whose first contents are not yet filled in.
    pub undefined: Vec<(tree::GlobalId, GlobalId)>,
    pub foreign_functions: FxHashMap<(tree::FunctionId, SignatureId), FunctionId>,
    pub helper_functions: FxHashMap<&'static str, FunctionId>,
    pub helper_globals: FxHashMap<&'static str, GlobalId>,
    pub signatures: FxHashMap<TypeId, SignatureId>,
    pub checks: UnitChecks,
    pub debug_notes: debug::Notes,
}

impl<'a> Unit<'a> {
    pub fn new(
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
            homes: SecondaryMap::new(),
            undefined: Vec::new(),
            foreign_functions: FxHashMap::default(),
            helper_functions: FxHashMap::default(),
            helper_globals: FxHashMap::default(),
            signatures: FxHashMap::default(),
            checks: UnitChecks::new(program, options),
            debug_notes: debug::Notes::default(),
        }
    }
}
