//! The names that could stand at the cursor.
//!
//! Code at a cursor is seldom whole. But in C a name must be declared before it is used, so what
//! follows the cursor does not matter: the text is cut there, finished off with a name and the
//! missing brackets, and checked. The checker then knows the scope, and the type before a `.`.

use std::path::Path;

use atomc_lexer::{HEADERS, Header, Word, WordKind};
use atomc_sema::index::{Definition, Kind};
use atomc_sema::{BUILTINS, BuiltinFunction};
use gen_lsp_types::{CompletionItem, CompletionItemKind as ItemKind, Documentation};
use rustc_hash::FxHashSet;

use crate::snapshot::Snapshot;
use crate::workspace::Workspace;
use crate::{brackets, hover, macros};

/// Stands for the name that is being typed. Names that start so are never offered.
const PLACEHOLDER: &str = "__cursor";

pub(super) fn items(
    workspace: &Workspace,
    snapshot: &Snapshot,
    offset: u32,
) -> Vec<CompletionItem> {
    let words = snapshot.main_words();
    let mut before: Vec<_> = words.take_while(|it| it.span.start < offset).collect();
    let typed = before.pop_if(|it| it.kind == WordKind::Name && it.span.end >= offset);
    if before
        .last()
        .is_some_and(|last| takes_no_name(last, offset, typed.is_some()))
    {
        return Vec::new();
    }
    let start = typed.map_or(offset, |it| it.span.start);
    let supposed = [(snapshot.path.clone(), finished(snapshot, &before, start))];
    let Some(cut) = Snapshot::take(workspace, &snapshot.path, &supposed) else {
        return Vec::new();
    };
    let mut items = match before.iter().rfind(|it| it.is_code()) {
        Some(last) if last.is_selector() => fields(&cut, last)
            .or_else(|| fields(snapshot, last))
            .unwrap_or_default(),
        Some(last) if last.introduces_tag() => declared(&cut, start, true),
        _ => [
            declared(&cut, start, false),
            macros(&cut),
            library(&cut),
            keywords(&cut),
        ]
        .concat(),
    };
    let mut seen = FxHashSet::default();
    items.retain(|it| !it.label.starts_with("__") && seen.insert(it.label.clone()));
    for (rank, item) in items.iter_mut().enumerate() {
        item.sort_text = Some(format!("{rank:06}"));
    }
    items
}

/// Whether the cursor is in a comment or a literal, or was only triggered by a comparison.
fn takes_no_name(last: &Word, offset: u32, is_typing: bool) -> bool {
    let is_open = match last.text {
        [b'/', b'*', .., b'*', b'/'] => false,
        [first @ (b'"' | b'\''), .., last] => first != last,
        _ => true,
    };
    match last.kind {
        WordKind::Sign => last.is(">") && last.span.end == offset && !is_typing,
        WordKind::Name => false,
        _ => offset < last.span.end || offset == last.span.end && is_open,
    }
}

/// The text up to `end`, and the least that makes a program of it.
fn finished(snapshot: &Snapshot, words: &[Word], end: u32) -> Vec<u8> {
    let file = snapshot.main_file();
    let mut text = file.text[..(end - file.start) as usize].to_vec();
    text.extend(PLACEHOLDER.bytes().chain(*b"\n"));
    let open = brackets::open_after(words.iter().copied());
    let is_block = |it: &&brackets::Open| it.sign == b'{' && !it.follows("=");
    let blocks = open.iter().take_while(is_block).count();
    for bracket in open[blocks..].iter().rev() {
        text.extend((0..bracket.semicolons_due()).map(|_| b';'));
        let closer = match bracket.sign {
            b'(' => ")",
            b'[' => "]",
            b'?' => ": 0",
            _ => "}",
        };
        text.extend(closer.bytes());
    }
    text.push(b';');
    for block in open[..blocks].iter().rev() {
        text.extend(if block.follows("do") {
            &b"} while (0);"[..]
        } else {
            b"}"
        });
    }
    text
}

fn fields(snapshot: &Snapshot, selector: &Word) -> Option<Vec<CompletionItem>> {
    let index = snapshot.index();
    let &(_, record) = index
        .accesses
        .iter()
        .find(|(span, _)| *span == selector.span)?;
    let fields = index.fields(snapshot.analysis.types(), record).into_iter();
    Some(fields.map(|it| declared_item(snapshot, it)).collect())
}

fn declared(snapshot: &Snapshot, offset: u32, tags: bool) -> Vec<CompletionItem> {
    let visible = snapshot.index().visible_at(offset).map(|(_, it)| it);
    let mut wanted: Vec<_> = visible
        .filter(|it| (it.kind == Kind::Tag) == tags)
        .collect();
    wanted.sort_by_key(|it| snapshot.sources.is_built_in(it.span));
    wanted
        .into_iter()
        .map(|it| declared_item(snapshot, it))
        .collect()
}

fn declared_item(snapshot: &Snapshot, definition: &Definition) -> CompletionItem {
    let kinds = snapshot.client.completion_kinds;
    let kind = match definition.kind {
        Kind::Builtin(builtin) => return builtin_item(builtin.about()),
        Kind::Function => ItemKind::Function,
        Kind::Field => ItemKind::Field,
        Kind::Typedef | Kind::Tag => kinds.choose(ItemKind::Struct, ItemKind::Class),
        Kind::Enumerator(_) => kinds.choose(ItemKind::EnumMember, ItemKind::Value),
        Kind::Global | Kind::Local | Kind::Parameter | Kind::Label => ItemKind::Variable,
    };
    item(
        snapshot.interner.name(definition.name),
        kind,
        Some(hover::declaration(snapshot, definition)),
    )
}

fn macros(snapshot: &Snapshot) -> Vec<CompletionItem> {
    let kinds = snapshot.client.completion_kinds;
    let all = macros::all(snapshot).into_iter();
    all.map(|it| {
        item(
            &it.spelling(snapshot),
            kinds.choose(ItemKind::Constant, ItemKind::Value),
            Some(it.text(snapshot)),
        )
    })
    .collect()
}

/// The functions that the program could call but has not yet mentioned.
fn library(snapshot: &Snapshot) -> Vec<CompletionItem> {
    let builtins = BUILTINS.iter().filter(|_| !snapshot.dialect.is_strict());
    let files = snapshot
        .sources
        .files()
        .filter(|(_, it)| !it.origin.is_users());
    // The system's version of a header has all that the built-in one has.
    let names: Vec<&Path> = files
        .map(|(_, it)| Path::new(it.name.trim_matches(['<', '>'])))
        .collect();
    let is_included = |header: &Header| names.iter().any(|it| it.ends_with(header.name));
    let headers = HEADERS.iter().copied().filter(is_included);
    let functions = headers.flat_map(Header::prototypes).map(|it| {
        item(
            it.name,
            ItemKind::Function,
            Some(it.text.trim_end_matches(';').to_owned()),
        )
    });
    builtins.map(builtin_item).chain(functions).collect()
}

fn builtin_item(builtin: &BuiltinFunction) -> CompletionItem {
    CompletionItem {
        documentation: Some(Documentation::String(builtin.documentation.to_owned())),
        ..item(
            builtin.name,
            ItemKind::Function,
            Some(builtin.declaration.to_owned()),
        )
    }
}

fn keywords(snapshot: &Snapshot) -> Vec<CompletionItem> {
    let everyday = snapshot.keywords().filter(|it| !it.starts_with('_'));
    everyday
        .map(|it| item(it, ItemKind::Keyword, None))
        .collect()
}

fn item(label: &str, kind: ItemKind, detail: Option<String>) -> CompletionItem {
    CompletionItem {
        label: label.to_owned(),
        kind: Some(kind),
        detail,
        ..CompletionItem::default()
    }
}
