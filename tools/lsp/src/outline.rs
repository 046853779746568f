//! The outline: what a file defines outside its functions.

// The protocol's structs have a `deprecated` field that is itself deprecated, yet must be given.
#![allow(deprecated)]

use atomc_diagnostics::Span;
use atomc_sema::index::{Definition, Kind};
use atomc_sema::types::TypeKind;
use gen_lsp_types::{
    BaseSymbolInformation, DocumentSymbol, Location, SymbolInformation, SymbolKind, Uri,
};

use crate::snapshot::Snapshot;
use crate::{hover, macros};

pub(super) fn tree(snapshot: &Snapshot) -> Vec<DocumentSymbol> {
    let definitions = snapshot.index().definitions.values();
    let outermost =
        definitions.filter(|it| it.scope_end.is_none() && snapshot.is_in_main_file(it.span));
    let listed =
        outermost.filter(|it| !matches!(it.kind, Kind::Field | Kind::Label | Kind::Parameter));
    let mut symbols: Vec<_> = listed.map(|it| with_fields(snapshot, it)).collect();
    for it in macros::all(snapshot)
        .into_iter()
        .filter(|it| snapshot.is_in_main_file(it.name))
    {
        symbols.push(symbol(
            snapshot,
            it.spelling(snapshot),
            SymbolKind::Constant,
            it.name,
            it.extent,
        ));
    }
    symbols.sort_by_key(|it| {
        (
            it.selection_range.start.line,
            it.selection_range.start.character,
        )
    });
    symbols
}

/// The same for a client that cannot show a tree.
pub(super) fn list(snapshot: &Snapshot, uri: &Uri) -> Vec<SymbolInformation> {
    let entry = |symbol: &DocumentSymbol, container_name| SymbolInformation {
        deprecated: None,
        location: Location {
            uri: uri.clone(),
            range: symbol.range,
        },
        base_symbol_information: BaseSymbolInformation {
            name: symbol.name.clone(),
            kind: symbol.kind,
            tags: None,
            container_name,
        },
    };
    let mut list = Vec::new();
    for parent in tree(snapshot) {
        list.push(entry(&parent, None));
        list.extend(
            parent
                .children
                .iter()
                .flatten()
                .map(|it| entry(it, Some(parent.name.clone()))),
        );
    }
    list
}

/// The fields go under the struct's tag or, if it has none, under its `typedef`.
fn with_fields(snapshot: &Snapshot, definition: &Definition) -> DocumentSymbol {
    let types = snapshot.analysis.types();
    let fields = match (definition.kind, types.kind(definition.ty)) {
        (Kind::Tag, TypeKind::Record(id)) => snapshot.index().fields(types, id),
        (Kind::Typedef, TypeKind::Record(id)) if types[id].tag.is_none() => {
            snapshot.index().fields(types, id)
        }
        _ => Vec::new(),
    };
    let here = fields
        .into_iter()
        .filter(|it| snapshot.is_in_main_file(it.span));
    let children: Vec<_> = here.map(|it| declared(snapshot, it)).collect();
    DocumentSymbol {
        children: Some(children).filter(|it| !it.is_empty()),
        ..declared(snapshot, definition)
    }
}

fn declared(snapshot: &Snapshot, definition: &Definition) -> DocumentSymbol {
    let kinds = snapshot.client.symbol_kinds;
    let kind = match (
        definition.kind,
        snapshot.analysis.types().kind(definition.ty),
    ) {
        (Kind::Function, _) => SymbolKind::Function,
        (Kind::Field, _) => SymbolKind::Field,
        (Kind::Enumerator(_), _) => kinds.choose(SymbolKind::EnumMember, SymbolKind::Constant),
        (Kind::Tag | Kind::Typedef, TypeKind::Enum(_)) => SymbolKind::Enum,
        (Kind::Tag | Kind::Typedef, TypeKind::Record(_)) => {
            kinds.choose(SymbolKind::Struct, SymbolKind::Class)
        }
        (Kind::Typedef, _) => kinds.choose(SymbolKind::TypeParameter, SymbolKind::Class),
        _ => SymbolKind::Variable,
    };
    let name = snapshot.interner.name(definition.name).to_owned();
    DocumentSymbol {
        detail: Some(hover::declaration(snapshot, definition)),
        ..symbol(snapshot, name, kind, definition.span, definition.extent)
    }
}

/// Editors refuse a symbol whose name lies outside its extent.
fn symbol(
    snapshot: &Snapshot,
    name: String,
    kind: SymbolKind,
    span: Span,
    extent: Span,
) -> DocumentSymbol {
    let (span, extent) = (
        snapshot.sources.resolve(span),
        snapshot.sources.resolve(extent),
    );
    let holds_name = extent.start <= span.start && span.end <= extent.end;
    DocumentSymbol {
        name,
        detail: None,
        kind,
        tags: None,
        deprecated: None,
        range: snapshot.range(if holds_name { extent } else { span }),
        selection_range: snapshot.range(span),
        children: None,
    }
}
