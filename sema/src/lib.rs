//! Scopes and types: from the AST to the typed tree. Internal to atomc: no stable interface.
//!
//! [`check()`] walks the AST once, in source order. It resolves each name, gives each expression
//! a type, reports what breaks a rule or looks like a slip, and builds the typed [`tree`].
//! [`check_program`] then looks across the files of a program, as a linker would.

mod builtins;
mod check;
mod codes;
mod constant;
mod echoes;
mod errors;
pub mod index;
pub mod layout;
mod link;
mod lints;
pub mod scope;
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
    /// Whether to build an [`index::Index`] for an editor.
    pub index: bool,
    /// False if only the diagnostics are wanted. Each function then reuses the memory of the
    /// last, and there is no [`Program`].
    pub keep_bodies: bool,
}

impl Options {
    pub fn new(dialect: Dialect) -> Options {
        Options {
            dialect,
            index: false,
            keep_bodies: true,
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
    pub dialect: Dialect,
    options: Options,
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
    let analysis = check::Checker::new(ast, sources, interner, options, diagnostics).unit();
    echoes::remove(diagnostics, earlier, sources);
    analysis
}

impl Analysis {
    /// The typed tree, which exists only for a unit without errors.
    pub fn program(&self) -> Option<&Program> {
        self.is_whole().then_some(&self.program)
    }

    pub fn into_program(self) -> Option<Program> {
        self.is_whole().then_some(self.program)
    }

    /// The typed tree as far as it could be built. It may hold nodes of the error type.
    pub fn partial_program(&self) -> &Program {
        &self.program
    }

    pub fn types(&self) -> &types::Types {
        &self.program.types
    }

    pub fn defines_main(&self, interner: &Interner) -> bool {
        let main = interner.get("main");
        let mut functions = self.program.functions.values();
        functions.any(|function| Some(function.name) == main && function.body.is_some())
    }

    fn is_whole(&self) -> bool {
        self.options.keep_bodies && !self.has_errors
    }
}
