//! The checks that need every file of the program: what a linker would find, with source lines.
//!
//! Each unit has been checked alone, trusting its declarations. Now each name that is used must
//! have exactly one definition somewhere, and of the type that was promised.

use atomc_diagnostics::{Diagnostic, Diagnostics, SourceMap, Span, suggest};
use atomc_lexer::{Interner, header_declaring};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::Analysis;
use crate::errors::{self, HINTED_ERRORS};

use crate::tree::{Builtin, Linkage};
use crate::types::{TypeId, Types};

#[derive(Clone, Copy)]
pub struct Linking<'a> {
    pub needs_main: bool,
    /// Whether the first of two definitions of a name wins, instead of being an error.
    pub allows_duplicates: bool,
    /// Whether a library or an object file defines this name.
    pub is_provided: &'a dyn Fn(&str) -> bool,
}

/// A function or global of one unit.
#[derive(Clone, Copy)]
struct Entry<'a> {
    name: &'a str,
    span: Span,
    ty: TypeId,
    types: &'a Types,
    interner: &'a Interner,
    is_external: bool,
    is_defined: bool,
    is_weak: bool,
    is_thread_local: bool,
    first_use: Option<Span>,
}

type Definitions<'a> = IndexMap<&'a str, Entry<'a>, FxBuildHasher>;

/// Reports what is undefined, defined twice or declared differently across `units`, which share
/// `sources`. A prototype of a built-in that no unit defines comes to mean that built-in.
pub fn check_program(
    units: &mut [(&mut Analysis, &Interner)],
    linking: Linking,
    sources: &SourceMap,
    diagnostics: &mut Diagnostics,
) {
    if units.iter().any(|(unit, _)| unit.is_damaged) {
        return;
    }
    adopt_builtins(units);
    let entries: Vec<Entry> = units
        .iter()
        .flat_map(|(unit, interner)| entries(unit, interner))
        .collect();
    let mut definitions = Definitions::default();
    for &entry in entries
        .iter()
        .filter(|entry| entry.is_defined && entry.is_external)
    {
        match definitions.get(entry.name) {
            Some(_) if entry.is_weak || linking.allows_duplicates => {}
            Some(&first) if !first.is_weak => {
                diagnostics.push(defined_twice(entry, first, sources))
            }
            _ => _ = definitions.insert(entry.name, entry),
        }
    }
    for &entry in &entries {
        if !entry.is_defined && entry.is_external && !sources.is_built_in(entry.span) {
            check_use(entry, &definitions, &entries, linking, diagnostics);
        }
    }
    let has_main =
        definitions.get("main").is_some_and(Entry::is_function) || (linking.is_provided)("main");
    if linking.needs_main && !has_main && !diagnostics.has_errors() {
        diagnostics.push(errors::missing_main(similar_definition("main", &entries)));
    }
}

/// Reports a declaration that is used, if its definition is missing or of another type.
fn check_use(
    entry: Entry,
    definitions: &Definitions,
    entries: &[Entry],
    linking: Linking,
    diagnostics: &mut Diagnostics,
) {
    let Some(used) = entry.first_use else { return };
    let name = || errors::shorten(entry.name);
    let error = match definitions.get(entry.name) {
        Some(definition) if entry.is_thread_local != definition.is_thread_local => {
            errors::thread_local_differs(&name(), entry.span, definition.span)
        }
        Some(definition) if entry.agrees_with(definition) => return,
        Some(definition) => {
            errors::files_disagree(&name(), entry.declaration(), definition.declaration())
        }
        None if header_declaring(entry.name).is_some() || (linking.is_provided)(entry.name) => {
            return;
        }
        None => {
            let gives_hints = diagnostics.error_count() < HINTED_ERRORS;
            let similar = gives_hints.then(|| similar_definition(entry.name, entries));
            errors::undefined(
                &name(),
                entry.is_function(),
                used,
                entry.span,
                similar.flatten(),
            )
        }
    };
    diagnostics.push(error);
}

fn adopt_builtins(units: &mut [(&mut Analysis, &Interner)]) {
    for position in 0..units.len() {
        for id in units[position].0.program.functions.keys() {
            let (unit, interner) = &units[position];
            let (function, rules) = (&unit.program[id], unit.rules);
            let is_wanted = function.body.is_none()
                && function.builtin.is_none()
                && function.first_use.is_some();
            let Some(builtin) = is_wanted
                .then(|| Builtin::named_or_alias(interner.name(function.name), rules))
                .flatten()
            else {
                continue;
            };
            let name = interner.name(function.name);
            let is_defined = units.iter().any(|(unit, interner)| {
                entries(unit, interner).any(|it| it.is_defined && it.is_external && it.name == name)
            });
            let program = &mut units[position].0.program;
            let ty = builtin.function_type(&mut program.types, rules);
            if !is_defined
                && program
                    .types
                    .compatible_but_for_qualifiers(ty, program[id].ty)
            {
                program.functions[id].builtin = Some(builtin);
            }
        }
    }
}

fn entries<'a>(unit: &'a Analysis, interner: &'a Interner) -> impl Iterator<Item = Entry<'a>> {
    let (program, types) = (&unit.program, &unit.program.types);
    let functions = program.functions.values().filter(|it| it.builtin.is_none());
    let functions = functions.map(move |it| Entry {
        name: it.asm_label.as_deref().unwrap_or(interner.name(it.name)),
        span: it.span,
        ty: it.ty,
        types,
        interner,
        is_external: it.linkage == Linkage::External,
        is_defined: it.body.is_some(),
        is_weak: it.is_weak,
        is_thread_local: false,
        first_use: it.first_use,
    });
    let globals = program
        .globals
        .values()
        .filter(|it| it.linkage != Linkage::None);
    functions.chain(globals.filter_map(move |it| {
        Some(Entry {
            name: it.asm_label.as_deref().unwrap_or(interner.name(it.name?)),
            span: it.span,
            ty: it.ty,
            types,
            interner,
            is_external: it.linkage == Linkage::External,
            is_defined: it.data.is_some(),
            is_weak: it.is_weak,
            is_thread_local: it.is_thread_local,
            first_use: it.first_use,
        })
    }))
}

impl Entry<'_> {
    fn is_function(&self) -> bool {
        self.types.signature(self.ty).is_some()
    }

    fn agrees_with(&self, other: &Entry) -> bool {
        self.types
            .agrees_across_units(self.ty, other.types, other.ty)
    }

    fn declaration(&self) -> (Span, String) {
        (
            self.span,
            errors::shorten(&self.types.declaration(self.ty, self.name, self.interner)),
        )
    }
}

fn defined_twice(again: Entry, first: Entry, sources: &SourceMap) -> Diagnostic {
    let place = |span| {
        sources
            .location(span)
            .map(|it| (&sources.file(it.file).name, it.line, it.column))
    };
    errors::defined_in_two_files(
        &errors::shorten(again.name),
        again.span,
        first.span,
        again.is_function(),
        place(again.span) == place(first.span),
    )
}

/// A private definition of this name, or one that nothing uses and is spelt nearly the same.
fn similar_definition<'a>(name: &str, entries: &[Entry<'a>]) -> Option<(&'a str, Span)> {
    let defined = entries.iter().filter(|entry| entry.is_defined);
    let unused = defined
        .clone()
        .filter(|entry| entry.first_use.is_none())
        .map(|entry| entry.name);
    let named = |name: &str| {
        defined
            .clone()
            .find(|entry| entry.name == name)
            .map(|entry| (entry.name, entry.span))
    };
    named(name)
        .filter(|_| name != "main")
        .or_else(|| named(suggest::nearest(name, unused)?))
}
