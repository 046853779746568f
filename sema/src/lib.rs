//! Scopes and types: from the AST to the typed tree. Internal to atomc: no stable interface.
//!
//! [`check()`] walks the AST once, in source order. It resolves each name, gives each expression
//! a type, reports what breaks a rule, and builds the typed [`tree`]. The warnings and the
//! editor's [`index`] then read the finished trees. [`check_program`] looks across the files of
//! a program, as a linker would.

mod annotations;
mod builtins;
mod check;
mod codes;
mod constant;
mod course;
mod errors;
mod follow_on;
pub mod index;
pub mod layout;
mod link;
mod lints;
mod rules;
pub mod scope;
mod show;
pub mod tree;
pub mod types;

use atomc_diagnostics::{Diagnostics, SourceMap};
use atomc_lexer::{Dialect, Interner};
use atomc_parser::Ast;

pub use atomc_parser::list;
pub use builtins::{BUILTINS, BuiltinFunction};
pub use codes::{DENIED_BY_DEFAULT, codes};
pub use link::{Linking, check_program};

pub use tree::Program;

/// The largest variable, in bytes. All static data must lie within a 32-bit offset of the code.
pub const MAX_OBJECT_SIZE: u64 = 1 << 30;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub dialect: Dialect,
    pub processor: types::Processor,
    /// Whether a global without an initialiser gives way to another file's definition.
    pub common: bool,
    /// Whether to build an [`index::Index`] for an editor.
    pub index: bool,
}

impl Options {
    pub fn new(dialect: Dialect) -> Options {
        Options {
            dialect,
            processor: types::Processor::default(),
            common: false,
            index: false,
        }
    }
}

/// All that is known about one translation unit, with or without errors.
#[derive(Debug)]
pub struct Analysis {
    pub index: Option<index::Index>,
    program: Program,
    /// The names of the file scope, in order of declaration.
    pub file_scope: Vec<scope::Binding>,
    rules: rules::Rules,
    has_errors: bool,
    /// A syntax error may have swallowed a definition.
    is_damaged: bool,
}

/// Checks one translation unit. An error that is already in `diagnostics` counts as its own.
pub fn check(
    ast: &Ast,
    sources: &SourceMap,
    interner: &Interner,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Analysis {
    let earlier = diagnostics.as_slice().len();
    let checker = check::Checker::new(ast, sources, interner, options, diagnostics);
    let mut checked = checker.unit();
    if diagnostics.has_errors() {
        let again = course::check_again(ast, sources, interner, options, diagnostics, earlier);
        checked = again.unwrap_or(checked);
    }
    let (mut analysis, annotations) = checked;
    analysis.program.find_reachable_statements();
    lints::run(ast, &analysis, &annotations, sources, interner, diagnostics);
    follow_on::remove(diagnostics, earlier, sources);
    follow_on::blame_spaced_macros(diagnostics, sources);
    analysis.index = index::Index::new(ast, &analysis, &annotations, sources);
    analysis
}

impl Analysis {
    /// The typed tree, which exists only for a unit without errors.
    pub fn program(&self) -> Option<&Program> {
        (!self.has_errors).then_some(&self.program)
    }

    /// The typed tree as far as it could be built. It may hold nodes of the error type.
    pub fn partial_program(&self) -> &Program {
        &self.program
    }

    pub fn dialect(&self) -> Dialect {
        self.rules.dialect
    }

    pub fn types(&self) -> &types::Types {
        &self.program.types
    }

    pub fn defines_main(&self, interner: &Interner) -> bool {
        let main = interner.get("main");
        let mut functions = self.program.functions.values();
        functions.any(|function| Some(function.name) == main && function.body.is_some())
    }
}
