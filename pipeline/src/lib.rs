//! The phases of the compiler, in order. Internal to atomc: no stable interface.
//!
//! ```text
//!       preprocess       parse      check            lower, optimise
//! text ───────────▶ tokens ───▶ AST ───▶ typed tree ───────────────▶ IR
//! ```
//!
//! The front end goes on past mistakes, so that it can report them all. Only a program without
//! errors is lowered. Files, the clock and the terminal belong to the caller: see [`Host`].

mod compilation;
mod editor;
mod headers;
mod settings;
mod settings_notes;
mod warnings;

use std::path::PathBuf;

use atomc_diagnostics::FileId;
use atomc_ir::Module;
use atomc_lexer::{Interner, Tokens};
use atomc_lower::LowerOptions;
use atomc_parser::Ast;
use atomc_sema::Analysis;

pub use compilation::{Compilation, Host};
pub use settings::{Settings, SettingsFile, check_standard};
pub use warnings::Warnings;

/// One source file that has been through the front end.
pub struct Unit {
    pub file: FileId,
    /// The user's headers that it includes.
    pub headers: Vec<PathBuf>,
    pub analysis: Analysis,
    /// Its names, if it was read by another compilation, on a thread of its own.
    pub own_interner: Option<Interner>,
}

impl Unit {
    /// `shared` is that of the compilation.
    pub fn interner<'a>(&'a self, shared: &'a Interner) -> &'a Interner {
        self.own_interner.as_ref().unwrap_or(shared)
    }
}

impl<H: Host> Compilation<H> {
    /// From text to the typed tree.
    pub fn front_end(&mut self, file: FileId) -> Option<Unit> {
        self.with_enough_headers(|this| {
            let mut tokens = this.preprocess(file)?;
            let headers = std::mem::take(&mut tokens.included);
            let ast = this.parse(tokens);
            let analysis = this.check(&ast, atomc_sema::Options::new(this.dialect()));
            Some(Unit {
                file,
                headers,
                analysis,
                own_interner: None,
            })
        })
    }

    /// From the typed tree to optimised IR, or `None` if the unit has errors.
    pub fn middle_end(
        &mut self,
        unit: Unit,
        lowering: LowerOptions,
        optimiser: impl FnOnce(&Module) -> atomc_ir::Options,
    ) -> Option<Module> {
        let program = unit.analysis.program()?;
        let mut module = atomc_lower::lower(
            program,
            unit.interner(&self.interner),
            &self.sources,
            lowering,
        );
        // The optimiser can reuse the tree's memory.
        drop(unit);
        self.host.phase_ended("lower");
        let options = optimiser(&module);
        atomc_ir::optimise(&mut module, options);
        self.host.phase_ended("optimise");
        Some(module)
    }

    /// The units as one module that is not yet optimised, or `None` if one has errors. They must
    /// be all of the program, and [`Compilation::check_program`] must have found no fault in them.
    pub fn lower_program(&mut self, units: &[Unit], mut options: LowerOptions) -> Option<Module> {
        (options.whole_program, options.is_alone) = (units.len() == 1, units.len() == 1);
        let lower = |unit: &Unit| {
            let (program, interner) = (unit.analysis.program()?, unit.interner(&self.interner));
            Some(atomc_lower::lower(
                program,
                interner,
                &self.sources,
                options,
            ))
        };
        let mut modules = units.iter().map(lower).collect::<Option<Vec<_>>>()?;
        self.host.phase_ended("lower");
        match options.whole_program {
            true => modules.pop(),
            false => Some(atomc_ir::merge(modules, &|_| false)),
        }
    }

    /// `None` after an error that makes the rest unreadable, such as a missing header.
    pub fn preprocess(&mut self, file: FileId) -> Option<Tokens> {
        let tokens = self.with_lexer(file, atomc_lexer::preprocess);
        (!tokens.incomplete).then_some(tokens)
    }

    pub fn parse(&mut self, tokens: Tokens) -> Ast {
        self.has_short_headers = tokens.has_short_headers;
        let (sources, interner, dialect) = (&self.sources, &self.interner, self.dialect());
        let ast = atomc_parser::parse(&tokens, sources, interner, dialect, &mut self.diagnostics);
        self.host.phase_ended("parse");
        ast
    }

    fn check(&mut self, ast: &Ast, mut options: atomc_sema::Options) -> Analysis {
        (options.processor, options.common) = (self.settings.processor, self.settings.common);
        let (sources, interner) = (&self.sources, &self.interner);
        let analysis = atomc_sema::check(ast, sources, interner, options, &mut self.diagnostics);
        self.host.phase_ended("check");
        analysis
    }
}
