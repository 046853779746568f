//! Describes places, calls, objects and variables in the terms that a report takes.

use atomc_contract::library::plain_name;
use atomc_contract::memory_map::STACK_BOTTOM;
use atomc_contract::report::{self, Call, Calls, Chain, Name, Place, Source, Variable};
use atomc_contract::site::{MOST_VARIABLES, Notation};
use atomc_contract::text::leading_name;
use atomc_diagnostics::{Location, Span};
use atomc_ir::site::SiteId;
use atomc_ir::{FunctionId, Linkage, Position};

use crate::machine::Machine;
use crate::memory::{Caller, Origin, Pointer, Record, TAG_STEP};
use crate::program::{Function, word_at};
use crate::runtime::log::Callers;

#[derive(Clone, Copy)]
pub(super) struct Facts<'a>(pub &'a Machine);

impl<'a> Facts<'a> {
    /// The use of a macro stands for its body.
    pub fn place(self, span: Span) -> Place<'a> {
        let sources = self.0.program.sources();
        let span = sources.resolve(span);
        let Some(Location { file, line, column }) = sources.location(span) else {
            return Place::default();
        };
        let (file, text) = (sources.file(file), sources.text(span));
        let start = (span.start - file.start) as usize;
        let is_name = leading_name(text) == text && !text.first().is_some_and(u8::is_ascii_digit);
        Place {
            file_name: file.name.as_bytes(),
            line,
            column,
            name: if is_name { text } else { b"" },
            source: Some(Source {
                file: &file.text,
                start,
                end: start + text.len(),
            }),
        }
    }

    fn name(self, span: Span) -> Place<'a> {
        self.place(self.0.program.sources().spelling(span))
    }

    pub fn site(self, id: SiteId) -> report::Site<'a> {
        let site = &self.0.program.declarations().sites[id];
        report::Site {
            kind: site.kind,
            span: self.place(site.span),
            subject: self.name(site.subject),
            declared: self.name(site.declared),
            number: site.number,
            stride: site.stride,
        }
    }

    /// The instruction that each running call is at, innermost first. As in native code, a signal
    /// handler has no caller.
    pub fn running(self) -> impl Iterator<Item = u32> {
        let outer = self.0.stack.calls.iter().rev().map(|it| it.link.call);
        let count = self.0.depth_since_signal().unwrap_or(usize::MAX);
        [self.0.at].into_iter().chain(outer).take(count)
    }

    pub fn calls(self) -> Calls<'a> {
        let mut calls = Calls::default();
        for at in self.running() {
            self.activations(at, |function, Position { offset, .. }| {
                let key = self
                    .0
                    .program
                    .sources()
                    .resolve(Span::new(offset, offset + 1));
                calls.add(key.start.into(), || self.call(function, offset));
            });
        }
        calls
    }

    pub fn chain(self, callers: Callers) -> Chain<'a> {
        let mut chain = Chain::default();
        let mut free = chain.iter_mut();
        for at in callers {
            self.activations(at, |function, Position { offset, .. }| {
                _ = free.next().map(|it| *it = self.call(function, offset));
            });
        }
        chain
    }

    pub fn place_of_call(self, Caller(at): Caller) -> Place<'a> {
        self.chain([at; _])[0].place
    }

    /// Visits what an instruction is doing, innermost first. Inlining makes that several calls.
    pub fn activations(self, at: u32, mut visit: impl FnMut(FunctionId, Position)) {
        let program = &self.0.program;
        let Some(owner) = program.code.owner(at) else {
            return;
        };
        let Function::Own(body) = &program.functions[owner] else {
            return;
        };
        let mut position = program.code.positions[at as usize];
        loop {
            let call = position.inlined.map(|it| body.inlined_calls[it]);
            if position.offset != 0 {
                visit(call.map_or(owner, |it| it.callee), position);
            }
            let Some(call) = call else { return };
            position = call.position;
        }
    }

    fn call(self, function: FunctionId, offset: u32) -> Call<'a> {
        let (sources, declarations) = (self.0.program.sources(), self.0.program.declarations());
        let word = word_at(sources, offset);
        let (name, is_from_macro) = (sources.text(word), word.start != offset);
        let is_import = declarations.functions.values().any(|it| {
            let plain = plain_name(&it.name);
            let called = plain.strip_prefix("__atomc_").unwrap_or(plain);
            it.linkage == Linkage::Import && called.as_bytes() == name
        });
        Call {
            function: declarations.functions[function].name.as_bytes(),
            place: Place {
                name: if is_import && !is_from_macro {
                    name
                } else {
                    b""
                },
                ..self.place(Span::new(word.start, word.start))
            },
        }
    }

    pub fn pointer(self, pointer: Pointer, name: Name<'a>) -> report::Pointer<'a> {
        // A pointer that has strayed by gigabytes has carried into its tag.
        let tag = pointer.tag().wrapping_add(TAG_STEP / 2) & !(TAG_STEP - 1);
        let records = &self.0.memory.records;
        let record = records.of(Pointer(u64::from(tag) << 32));
        let whole = record.map(|it| records.whole(it));
        let whole = whole.filter(|&it| record.is_some_and(|part| !std::ptr::eq(it, part)));
        report::Pointer {
            name,
            object: self.object(pointer, record),
            whole: whole.map(|whole| self.object(whole.pointer.at(pointer.address()), Some(whole))),
        }
    }

    fn object(self, pointer: Pointer, record: Option<&Record>) -> report::Object<'a> {
        let origin = match record {
            _ if pointer.0 < STACK_BOTTOM.into() => report::Origin::Number(pointer.0),
            Some(record) => self.origin(record),
            None => report::Origin::Unknown,
        };
        report::Object {
            origin,
            size: record.map_or(0, |it| it.size.into()),
            position: record.map_or(0, |it| it.position(pointer) as i64),
            is_dead: record.is_some_and(|it| it.is_dead),
        }
    }

    fn origin(self, record: &Record) -> report::Origin<'a> {
        let chain = |call| self.chain(self.0.runtime.log.callers(record.pointer, call));
        match record.origin {
            Origin::Declared(site) => report::Origin::Declared(self.site(site)),
            Origin::Block(call) => report::Origin::Block(chain(call), chain(record.ended_by)),
            Origin::Stream(call) => {
                let [opened, closed] = [call, record.ended_by].map(|it| self.place_of_call(it));
                report::Origin::Stream(opened, closed)
            }
            Origin::Lent => report::Origin::Lent,
            Origin::Integer | Origin::Wildcard => report::Origin::Integer,
        }
    }

    /// The variables of a site, whose bits are among these values.
    pub fn variables(self, site: SiteId, values: &[u64]) -> [Option<Variable<'a>>; MOST_VARIABLES] {
        let variables = &self.0.program.declarations().sites[site].variables;
        std::array::from_fn(|index| {
            let variable = variables.get(index)?;
            let bits = *values.get(usize::from(variable.position))?;
            let target = || self.pointer(Pointer(bits), Name::Kept).object.origin;
            Some(Variable {
                name: self.name(variable.name),
                notation: variable.notation,
                bytes: variable.bytes,
                bits,
                target: (variable.notation == Notation::Pointer).then(target),
            })
        })
    }
}
