//! Tokens to a syntax tree. Internal to atomc: no stable interface.
//!
//! [`parse`] is the entry point. Read `ast` for what it builds, `grammar` for how, and
//! `recovery` for what happens when the program has a mistake.

pub mod ast;
mod cursor;
mod errors;
mod grammar;
pub mod list;
mod names;
mod print;
mod recovery;
mod translate;

use atomc_diagnostics::{Diagnostics, SourceMap};
use atomc_lexer::{Dialect, Interner, Tokens};

pub use ast::Ast;
use cursor::Parser;
pub use errors::CODES;
pub use errors::edition::keyword as keyword_not_in_edition;
pub use print::{print_dot, print_text};
pub use translate::{draw_dag, print_dag, print_postfix};

/// Reads one preprocessed file. There is always a tree, whatever mistakes were reported.
pub fn parse(
    tokens: &Tokens,
    sources: &SourceMap,
    interner: &Interner,
    dialect: Dialect,
    diagnostics: &mut Diagnostics,
) -> Ast {
    let start = || {
        let mut parser = Parser::new(&tokens.list, sources, interner, dialect);
        parser.ast.standard = tokens.standard;
        parser
    };
    let has_foreign_operator = || tokens.list.iter().any(|it| it.kind.is_c_only_operator());
    let is_suspect = diagnostics.has_errors() || dialect.is_edition() && has_foreign_operator();

    // A correct program pays nothing for recovery: only a wrong one is read again, with care.
    let mut parser = start();
    let is_correct = !is_suspect && parser.unit().is_ok() && parser.complaints.is_empty();
    let mut ast = if is_correct {
        parser.ast
    } else {
        recovery::parse(start(), diagnostics)
    };
    ast.macros.clone_from(&tokens.macros);
    ast
}
