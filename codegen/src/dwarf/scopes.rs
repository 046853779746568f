//! Describes functions, the blocks and inlined calls inside them, and variables.

use std::ops::Range;

use atomc_diagnostics::Span;
use atomc_ir::debug::{self, Storage};
use atomc_ir::{FunctionId, InlinedCall, Linkage, Position, Slot};
use cranelift_entity::SecondaryMap;
use gimli::write::{self, Address, AttributeValue, Expression, RangeList, UnitEntryId};

use super::lines::Lines;
use super::types::{ADDRESS_MASK, Types};
use super::{Frame, Subject, Tree};
use crate::abi::STACK_ALIGNMENT;
use crate::compile::Store;
use crate::sites::FunctionCode;

/// Stretches of the object's code.
type Stretches = Vec<Range<u32>>;

pub(super) fn describe<'a>(subject: &'a Subject<'a>, tree: &mut Tree<'a>, lines: &mut Lines<'a>) {
    let root = tree.unit.root();
    let mut describer = Describer {
        subject,
        types: Types::new(subject),
        tree,
        lines,
        origins: SecondaryMap::new(),
    };
    describer.compilation_unit(root);
    for global in subject
        .unit
        .module
        .debug
        .iter()
        .flat_map(|debug| &debug.globals)
    {
        describer.variable(root, gimli::DW_TAG_variable, global, None);
    }
    for (function, frame) in &subject.functions {
        describer.function(function, frame);
    }
    describer.types.finish(describer.tree);
}

struct Describer<'a, 'b> {
    subject: &'a Subject<'a>,
    tree: &'b mut Tree<'a>,
    lines: &'b mut Lines<'a>,
    types: Types<'a>,
    /// The entries that the inlined copies of each function refer to.
    origins: SecondaryMap<FunctionId, Option<UnitEntryId>>,
}

impl Describer<'_, '_> {
    fn compilation_unit(&mut self, root: UnitEntryId) {
        let subject = self.subject;
        for (attribute, text) in [
            (
                gimli::DW_AT_producer,
                concat!("atomc ", env!("CARGO_PKG_VERSION")).as_bytes(),
            ),
            (gimli::DW_AT_name, &subject.file[..]),
            (gimli::DW_AT_comp_dir, &subject.directory[..]),
        ] {
            self.tree
                .set(root, attribute, AttributeValue::String(text.to_vec()));
        }
        self.tree.set(
            root,
            gimli::DW_AT_language,
            AttributeValue::Language(gimli::DW_LANG_C11),
        );
        let end = subject
            .functions
            .last()
            .map_or(0, |(last, _)| last.offset + last.size);
        self.set_range(root, 0..end);
    }

    fn function(&mut self, function: &FunctionCode, frame: &Frame) {
        let module = self.subject.unit.module;
        let entry = self.declare_function(function.id);
        self.set_range(entry, function.offset..function.offset + function.size);
        let mut base = Expression::new();
        base.op(gimli::DW_OP_call_frame_cfa);
        self.tree
            .set_expression(entry, gimli::DW_AT_frame_base, base);
        self.inlined_calls(entry, function);

        let described = module
            .debug
            .as_ref()
            .and_then(|debug| debug.functions[function.id].as_ref());
        let Some(described) = described else { return };
        let result = self.types.entry(self.tree, described.result);
        self.tree.set_type(entry, result);
        self.tree.set_flag(entry, gimli::DW_AT_prototyped);
        for parameter in &described.parameters {
            self.variable(
                entry,
                gimli::DW_TAG_formal_parameter,
                parameter,
                Some((function.id, frame)),
            );
        }
        self.blocks(entry, function, frame, &described.scopes);
    }

    fn declare_function(&mut self, id: FunctionId) -> UnitEntryId {
        let declaration = &self.subject.unit.module.declarations.functions[id];
        let entry = self.tree.add(
            self.tree.unit.root(),
            gimli::DW_TAG_subprogram,
            Some(&declaration.name),
        );
        self.set_place(
            entry,
            declaration.offset,
            [gimli::DW_AT_decl_file, gimli::DW_AT_decl_line],
        );
        if declaration.linkage == Linkage::Export {
            self.tree.set_flag(entry, gimli::DW_AT_external);
        }
        entry
    }

    /// A block's code is all that comes from inside its braces.
    fn blocks(
        &mut self,
        body: UnitEntryId,
        function: &FunctionCode,
        frame: &Frame,
        scopes: &[debug::Scope],
    ) {
        let sources = self.subject.sources;
        let spans: Vec<Span> = scopes
            .iter()
            .map(|scope| sources.resolve(scope.span))
            .collect();
        let mut code = vec![Stretches::new(); scopes.len()];
        for (stretch, position) in stretches(function) {
            let offset = sources
                .resolve(Span::new(position.offset, position.offset))
                .start;
            let last_begun = spans
                .partition_point(|span| span.start <= offset)
                .checked_sub(1);
            let outwards = std::iter::successors(last_begun, |&index| scopes[index].parent);
            for index in outwards.skip_while(|&index| spans[index].end <= offset) {
                extend(&mut code[index], stretch.clone());
            }
        }
        let mut entries: Vec<UnitEntryId> = Vec::new();
        for (scope, code) in scopes.iter().zip(code) {
            let entry = scope.parent.map_or(body, |parent| {
                let entry = self
                    .tree
                    .add(entries[parent], gimli::DW_TAG_lexical_block, None);
                self.set_ranges(entry, &code);
                entry
            });
            entries.push(entry);
            for variable in &scope.variables {
                self.variable(
                    entry,
                    gimli::DW_TAG_variable,
                    variable,
                    Some((function.id, frame)),
                );
            }
        }
    }

    /// With these, a backtrace shows the calls that the source makes.
    fn inlined_calls(&mut self, body: UnitEntryId, function: &FunctionCode) {
        let Some(source) = &self.subject.unit.module.bodies[function.id] else {
            return;
        };
        let caller_of = |&call: &InlinedCall| source.inlined_calls[call].position.inlined.expand();
        let mut code: SecondaryMap<InlinedCall, Stretches> = SecondaryMap::new();
        let mut outermost_first = Vec::new();
        for (stretch, position) in stretches(function) {
            let calls: Vec<_> =
                std::iter::successors(position.inlined.expand(), caller_of).collect();
            for &call in calls.iter().rev() {
                if code[call].is_empty() {
                    outermost_first.push(call);
                }
                extend(&mut code[call], stretch.clone());
            }
        }
        let mut entries: SecondaryMap<InlinedCall, Option<UnitEntryId>> = SecondaryMap::new();
        for call in outermost_first {
            let parent = caller_of(&call)
                .and_then(|caller| entries[caller])
                .unwrap_or(body);
            let entry = self
                .tree
                .add(parent, gimli::DW_TAG_inlined_subroutine, None);
            let data = source.inlined_calls[call];
            let origin = AttributeValue::UnitRef(self.origin(data.callee));
            self.tree.set(entry, gimli::DW_AT_abstract_origin, origin);
            self.set_place(
                entry,
                data.position.offset,
                [gimli::DW_AT_call_file, gimli::DW_AT_call_line],
            );
            self.set_ranges(entry, &code[call]);
            entries[call] = Some(entry);
        }
    }

    fn origin(&mut self, function: FunctionId) -> UnitEntryId {
        self.origins[function].unwrap_or_else(|| {
            let entry = self.declare_function(function);
            self.tree.set(
                entry,
                gimli::DW_AT_inline,
                AttributeValue::Inline(gimli::DW_INL_inlined),
            );
            *self.origins[function].insert(entry)
        })
    }

    fn variable(
        &mut self,
        parent: UnitEntryId,
        tag: gimli::DwTag,
        variable: &debug::Variable,
        owner: Option<(FunctionId, &Frame)>,
    ) {
        let entry = self.tree.add(parent, tag, Some(&variable.name));
        self.set_place(
            entry,
            variable.span.start,
            [gimli::DW_AT_decl_file, gimli::DW_AT_decl_line],
        );
        let ty = self.types.entry(self.tree, variable.ty);
        self.tree.set_type(entry, ty);
        if let Storage::Global(id) = variable.storage
            && self.subject.unit.module.declarations.globals[id].linkage == Linkage::Export
        {
            self.tree.set_flag(entry, gimli::DW_AT_external);
        }
        if let Some(location) = self.location(variable.storage, owner) {
            self.tree
                .set_expression(entry, gimli::DW_AT_location, location);
        }
    }

    /// A little program for a stack machine, which leaves the variable's address.
    fn location(
        &self,
        storage: Storage,
        owner: Option<(FunctionId, &Frame)>,
    ) -> Option<Expression> {
        let unit = self.subject.unit;
        let mut location = Expression::new();
        match storage {
            Storage::Global(id) => {
                unit.data.places[id].filter(|it| it.0 != Store::Threads)?;
                location.op_addr(Address::Symbol {
                    symbol: self.subject.globals[id]? as usize,
                    addend: 0,
                });
            }
            Storage::Slot(slot) => self.push_slot(&mut location, slot, owner?)?,
            Storage::Behind(slot) => {
                self.push_slot(&mut location, slot, owner?)?;
                location.op_deref();
                if unit.module.checked {
                    location.op_constu(ADDRESS_MASK);
                    location.op(gimli::DW_OP_and);
                }
            }
        }
        Some(location)
    }

    fn push_slot(
        &self,
        location: &mut Expression,
        slot: Slot,
        (function, frame): (FunctionId, &Frame),
    ) -> Option<()> {
        location.op_fbreg(frame.slot_offsets[slot]);
        let align = self.subject.unit.module.bodies[function].as_ref()?.slots[slot].align;
        if align > STACK_ALIGNMENT {
            location.op_plus_uconst(u64::from(align) - 1);
            location.op_consts(-i64::from(align));
            location.op(gimli::DW_OP_and);
        }
        Some(())
    }

    fn set_place(&mut self, entry: UnitEntryId, offset: u32, attributes: [gimli::DwAt; 2]) {
        if let Some((file, line)) = self.lines.locate(offset) {
            self.tree
                .set(entry, attributes[0], AttributeValue::FileIndex(Some(file)));
            self.tree.set_number(entry, attributes[1], line);
        }
    }

    fn set_range(&mut self, entry: UnitEntryId, code: Range<u32>) {
        let start = AttributeValue::Address(self.subject.address(code.start));
        self.tree.set(entry, gimli::DW_AT_low_pc, start);
        self.tree
            .set_number(entry, gimli::DW_AT_high_pc, code.len() as u64);
    }

    fn set_ranges(&mut self, entry: UnitEntryId, code: &[Range<u32>]) {
        let pair = |it: &Range<u32>| write::Range::OffsetPair {
            begin: it.start.into(),
            end: it.end.into(),
        };
        let list = self
            .tree
            .unit
            .ranges
            .add(RangeList(code.iter().map(pair).collect()));
        self.tree.set(
            entry,
            gimli::DW_AT_ranges,
            AttributeValue::RangeListRef(list),
        );
    }
}

fn stretches(function: &FunctionCode) -> impl Iterator<Item = (Range<u32>, Position)> {
    let ends = function
        .positions
        .iter()
        .skip(1)
        .map(|&(next, _)| next)
        .chain([function.size]);
    let base = function.offset;
    let all = function.positions.iter().zip(ends);
    all.map(move |(&(start, position), end)| (base + start..base + end, position))
        .filter(|(stretch, _)| !stretch.is_empty())
}

fn extend(code: &mut Stretches, stretch: Range<u32>) {
    match code.last_mut() {
        Some(last) if last.end == stretch.start => last.end = stretch.end,
        _ => code.push(stretch),
    }
}
