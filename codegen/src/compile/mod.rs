//! Compiles a module to an object.
//!
//! The globals are laid out first, so that code can contain their addresses. Then each function
//! is compiled by itself, on any thread. Last, the pieces are joined in the module's order.

mod assemble;
mod data;
mod functions;
mod listing;

mod settings;

use atomc_diagnostics::{Diagnostic, Diagnostics, SourceMap};
use atomc_ir::{Level, Module, SignatureId};
use cranelift_entity::PrimaryMap;

pub(crate) use data::{DataLayout, Store};
pub(crate) use functions::CodeRelocation;
pub use listing::{Listing, listing};

use crate::abi::Plan;
use crate::target::Machine;
use crate::{Object, Options};

/// Diagnostics are large, and rare here.
pub(crate) type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// What all the functions of a module share while they are compiled.
pub(crate) struct Unit<'a> {
    pub module: &'a Module,
    pub options: &'a Options,
    pub machine: &'static Machine,
    pub data: DataLayout,
    pub plans: PrimaryMap<SignatureId, Plan>,
    /// Whether the code is for a person to read, so that it should have names for addresses.
    pub for_listing: bool,
    /// Whether the object has unwind tables.
    pub describes_frames: bool,
}

/// `name` is that of the source file.
pub fn compile(
    name: &str,
    module: &Module,
    sources: &SourceMap,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Object> {
    let contents = Unit::new(module, options).and_then(|unit| {
        let functions = functions::compile_all(&unit)?;
        Ok(assemble::assemble(&unit, functions, name, sources))
    });
    Some(Object {
        name: name.to_owned(),
        target: options.target,
        checked: module.checked,
        foreign: false,
        mentions: Vec::new(),
        ir: None,
        is_wrapped: false,
        contents: contents.map_err(|error| diagnostics.push(*error)).ok()?,
    })
}

impl<'a> Unit<'a> {
    fn new(module: &'a Module, options: &'a Options) -> Result<Unit<'a>> {
        let machine = options.target.machine();
        let signatures = module.declarations.signatures.values();
        // A whole program needs them only if it walks its own stack.
        let mut functions = module.declarations.functions.values();
        let may_unwind = !options.whole_program || functions.any(|it| it.name == "backtrace");
        Ok(Unit {
            describes_frames: options.debug.is_some() || may_unwind && !module.checked,
            module,
            options,
            machine,
            data: DataLayout::new(module, options.whole_program, machine)?,
            plans: signatures
                .map(|signature| Plan::new(signature, machine))
                .collect(),
            for_listing: false,
        })
    }

    pub fn is_optimised(&self) -> bool {
        self.options.level == Level::Full
    }

    /// Whether anything will ask where in the source an instruction comes from.
    pub fn needs_positions(&self) -> bool {
        !self.for_listing && (self.module.checked || self.options.debug.is_some())
    }
}
