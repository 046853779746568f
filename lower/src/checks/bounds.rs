//! Keeps each access inside its object.
//!
//! Where the array is at hand, an index is compared with its length at once. What is reached
//! through a pointer is checked against the pointer's record, just before it is used.

use atomc_diagnostics::Span;
use atomc_ir::emit::Emit;
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{Access, BinaryOp, Condition, Op, Type, Value};
use atomc_sema::tree::{self, PlaceId, PlaceKind, ValueKind};
use atomc_sema::types::Length;

use crate::function::Lowering;
use crate::place::{Memory, Root};

impl Lowering<'_, '_> {
    /// If the base is a tagged pointer, checks the access and gives its plain address.
    pub(crate) fn check_access(&mut self, memory: &Memory, access: Access) -> Option<Value> {
        let (Root::Pointer(root), true) = (memory.root, self.checked) else {
            return None;
        };
        let (pointer, offset) = (memory.base, self.offset_of(memory));
        let width = match memory.bits {
            Some(bits) => bits.bytes().end.into(),
            None => u32::try_from(self.types.size(memory.ty).unwrap_or(0)).unwrap_or(u32::MAX),
        };
        let outside = self.emit(
            Op::Outside {
                pointer,
                offset,
                width,
                access,
            },
            Type::BOOL,
        );
        let kind = match access {
            Access::Read => SiteKind::Read,
            Access::Write => SiteKind::Write,
        };
        let site = Site {
            number: width,
            stride: self.stride(root).unwrap_or(0) as u32,
            ..Site::new(kind, memory.span, self.pointer_span(root))
        };
        self.check(outside, site, &[pointer, offset]);
        let address = self.untag(pointer);
        Some(self.add_bytes(address, offset))
    }

    /// Checks the index of `element`. A negative index is a huge one when read without a sign, so
    /// one comparison is enough.
    pub(crate) fn check_index(
        &mut self,
        element: PlaceId,
        array: PlaceId,
        root: Root,
        index: Value,
    ) {
        let is_left_to_record = matches!(root, Root::Pointer(_)) && self.is_open_ended(array);
        if !self.checked || is_left_to_record {
            return;
        }
        let (_, length) = self.types.array(self.program[array].ty).expect("an array");
        let count = self.length(length);
        let known = self.as_int(index).zip(self.as_int(count));
        if known.is_some_and(|(index, count)| (0..count).contains(&index)) {
            return;
        }
        let failed = self.compare(Condition::UnsignedLessOrEqual, count, index);
        let mut site = Site::new(
            SiteKind::Index,
            self.program[element].span,
            self.program[array].span,
        );
        site.declared = self.declaration_of(array);
        if let Length::Variable(_) = length {
            site.kind = SiteKind::VariableIndex;
            self.check(failed, site, &[index, count]);
        } else {
            site.number = self.as_int(count).unwrap_or(0) as u32;
            self.check(failed, site, &[index]);
        }
    }

    /// Each length of a variable-length array must be one that an array could have. Zero is let
    /// through, since programs that read an empty list rely on it.
    pub(crate) fn check_lengths(&mut self, array: &tree::Local) {
        let mut ty = array.ty;
        while self.checked
            && let Some((element, length)) = self.types.array(ty)
        {
            if let Length::Variable(_) = length {
                let length = self.length(length);
                let most = self.long(i32::MAX.into());
                let failed = self.compare(Condition::UnsignedLess, most, length);
                self.check(
                    failed,
                    Site::new(SiteKind::Length, array.span, array.span),
                    &[length],
                );
            }
            ty = element;
        }
    }

    /// The bytes from the base to the place. They are kept apart from a tagged pointer, since a
    /// far index could carry into the tag if it were added.
    pub(super) fn offset_of(&mut self, memory: &Memory) -> Value {
        let displacement = self.long(memory.displacement);
        let is_needed = memory.displacement != 0 || memory.steps.is_empty();
        let terms = memory
            .steps
            .iter()
            .copied()
            .chain(is_needed.then_some(displacement));
        let sum = terms.reduce(|sum, term| self.binary(BinaryOp::Add, sum, term));
        sum.expect("a term")
    }

    /// The expression whose value is the base of `Root::Pointer(root)`.
    pub(super) fn pointer_span(&self, root: PlaceId) -> Span {
        match (self.as_pointer_element(root), self.program[root].kind) {
            (Some((pointer, _)), _) | (_, PlaceKind::Deref(pointer)) => self.program[pointer].span,
            _ => self.program[root].span,
        }
    }

    /// The size of an element, if that base is indexed.
    fn stride(&self, root: PlaceId) -> Option<u64> {
        let place = &self.program[root];
        match place.kind {
            _ if self.as_pointer_element(root).is_some() => self.types.size(place.ty),
            PlaceKind::Deref(_) => None,
            _ => self.types.size(self.types.array(place.ty)?.0),
        }
    }

    /// The name in the declaration of the nearest array or variable around a place, if any.
    pub(super) fn declaration_of(&self, id: PlaceId) -> Span {
        let (program, place) = (self.program, &self.program[id]);
        if let Some((pointer, _)) = self.as_pointer_element(id) {
            let (ValueKind::Load(base) | ValueKind::Decay(base)) = program[pointer].kind else {
                return Span::NOWHERE;
            };
            return match (program[base].kind, program[pointer].kind) {
                (PlaceKind::Local(_), _) | (PlaceKind::Global(_), ValueKind::Decay(_)) => {
                    self.declaration_of(base)
                }
                _ => Span::NOWHERE,
            };
        }
        match place.kind {
            PlaceKind::Local(local) => program[local].span,
            PlaceKind::Global(global) => program[global].span,
            PlaceKind::Member { field, .. } if self.types.array(place.ty).is_some() => {
                self.types[field].span
            }
            PlaceKind::Member { record: whole, .. } | PlaceKind::Element { array: whole, .. } => {
                self.declaration_of(whole)
            }
            _ => Span::NOWHERE,
        }
    }
}
