//! Chooses what an object without machine code must keep of its sources, so that the table of
//! sites can be written later.

use atomc_contract::text::leading_name;
use atomc_diagnostics::{Outline, SourceMap, Span};
use atomc_ir::Module;
use atomc_ir::site::Site;

use super::spans::Spans;
use super::{imported_names, names};

/// It shows only names that an executable would have too. The module does not change.
pub(crate) fn outline(module: &mut Module, sources: &SourceMap) -> Outline {
    let mut offsets = Vec::new();
    module.visit_offsets(|&mut offset| {
        if offset != 0 && offsets.last() != Some(&offset) {
            offsets.push(offset);
        }
    });
    offsets.sort_unstable();
    offsets.dedup();
    let (mut spans, mut shown) = (Spans::new(sources), Vec::new());
    for &mut span in module.declarations.sites.values_mut().flat_map(Site::spans) {
        for span in [spans.place(span), spans.name(span)] {
            show_path(sources.text(span), span.start, &mut shown);
        }
    }
    let imports = imported_names(module);
    let in_files = offsets.iter().copied();
    for offset in in_files.filter(|&it| sources.expansion_at(it).is_none()) {
        let name = leading_name(spans.text_from(offset));
        if imports.contains(name) {
            shown.push(Span::new(offset, offset + name.len() as u32));
        }
    }
    for function in module.declarations.functions.values() {
        let name = Span::new(
            function.offset,
            function.offset + function.name.len() as u32,
        );
        if !sources.is_from_macro(name) && sources.text(name) == function.name.as_bytes() {
            shown.push(name);
        }
    }
    sources.outline(&offsets, &shown)
}

/// If the expression is a path of names, all of it but its indices.
fn show_path(text: &[u8], start: u32, shown: &mut Vec<Span>) {
    if names::of_expression(text).is_none() {
        return;
    }
    let (mut from, mut depth) = (start, 0);
    for (offset, &byte) in (start..).zip(text) {
        if byte == b'[' {
            shown.extend((depth == 0).then_some(Span::new(from, offset + 1)));
            depth += 1;
        } else if byte == b']' {
            (from, depth) = (offset, depth - 1);
        }
    }
    shown.push(Span::new(from, start + text.len() as u32));
}
