//! What the editor shows of the name under the mouse: its declaration, and what is said of it.

use atomc_diagnostics::Span;
use atomc_lexer::WordKind::Comment;
use atomc_sema::index::{Definition, Kind};
use atomc_sema::types::{TypeId, TypeKind};
use gen_lsp_types::{Contents, Hover, MarkupContent, MarkupKind};

use crate::entity::{Entity, Meaning};
use crate::signature::Signature;
use crate::snapshot::Snapshot;

/// No more of a long struct, macro or comment is shown.
const MOST_LINES: usize = 24;

pub(super) fn hover(snapshot: &Snapshot, offset: u32) -> Option<Hover> {
    let (entity, word) = Entity::at(snapshot, offset)?;
    let (code, remark) = match entity.meaning {
        Meaning::Macro(it) => (it.text(snapshot), remark(snapshot, it.name)),
        Meaning::Declared(id) => {
            let definition = &snapshot.index().definitions[id];
            let code = declaration(snapshot, definition) + &fields(snapshot, definition);
            (code, documentation(snapshot, definition))
        }
    };
    let (kind, block): (_, fn(&str, &str) -> String) = match snapshot.client.markdown_hover {
        true => (MarkupKind::Markdown, fenced),
        false => (MarkupKind::PlainText, |_, text| shortened(text) + "\n"),
    };
    let mut value = block("c", &code);
    match remark {
        // The user's comment is no Markdown.
        Some(text) if snapshot.location(entity.home(snapshot)).is_some() => {
            value += &block("text", &text)
        }
        Some(text) => value += &format!("\n{text}"),
        None => {}
    }
    Some(Hover {
        contents: Contents::MarkupContent(MarkupContent { kind, value }),
        range: Some(snapshot.range(word)),
    })
}

/// A block of Markdown, whose fence is longer than any inside it.
fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest + 1));
    format!("{fence}{language}\n{}\n{fence}\n", shortened(text))
}

fn shortened(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().collect();
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES.., ["…"]);
    }
    lines.join("\n")
}

/// On one line, as C would declare it.
pub(super) fn declaration(snapshot: &Snapshot, definition: &Definition) -> String {
    let (name, ty) = (snapshot.interner.name(definition.name), definition.ty);
    match definition.kind {
        _ if ty.is_error() => name.to_owned(),
        Kind::Function | Kind::Builtin(_) => {
            Signature::of(snapshot, definition).map_or(name.to_owned(), |it| it.label)
        }
        Kind::Typedef => format!("typedef {}", unaliased(snapshot, ty, name)),
        Kind::Enumerator(value) => format!("{name} = {value}"),
        Kind::Tag => variable(snapshot, ty, ""),
        Kind::Label => format!("{name}:"),
        Kind::Global | Kind::Local | Kind::Parameter | Kind::Field => variable(snapshot, ty, name),
    }
}

/// The editions have no pointers: what has that type there is an array parameter.
pub(super) fn variable(snapshot: &Snapshot, ty: TypeId, name: &str) -> String {
    let types = snapshot.analysis.types();
    match types.pointee(ty).filter(|_| snapshot.dialect.is_edition()) {
        Some(element) => types.declaration(element, &format!("{name}[]"), &snapshot.interner),
        None => types.declaration(ty, name, &snapshot.interner),
    }
}

/// A type without a tag is known by its `typedef`, which would give `typedef Point Point`.
fn unaliased(snapshot: &Snapshot, ty: TypeId, name: &str) -> String {
    let types = snapshot.analysis.types();
    let keyword = match types.kind(ty) {
        _ if variable(snapshot, ty, "") != name => return variable(snapshot, ty, name),
        TypeKind::Record(id) if types[id].is_union => "union",
        TypeKind::Enum(_) => "enum",
        _ => "struct",
    };
    format!("{keyword} {{…}} {name}")
}

/// The body of a struct or union, to follow its name.
fn fields(snapshot: &Snapshot, definition: &Definition) -> String {
    let types = snapshot.analysis.types();
    let (Kind::Tag, TypeKind::Record(record)) = (definition.kind, types.kind(definition.ty)) else {
        return String::new();
    };
    let Some(size) = types.size(definition.ty) else {
        return String::new();
    };
    let fields = snapshot.index().fields(types, record).into_iter();
    let lines: String = fields
        .map(|it| format!("    {};\n", declaration(snapshot, it)))
        .collect();
    format!(" {{\n{lines}}} // {size} bytes")
}

pub(super) fn documentation(snapshot: &Snapshot, definition: &Definition) -> Option<String> {
    match definition.kind {
        Kind::Builtin(builtin) => Some(builtin.about().documentation.to_owned()),
        Kind::Parameter => None,
        _ => remark(snapshot, definition.span),
    }
}

/// The built-in header that has the name at `span`, or else the comment just above it.
fn remark(snapshot: &Snapshot, span: Span) -> Option<String> {
    let sources = &snapshot.sources;
    if sources.is_built_in(span) {
        let header = atomc_lexer::header_declaring(str::from_utf8(sources.text(span)).ok()?)?;
        return Some(format!("From `<{header}>`."));
    }
    let file = sources.file(sources.file_of(span)?);
    let mut line = sources.line(span);
    let above: Vec<_> = snapshot
        .words(file)
        .take_while(|it| it.span.end < file.line_start(line))
        .collect();
    let mut lines = Vec::new();
    for word in above.iter().rev() {
        if word.kind != Comment
            || !sources.starts_line(word.span)
            || file.line_at(word.span.end) + 1 != line
        {
            break;
        }
        line = file.line_at(word.span.start);
        let text = String::from_utf8_lossy(word.text);
        lines.extend(text.lines().rev().map(without_comment_marks));
    }
    lines.reverse();
    Some(lines.join("\n").trim().to_owned()).filter(|it| !it.is_empty())
}

fn without_comment_marks(line: &str) -> String {
    let line = line.trim().trim_end_matches("*/");
    line.trim_start_matches(['/', '*']).trim().to_owned()
}
