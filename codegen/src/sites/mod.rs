//! Encodes what the run-time reports of one checked unit need: its sites, and the line that each
//! piece of machine code comes from.
//!
//! The runtime reads the result, and shares with this module the [`format`] of its entries.

mod names;
mod outline;
mod spans;

use std::collections::BTreeMap;

pub(crate) use atomc_contract::table as format;
use atomc_contract::table::{Encode, Fact, Name, Run};
use atomc_contract::text::leading_name;
use atomc_diagnostics::{SourceMap, Span};
use atomc_ir::site::{Site, SiteId};
use atomc_ir::{FunctionId, InlinedCall, Linkage, Module, Position};
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::object::plain_name;
pub(crate) use outline::outline;
use spans::Spans;

/// Where a function's machine code is, and where it comes from.
pub(crate) struct FunctionCode {
    pub id: FunctionId,
    /// From the start of the unit's code.
    pub offset: u32,
    pub size: u32,
    /// Offsets from the start of the function, ascending. Each position holds up to the next
    /// offset. To find a call, look up the byte before its return address.
    pub positions: Vec<(u32, Position)>,
    pub kept: Vec<Kept>,
}

/// See [`format::Kept`].
pub(crate) struct Kept {
    pub site: SiteId,
    pub inlined: Option<InlinedCall>,
    pub below: u32,
}

/// Read-only bytes, aligned to 8, with no relocations.
#[derive(Default)]
pub(crate) struct Table {
    pub bytes: Vec<u8>,
    /// Where in `bytes` each used site is described.
    pub offsets: SecondaryMap<SiteId, u32>,
}

/// `functions` ascend by offset. `used` lists, once each and ascending, the sites that the
/// optimised code and the data still mention.
pub(crate) fn encode(
    module: &Module,
    sources: &SourceMap,
    functions: &[FunctionCode],
    used: &[SiteId],
) -> Table {
    let mut encoder = Encoder {
        module,
        spans: Spans::new(sources),
        bytes: vec![0; size_of::<format::Contents>()],
        names: FxHashMap::default(),
        imports: imported_names(module),
        callees: BTreeMap::new(),
    };
    let sites = used
        .iter()
        .map(|&id| encoder.site(&module.declarations.sites[id]));
    let sites: Vec<_> = sites.collect();
    let (start, mut offsets) = (encoder.align(), SecondaryMap::new());
    for (&id, (site, variables)) in used.iter().zip(sites) {
        offsets[id] = encoder.list(&[site]).offset;
        encoder.list(&variables);
    }
    let sites = Run {
        offset: start,
        count: encoder.align() - start,
    };
    let functions = Vec::from_iter(
        functions
            .iter()
            .map(|code| encoder.function(code, &offsets)),
    );
    let functions = encoder.list(&functions);
    let facts = |map: &BTreeMap<u32, u32>| {
        Vec::from_iter(map.iter().map(|(&offset, &value)| Fact { offset, value }))
    };
    let contents = format::Contents {
        sites,
        functions,
        files: encoder.files(sources),
        columns: encoder.list(&facts(&encoder.spans.columns)),
        callees: encoder.list(&facts(&encoder.callees)),
    };
    let (mut bytes, mut heading) = (encoder.bytes, Vec::new());
    contents.encode(&mut heading);
    bytes[..heading.len()].copy_from_slice(&heading);
    Table { bytes, offsets }
}

struct Encoder<'a> {
    module: &'a Module,
    spans: Spans<'a>,
    bytes: Vec<u8>,
    names: FxHashMap<(Option<u8>, &'a [u8]), Name>,
    /// The names of the functions that are defined elsewhere.
    imports: FxHashSet<&'a [u8]>,
    callees: BTreeMap<u32, Name>,
}

impl<'a> Encoder<'a> {
    fn site(&mut self, site: &Site) -> (format::Site, SmallVec<[format::Variable; 3]>) {
        let span = self.spans.place(site.span);
        let entry = format::Site {
            kind: site.kind,
            span: self.span(span),
            subject: self.name_span(site.subject),
            declared: self.name_span(site.declared),
            number: site.number,
            stride: site.stride,
            variable_count: site.variables.len() as u32,
        };
        let variables = site.variables.iter().map(|variable| format::Variable {
            name: self.name_span(variable.name),
            position: variable.position,
            bytes: variable.bytes,
            notation: variable.notation,
            unused: 0,
        });
        (entry, variables.collect())
    }

    fn name_span(&mut self, span: Span) -> format::Span {
        let span = self.spans.name(span);
        self.span(span)
    }

    fn span(&mut self, Span { start, end }: Span) -> format::Span {
        let text = self
            .spans
            .text_from(start)
            .get(..end.wrapping_sub(start) as usize);
        let name = text.and_then(names::of_expression);
        let name = name.map_or(0, |(mark, name)| self.name(mark, name));
        format::Span { start, end, name }
    }

    /// Writes the lists that belong to a function, and gives its own entry.
    fn function(
        &mut self,
        code: &FunctionCode,
        sites: &SecondaryMap<SiteId, u32>,
    ) -> format::Function {
        let kept = Vec::from_iter(code.kept.iter().map(|it| format::Kept {
            site: sites[it.site],
            inlined: it.inlined.map_or(format::NOT_INLINED, |call| call.as_u32()),
            below: it.below,
        }));
        let (positions, calls) = (self.positions(code), self.inlined_calls(code.id));
        let declaration = &self.module.declarations.functions[code.id];
        format::Function {
            code: code.offset,
            code_size: code.size,
            name: self.function_name(code.id),
            offset: self.spans.offset(declaration.offset),
            positions: self.list(&positions),
            inlined_calls: self.list(&calls),
            kept: self.list(&kept),
        }
    }

    fn positions(&mut self, function: &FunctionCode) -> Vec<format::Position> {
        // Code from nowhere, such as a spill, counts with what comes before it.
        let known = function.positions.iter().filter(|(_, it)| it.offset != 0);
        let mut positions = Vec::from_iter(known.map(|&(code, position)| {
            let source = self.source(position);
            format::Position { code, source }
        }));
        positions.dedup_by_key(|it| (it.source.offset, it.source.inlined));
        let offsets = positions.iter().map(|it| it.source.offset);
        for offset in offsets.filter(|offset| offset & format::FROM_MACRO == 0) {
            let name = leading_name(self.spans.text_from(offset));
            if self.imports.contains(name) {
                let name = self.name(None, name);
                self.callees.insert(offset, name);
            }
        }
        positions
    }

    fn inlined_calls(&mut self, function: FunctionId) -> Vec<format::InlinedCall> {
        let body = self.module.bodies[function].iter();
        let calls = body.flat_map(|body| body.inlined_calls.values());
        Vec::from_iter(calls.map(|call| format::InlinedCall {
            callee: self.function_name(call.callee),
            source: self.source(call.position),
        }))
    }

    fn files(&mut self, sources: &SourceMap) -> Run {
        let (files, mut folders) = (self.spans.used_files().into_iter(), FxHashMap::default());
        let files = Vec::from_iter(files.map(|file| {
            format::File {
                start: file.start,
                size: file.text.len() as u32,
                name: self.list(sources.recorded_name(file).as_bytes()),
                folder: *(folders.entry(sources.recorded_folder(Some(file))))
                    .or_insert_with_key(|it| self.list(it)),
                fingerprint: file.fingerprint(),
                lines: self.list(file.line_starts()),
            }
        }));
        self.list(&files)
    }

    fn source(&mut self, position: Position) -> format::Source {
        let call = position.inlined.expand();
        format::Source {
            offset: self.spans.offset(position.offset),
            inlined: call.map_or(format::NOT_INLINED, |call| call.as_u32()),
        }
    }

    fn function_name(&mut self, function: FunctionId) -> Name {
        let module = self.module;
        self.name(
            None,
            module.declarations.functions[function].name.as_bytes(),
        )
    }

    fn name(&mut self, mark: Option<u8>, name: &'a [u8]) -> Name {
        *self.names.entry((mark, name)).or_insert_with(|| {
            let offset = self.bytes.len() as u32;
            self.bytes.extend(mark.iter().chain(name).chain(&[0]));
            offset
        })
    }

    fn list(&mut self, items: &[impl Encode]) -> Run {
        let (offset, count) = (self.align(), items.len() as u32);
        items.iter().for_each(|item| item.encode(&mut self.bytes));
        Run { offset, count }
    }

    /// Gives the offset of the next entry.
    fn align(&mut self) -> u32 {
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.bytes.len() as u32
    }
}

fn imported_names(module: &Module) -> FxHashSet<&[u8]> {
    let functions = module.declarations.functions.values();
    let imports = functions.filter(|it| it.linkage == Linkage::Import);
    imports.map(|it| called_name(&it.name).as_bytes()).collect()
}

/// The name by which a program calls an import. AtomC's built-in functions have a prefix.
fn called_name(symbol: &str) -> &str {
    let name = plain_name(symbol);
    name.strip_prefix("__atomc_").unwrap_or(name)
}
