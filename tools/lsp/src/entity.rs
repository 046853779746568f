//! What a name means in one snapshot, and everywhere that it is written with that meaning.

use std::collections::BTreeMap;

use atomc_diagnostics::{SourceFile, Span};
use atomc_lexer::{Word, WordKind};
use atomc_sema::index::{DefinitionId, Kind};
use rustc_hash::FxHashSet;

use crate::macros::{self, Macro};
use crate::snapshot::Snapshot;

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Declared(DefinitionId),
    Macro(Macro),
}

pub(super) struct Entity {
    pub spelling: String,
    pub meaning: Meaning,
    pub mentions: Vec<Mention>,
}

#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub span: Span,
    pub is_declaration: bool,
}

impl Entity {
    /// The entity whose name the cursor touches, and that name.
    pub fn at(snapshot: &Snapshot, offset: u32) -> Option<(Entity, Span)> {
        let mut names = snapshot.main_words().filter(|it| it.kind == WordKind::Name);
        let word = names
            .find(|it| it.span.end >= offset)
            .filter(|it| it.span.start <= offset)?;
        let mut namesakes = Entity::named(snapshot, str::from_utf8(word.text).ok()?).into_iter();
        let entity = namesakes.find(|it| it.mentions.iter().any(|it| it.span == word.span))?;
        Some((entity, word.span))
    }

    /// All that are spelt so, in any scope.
    pub fn named(snapshot: &Snapshot, spelling: &str) -> Vec<Entity> {
        let mut declared = indexed(snapshot, spelling);
        let known: FxHashSet<Span> = declared.values().flatten().map(|it| it.span).collect();
        let is_left = |word: &Word| word.is(spelling) && !known.contains(&word.span);
        let as_macro = as_macro(snapshot, spelling, is_left);
        if as_macro.is_none() {
            for (id, span) in guesses(snapshot, is_left) {
                declared.entry(id).or_default().push(Mention {
                    span,
                    is_declaration: false,
                });
            }
        }
        let declared = declared
            .into_iter()
            .map(|(id, mentions)| (Meaning::Declared(id), mentions));
        let entity = |(meaning, mentions)| Entity {
            spelling: spelling.to_owned(),
            meaning,
            mentions,
        };
        declared.chain(as_macro).map(entity).collect()
    }

    /// The name in its definition, or in its first declaration. Nowhere for a built-in.
    pub fn home(&self, snapshot: &Snapshot) -> Span {
        match self.meaning {
            Meaning::Declared(id) => as_written(snapshot, snapshot.index().definitions[id].span),
            Meaning::Macro(it) => it.name,
        }
    }
}

/// The mentions that the checker has resolved.
fn indexed(snapshot: &Snapshot, spelling: &str) -> BTreeMap<DefinitionId, Vec<Mention>> {
    let (index, symbol) = (snapshot.index(), snapshot.interner.get(spelling));
    let mut found = BTreeMap::<_, Vec<_>>::new();
    for occurrence in &index.occurrences {
        if Some(index.definitions[occurrence.definition].name) != symbol {
            continue;
        }
        // A name that `##` has made, or that the parser has corrected, is written nowhere.
        let span = as_written(snapshot, occurrence.span);
        if snapshot.sources.text(span) == spelling.as_bytes() {
            let mention = Mention {
                span,
                is_declaration: occurrence.is_declaration,
            };
            found
                .entry(occurrence.definition)
                .or_default()
                .push(mention);
        }
    }
    found
}

/// A name that comes from a macro is written in the macro's body.
fn as_written(snapshot: &Snapshot, span: Span) -> Span {
    match snapshot.sources.expansion_at(span.start) {
        Some(it)
            if span.end >= span.start
                && span.end - span.start <= it.body.end - it.in_definition(span.start) =>
        {
            Span::new(it.in_definition(span.start), it.in_definition(span.end))
        }
        _ => span,
    }
}

fn as_macro(
    snapshot: &Snapshot,
    spelling: &str,
    is_left: impl Fn(&Word) -> bool,
) -> Option<(Meaning, Vec<Mention>)> {
    let sources = &snapshot.sources;
    let mut definitions = macros::all(snapshot);
    definitions.retain(|it| sources.text(it.name) == spelling.as_bytes());
    // Of the branches of an `#if`, the one that counts is the one that was used.
    let is_used = |it: &&Macro| sources.expansions().iter().any(|used| used.name == it.name);
    let definition = *definitions.iter().find(is_used).or(definitions.first())?;
    let mut mentions = Vec::new();
    for (_, file) in sources.files().filter(|(_, it)| it.origin.is_users()) {
        for Word { span, .. } in snapshot.words(file).filter(&is_left) {
            if !is_in_include(file, span) {
                let is_declaration = definitions.iter().any(|it| it.name == span);
                mentions.push(Mention {
                    span,
                    is_declaration,
                });
            }
        }
    }
    Some((Meaning::Macro(definition), mentions))
}

/// The `assert` of `#include <assert.h>` is no macro.
fn is_in_include(file: &SourceFile, span: Span) -> bool {
    let line = file.line(file.line_at(span.start)).trim_ascii_start();
    line.strip_prefix(b"#")
        .is_some_and(|it| it.trim_ascii_start().starts_with(b"include"))
}

/// The checker never sees a statement that is too broken to parse, or one that `#if` skips. A
/// name there is taken to mean what is in scope.
fn guesses(snapshot: &Snapshot, is_left: impl Fn(&Word) -> bool) -> Vec<(DefinitionId, Span)> {
    let code: Vec<_> = snapshot.main_words().filter(Word::is_code).collect();
    let guess = |[before, word]: &[Word; 2]| {
        if !is_left(word) || before.is_selector() {
            return None;
        }
        let mut visible = snapshot.index().visible_at(word.span.start);
        let (id, _) = visible.find(|(_, it)| {
            snapshot.interner.spelling(it.name) == word.text
                && (it.kind == Kind::Tag) == before.introduces_tag()
        })?;
        Some((id, word.span))
    };
    code.array_windows().filter_map(guess).collect()
}
