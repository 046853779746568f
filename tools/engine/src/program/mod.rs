//! A program that is ready to run, any number of times.

mod image;
mod imports;
pub(crate) mod layout;

use atomc_diagnostics::{Diagnostic, SourceMap, Span};
use atomc_ir::debug::Description;
use atomc_ir::{Declarations, FunctionId, GlobalId, Level, Linkage, Module};
use cranelift_entity::PrimaryMap;

use crate::code::{Body, Code};
use crate::memory::Pointer;
use crate::{errors, library};
pub(crate) use image::Image;
pub use imports::provides;
pub(crate) use imports::word_at;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// As with `-O0`.
    Quick,
    Optimised,
    /// Nothing is moved or left out, and the machine keeps a list of its changes to memory.
    Traced,
}

pub struct Program {
    pub(crate) mode: Mode,
    pub(crate) code: Code,
    pub(crate) functions: PrimaryMap<FunctionId, Function>,
    pub(crate) image: Image,
    pub(crate) main: FunctionId,
    declarations: Declarations,
    debug: Option<Description>,
    sources: SourceMap,
}

pub(crate) enum Function {
    Own(Body),
    Library(library::Function),
    /// Nothing uses it.
    Absent,
}

/// Why a program cannot be interpreted, and what is needed to show that.
pub struct Refusal {
    pub diagnostic: Diagnostic,
    pub sources: SourceMap,
}

impl Program {
    /// `module` is all of a checked program, as lowering has left it.
    pub fn load(
        mut module: Module,
        sources: SourceMap,
        mode: Mode,
    ) -> Result<Program, Box<Refusal>> {
        assert!(module.checked, "the engine needs tagged pointers");
        match translate(&mut module, &sources, mode) {
            Ok((code, functions, image, main)) => Ok(Program {
                mode,
                code,
                functions,
                image,
                main,
                declarations: module.declarations,
                debug: module.debug,
                sources,
            }),
            Err(diagnostic) => {
                let diagnostic = *diagnostic;
                Err(Box::new(Refusal {
                    diagnostic,
                    sources,
                }))
            }
        }
    }

    pub fn sources(&self) -> &SourceMap {
        &self.sources
    }

    pub fn declarations(&self) -> &Declarations {
        &self.declarations
    }

    pub fn debug(&self) -> Option<&Description> {
        self.debug.as_ref()
    }

    pub fn global_address(&self, id: GlobalId) -> u32 {
        self.image.addresses[id]
    }

    pub fn function_at(&self, pointer: Pointer) -> Option<FunctionId> {
        layout::function_at(pointer.0).filter(|&id| self.functions.is_valid(id))
    }
}

type Translation = (Code, PrimaryMap<FunctionId, Function>, Image, FunctionId);

fn translate(
    module: &mut Module,
    sources: &SourceMap,
    mode: Mode,
) -> Result<Translation, Box<Diagnostic>> {
    imports::check(module, sources)?;
    let level = match mode {
        Mode::Quick => Some(Level::Quick),
        Mode::Optimised => Some(Level::Full),
        Mode::Traced => None,
    };
    atomc_ir::optimise_for_interpreter(module, level);
    let declarations = &module.declarations;
    let mut all = declarations.functions.iter();
    let main = all.find(|(_, it)| it.name == "main" && it.linkage != Linkage::Import);
    let (main, _) = main.ok_or_else(|| errors::missing("main", Span::NOWHERE))?;
    let image = Image::lay_out(declarations);
    let image = image.ok_or_else(|| errors::globals_too_large(layout::MOST_GLOBALS))?;

    let (mut code, mut functions) = (Code::new(module), PrimaryMap::new());
    for (id, declaration) in &declarations.functions {
        let name = &declaration.name;
        let too_large = || errors::function_too_large(name, word_at(sources, declaration.offset));
        functions.push(match module.bodies[id] {
            Some(_) => Function::Own(code.add(module, id, &image, mode).ok_or_else(too_large)?),
            None if declaration.linkage != Linkage::Import => Function::Absent,
            None => imports::function(name).map_or(Function::Absent, Function::Library),
        });
    }
    Ok((code, functions, image, main))
}
