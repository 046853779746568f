//! Encodes what the run-time reports of one checked unit need: its sites, the line that each
//! piece of machine code comes from, and the text of its source files.
//!
//! The runtime reads the result, and shares with this module the [`format`] of its entries.

mod spans;

pub(crate) use atomc_contract::table as format;
use atomc_contract::table::{Encode, Run};
use atomc_diagnostics::{SourceMap, Span};
use atomc_ir::site::{Site, SiteId};
use atomc_ir::{FunctionId, Module, Position};
use cranelift_entity::SecondaryMap;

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
        names: SecondaryMap::new(),
    };
    let (start, mut offsets) = (encoder.offset(), SecondaryMap::new());
    for &id in used {
        offsets[id] = encoder.offset();
        encoder.site(&module.declarations.sites[id]);
    }
    let sites = Run {
        offset: start,
        count: encoder.offset() - start,
    };
    let functions = Vec::from_iter(functions.iter().map(|code| encoder.function(code)));
    let functions = encoder.list(&functions);
    let files = encoder.files();
    let contents = format::Contents {
        sites,
        files,
        functions,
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
    names: SecondaryMap<FunctionId, Option<Run>>,
}

impl Encoder<'_> {
    fn site(&mut self, site: &Site) {
        let entry = format::Site {
            kind: site.kind,
            span: span(self.spans.place(site.span)),
            subject: span(self.spans.name(site.subject)),
            declared: span(self.spans.name(site.declared)),
            number: site.number,
            stride: site.stride,
            variable_count: site.variables.len() as u32,
        };
        entry.encode(&mut self.bytes);
        for variable in &site.variables {
            let entry = format::Variable {
                name: span(self.spans.name(variable.name)),
                position: variable.position,
                bytes: variable.bytes,
                notation: variable.notation,
                unused: 0,
            };
            entry.encode(&mut self.bytes);
        }
    }

    /// Writes the lists that belong to a function, and gives its own entry.
    fn function(&mut self, code: &FunctionCode) -> format::Function {
        let (positions, calls) = (self.positions(code), self.inlined_calls(code.id));
        let declaration = &self.module.declarations.functions[code.id];
        format::Function {
            code: code.offset,
            code_size: code.size,
            name: self.name(code.id),
            offset: self.spans.offset(declaration.offset),
            positions: self.list(&positions),
            inlined_calls: self.list(&calls),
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
        positions
    }

    fn inlined_calls(&mut self, function: FunctionId) -> Vec<format::InlinedCall> {
        let body = self.module.bodies[function].iter();
        let calls = body.flat_map(|body| body.inlined_calls.values());
        Vec::from_iter(calls.map(|call| format::InlinedCall {
            callee: self.name(call.callee),
            source: self.source(call.position),
        }))
    }

    fn files(&mut self) -> Run {
        let files = self.spans.used_files().into_iter();
        let files = Vec::from_iter(files.map(|file| format::File {
            start: file.start,
            name: self.text(file.name.as_bytes()),
            text: self.text(&file.text),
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

    fn name(&mut self, function: FunctionId) -> Run {
        let name = self.module.declarations.functions[function].name.as_bytes();
        let run = self.names[function].unwrap_or_else(|| self.text(name));
        self.names[function] = Some(run);
        run
    }

    fn text(&mut self, text: &[u8]) -> Run {
        let (offset, count) = (self.offset(), text.len() as u32);
        self.bytes.extend_from_slice(text);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        Run { offset, count }
    }

    fn list(&mut self, items: &[impl Encode]) -> Run {
        let (offset, count) = (self.offset(), items.len() as u32);
        items.iter().for_each(|item| item.encode(&mut self.bytes));
        Run { offset, count }
    }

    fn offset(&self) -> u32 {
        self.bytes.len() as u32
    }
}

fn span(Span { start, end }: Span) -> format::Span {
    format::Span { start, end }
}
