//! Tokens to a syntax tree. Internal to atomc: no stable interface.
//!
//! [`parse`] is the entry point. Read `ast` for what it builds, and `cursor` and `grammar` for how.
//! `edition` cuts AtomC out of C, and `recovery` takes over when the program has a mistake.

pub mod ast;
mod constraints;
mod cursor;
mod edition;
mod errors;
mod failure;
mod grammar;
pub mod list;
mod names;
mod nodes;
mod recovery;

use atomc_diagnostics::{Diagnostic, Diagnostics, SourceMap};
use atomc_lexer::{Dialect, Interner, Tokens};

pub use ast::Ast;
use cursor::Parser;
use edition::Syntax;
pub use errors::CODES;
pub use errors::edition::keyword as keyword_not_in_edition;

/// Reads one preprocessed file. There is always a tree, whatever mistakes were reported.
pub fn parse(
    tokens: &Tokens,
    sources: &SourceMap,
    interner: &Interner,
    dialect: Dialect,
    diagnostics: &mut Diagnostics,
) -> Ast {
    let syntax = Syntax::of(dialect, tokens.standard);
    let start = || Parser::new(&tokens.list, sources, interner, syntax);

    // A correct program pays nothing for recovery: only a wrong one is read again, with care.
    let mut parser = start();
    let may_be_correct = !diagnostics.has_errors() && !syntax.lacks_an_operator(&tokens.list);
    let is_correct = may_be_correct && parser.unit().is_ok() && {
        parser.check_tree();
        !parser.complaints.iter().any(Diagnostic::is_error)
    };
    let mut ast = if is_correct {
        parser
            .complaints
            .into_iter()
            .for_each(|it| diagnostics.push(it));
        parser.ast
    } else {
        recovery::parse(start(), diagnostics)
    };
    ast.macros.clone_from(&tokens.macros);
    ast.standard = tokens.standard;
    for record in ast.records.values_mut() {
        record.packing = tokens.packing.get(&record.span.end).copied();
    }
    ast
}
