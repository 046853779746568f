//! The phases of the compiler, in order.
//!
//! ```text
//!       preprocess       parse      check            lower, optimise     compile       link
//! text ───────────▶ tokens ───▶ AST ───▶ typed tree ───────────────▶ SSA ─────▶ object ───▶ image
//! ```
//!
//! The front end, up to the typed tree, goes on past mistakes so as to report them all. The
//! back end starts only when no file has an error.

mod backend;
mod compilation;
mod inputs;
mod link;
mod system_linker;

use std::path::{Path, PathBuf};

use atomc_codegen::Object;
use atomc_ir::Module;
use atomc_lexer::Tokens;
use atomc_parser::Ast;
use atomc_sema::Analysis;

use crate::input;
use crate::status::{Failure, Outcome};
pub(crate) use backend::Backend;
pub(crate) use compilation::Compilation;
pub(crate) use inputs::Inputs;

/// One source file that has been through the front end.
pub(crate) struct Unit {
    pub path: PathBuf,
    /// The user's headers that it includes.
    pub headers: Vec<PathBuf>,
    pub analysis: Analysis,
}

impl Compilation<'_> {
    /// Text to typed tree. Without `keep_bodies` only the diagnostics come of it.
    pub(crate) fn front_end(&mut self, path: &Path, keep_bodies: bool) -> Outcome<Unit> {
        let mut tokens = self.preprocess(path)?;
        let headers = std::mem::take(&mut tokens.included);
        let ast = self.parse(tokens);
        let analysis = self.check(ast, keep_bodies);
        let path = path.to_owned();
        Ok(Unit {
            path,
            headers,
            analysis,
        })
    }

    pub(crate) fn front_ends(
        &mut self,
        paths: &[PathBuf],
        keep_bodies: bool,
    ) -> Outcome<Vec<Unit>> {
        paths
            .iter()
            .map(|path| self.front_end(path, keep_bodies))
            .collect()
    }

    /// Typed tree to machine code.
    fn back_end(&mut self, unit: Unit, backend: &Backend) -> Outcome<Object> {
        let name = input::name(&unit.path);
        let mut module = self.lower(unit, backend)?;
        self.optimise(&mut module, backend);
        self.compile(&name, module, backend)
    }

    pub(crate) fn preprocess(&mut self, path: &Path) -> Outcome<Tokens> {
        let tokens = self.with_lexer(path, atomc_lexer::preprocess)?;
        match tokens.incomplete {
            true => Err(Failure::Reported),
            false => Ok(tokens),
        }
    }

    pub(crate) fn parse(&mut self, tokens: Tokens) -> Ast {
        let (sources, interner, dialect) = (&self.sources, &self.interner, self.dialect());
        let ast = atomc_parser::parse(&tokens, sources, interner, dialect, &mut self.diagnostics);
        self.timings.lap("parse");
        ast
    }

    fn check(&mut self, ast: Ast, keep_bodies: bool) -> Analysis {
        let mut options = atomc_sema::Options::new(self.dialect());
        options.keep_bodies = keep_bodies;
        let (sources, interner) = (&self.sources, &self.interner);
        let analysis = atomc_sema::check(&ast, sources, interner, options, &mut self.diagnostics);
        self.timings.lap("check");
        analysis
    }

    pub(crate) fn lower(&mut self, unit: Unit, backend: &Backend) -> Outcome<Module> {
        let program = unit.analysis.program().ok_or(Failure::Reported)?;
        let module = atomc_lower::lower(program, &self.interner, &self.sources, backend.lowering);
        self.timings.lap("lower");
        Ok(module)
    }

    pub(crate) fn optimise(&mut self, module: &mut Module, backend: &Backend) {
        atomc_ir::optimise(module, backend.optimiser(module));
        self.timings.lap("optimise");
    }

    fn compile(&mut self, name: &str, module: Module, backend: &Backend) -> Outcome<Object> {
        let (sources, options) = (&self.sources, backend.generator(&module));
        let object =
            atomc_codegen::compile(name, &module, sources, &options, &mut self.diagnostics);
        if backend.whole_program {
            // The process is about to end, which frees the memory quicker than `drop` would.
            std::mem::forget(module);
        }
        self.timings.lap("compile");
        object.ok_or(Failure::Reported)
    }
}
