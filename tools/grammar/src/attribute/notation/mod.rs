//! Reads and writes the equations in a rule's braces.
//!
//! Students copy them from lectures, and no two lectures agree. So `E1.val`, `val[1]` and `$1`
//! all name an attribute, `=`, `:=` and `←` all define one, and nothing has to be declared.

mod affixes;
mod check;
mod names;
mod parser;
mod positions;
mod resolve;
mod scanner;
mod write;

use atomc_diagnostics::{Diagnostics, SourceFile};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::{Definition, schedule};
use crate::bnf::Grammar;
pub(super) use write::Writer;

/// The attribute grammar in `file`, or `None` after an error.
pub fn read(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Definition> {
    define(
        crate::read::read_with_equations(file, diagnostics)?,
        diagnostics,
    )
}

/// Reads the braces in the rules of `grammar` as equations.
pub fn define(grammar: Grammar, diagnostics: &mut Diagnostics) -> Option<Definition> {
    let mut found = Diagnostics::default();
    let definition = stages(grammar, &mut found);
    // The rules that one EBNF group becomes share their braces, and so their mistakes.
    let mut seen = FxHashSet::default();
    for diagnostic in found.into_vec() {
        if seen.insert((diagnostic.span(), diagnostic.message.clone())) {
            diagnostics.push(diagnostic);
        }
    }
    definition
}

/// A stage runs only if those before it found no error, from which others would merely follow.
fn stages(grammar: Grammar, diagnostics: &mut Diagnostics) -> Option<Definition> {
    let mut actions = SecondaryMap::<_, Vec<_>>::new();
    let mut all_braces = grammar.rules.values().flat_map(|rule| &rule.braces);
    let has_stack = all_braces.any(|it| scanner::scan(it).is_ok_and(parser::assigns_to_stack));
    for (id, rule) in grammar.own_rules() {
        for braces in &rule.braces {
            let top = has_stack.then_some(braces.position);
            match scanner::scan(braces).and_then(|tokens| parser::parse(tokens, top)) {
                Ok(statements) => {
                    actions[id].extend(statements.into_iter().map(|it| (braces.position, it)))
                }
                Err(error) => diagnostics.push(*error),
            }
        }
    }
    if diagnostics.has_errors() {
        return None;
    }
    positions::skip_terminals(&grammar, &mut actions, diagnostics);
    let resolved = affixes::resolve(&grammar, &mut actions);
    resolved.map_err(|error| diagnostics.push(*error)).ok()?;
    let mut definition = resolve::resolve(grammar, &actions, diagnostics);
    if !diagnostics.has_errors() {
        check::check(&mut definition, diagnostics);
    }
    if diagnostics.has_errors() {
        return None;
    }
    schedule::schedule(&mut definition, diagnostics);
    Some(definition)
}
