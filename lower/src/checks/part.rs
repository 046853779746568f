//! How far a pointer to a part of an object may reach: to the end of that part, or of the whole.
//!
//! A pointer is *narrowed* to its field or row, so that an overrun into the next is caught. C
//! also has idioms that leave a part on purpose, and those keep the bounds of the whole. Where
//! the idiom shows only later, perhaps in another file, the pointer is *widened* again there.

use atomc_sema::tree::{BinaryOperator, Conversion, PlaceId, PlaceKind, ValueId, ValueKind};
use atomc_sema::types::{FieldId, Length, TypeId};

use crate::data::object_site;
use crate::function::Lowering;
use atomc_ir::emit::Emit;
use atomc_ir::site::SiteKind;
use atomc_ir::{Access, BinaryOp, Op, Type, Value};

impl Lowering<'_, '_> {
    /// `&place`. A pointer to a field that is a number reaches only that field, and one into a
    /// row only that row. The exception is `&grid[i][0]`, the usual way to walk the rows as one.
    pub(crate) fn address_of(&mut self, id: PlaceId) -> Value {
        let place = &self.program[id];
        match place.kind {
            PlaceKind::Element { array, index }
                if self.index_of(array).is_some() && !self.is_constant_zero(index) =>
            {
                let row = self.narrowed(array);
                self.pointer_to_element(row, index, place.ty)
            }
            PlaceKind::Member { record, field }
                if self.types.is_arithmetic(place.ty)
                    && self.has_own_bounds(field)
                    && self.types.size(place.ty) != self.types.size(self.program[record].ty) =>
            {
                self.narrowed(id)
            }
            _ => self.pointer_to(id),
        }
    }

    /// The pointer to an array's first element, which reaches only that array. The exception is
    /// `grid[0]`, the usual way to walk all the rows as one.
    pub(crate) fn decay(&mut self, array: PlaceId) -> Value {
        let start = self.decay_keeping_rows(array);
        match self.index_of(array) {
            Some(index) if !self.is_constant_zero(index) => self.narrow(start, array),
            _ => start,
        }
    }

    /// Keeps a pointer inside a field, but lets it pass from one row to the next.
    pub(crate) fn decay_keeping_rows(&mut self, array: PlaceId) -> Value {
        let start = self.pointer_to(array);
        match self.program[array].kind {
            PlaceKind::Member { field, .. }
                if self.has_own_bounds(field) && !self.is_open_ended(array) =>
            {
                self.narrow(start, array)
            }
            _ => start,
        }
    }

    /// A row or a number that is passed as `void *` stands for all the memory from there on, as
    /// when `memmove` shifts the rest of a table. So does a row that becomes a pointer to rows.
    pub(crate) fn convert_pointer(&mut self, id: ValueId, pointer: ValueId) -> Value {
        let target = self.pointee_of(id);
        let is_array = self.types.array(target).is_some();
        let value = match self.program[pointer].kind {
            ValueKind::Decay(array) if is_array || target.is_void() => {
                self.decay_keeping_rows(array)
            }
            ValueKind::Address(place) => return self.pointer_to(place),
            _ => self.copied(pointer),
        };
        self.track_same(id, pointer);
        // A pointer to the first field is also one to its struct (C11 6.7.2.1).
        match (is_array || self.types.record(target).is_some()) && self.may_be_narrow(pointer) {
            true => self.widen(value, 0, target),
            false => value,
        }
    }

    /// `(char *)field - offset` leads from a field to what lies before it, as in `container_of`.
    pub(crate) fn widen_after_step_back(&mut self, id: ValueId, result: Value) -> Value {
        match self.program[id].kind {
            ValueKind::Binary(_, first, _) if self.converts_narrow(first) => {
                self.widen(result, 0, self.pointee_of(id))
            }
            _ => result,
        }
    }

    /// So does `((size_t *)field)[-1]`. Gives the pointer to index.
    pub(crate) fn indexed_pointer(&mut self, pointer: ValueId, index: ValueId) -> Value {
        let value = self.scalar(pointer);
        match self.program[index].kind {
            ValueKind::Integer(index @ ..0) if self.converts_narrow(pointer) => {
                self.widen(value, index, self.pointee_of(pointer))
            }
            _ => value,
        }
    }

    /// Gives a narrowed pointer the bounds of its object, if it has no `target` at this index.
    fn widen(&mut self, pointer: Value, index: i64, target: TypeId) -> Value {
        let width = self
            .types
            .size(target)
            .unwrap_or(1)
            .clamp(1, u32::MAX.into()) as u32;
        let offset = self.long(index.wrapping_mul(width.into()));
        // A test sees only the last byte, and a struct can end in the field and start before it.
        let [starts_outside, ends_outside] = [1, width].map(|width| {
            let outside = Op::Outside {
                pointer,
                offset,
                width,
                access: Access::Read,
            };
            self.emit(outside, Type::BOOL)
        });
        let needed = self.binary(BinaryOp::Or, starts_outside, ends_outside);
        self.emit(Op::Widen { pointer, needed }, Type::POINTER)
    }

    fn converts_narrow(&self, id: ValueId) -> bool {
        matches!(self.program[id].kind, ValueKind::Convert(Conversion::Pointer, pointer) if self.may_be_narrow(pointer))
    }

    fn may_be_narrow(&self, pointer: ValueId) -> bool {
        let is_whole = match self.program[pointer].kind {
            ValueKind::Integer(_) | ValueKind::Convert(Conversion::IntegerToPointer, _) => true,
            ValueKind::Decay(array) => matches!(
                self.program[array].kind,
                PlaceKind::Local(_) | PlaceKind::Global(_)
            ),
            ValueKind::Call { .. } => matches!(
                self.describe_call(pointer).import,
                "malloc" | "calloc" | "realloc"
            ),
            _ => false,
        };
        self.checked && !is_whole && self.types.record(self.pointee_of(pointer)).is_none()
    }

    fn pointee_of(&self, pointer: ValueId) -> TypeId {
        self.types
            .pointee(self.program[pointer].ty)
            .unwrap_or(TypeId::VOID)
    }

    /// An argument through which the library stores one string or number. That has no reason to
    /// leave its row or field, even if it is the first.
    pub(crate) fn destination_argument(&mut self, id: ValueId) -> Value {
        match self.program[id].kind {
            ValueKind::Decay(row) if self.index_of(row).is_some() => self.narrowed(row),
            ValueKind::Address(place) => match self.program[place].kind {
                PlaceKind::Element { array, index } if self.index_of(array).is_some() => {
                    let row = self.narrowed(array);
                    self.pointer_to_element(row, index, self.program[place].ty)
                }
                PlaceKind::Member { field, .. }
                    if self.has_own_bounds(field) && !self.is_open_ended(place) =>
                {
                    self.narrowed(place)
                }
                _ => self.scalar(id),
            },
            _ => self.scalar(id),
        }
    }

    /// Whether an array may run on to the end of its object: it has no length, or it is the last
    /// field and has the one element that stood for a flexible array before C99.
    pub(crate) fn is_open_ended(&self, array: PlaceId) -> bool {
        let place = &self.program[array];
        match (self.types.array(place.ty), place.kind) {
            (Some((_, Length::Unknown | Length::Unspecified)), _) => true,
            (Some((_, Length::Fixed(0 | 1))), PlaceKind::Member { field, .. }) => {
                self.types[self.types[field].record].fields.last() == Some(&field)
            }
            _ => false,
        }
    }

    fn has_own_bounds(&self, field: FieldId) -> bool {
        let is_in_union = self.types[self.types[field].record].is_union;
        self.checked && !is_in_union
    }

    fn index_of(&self, element: PlaceId) -> Option<ValueId> {
        match self.program[element].kind {
            PlaceKind::Element { index, .. } | PlaceKind::PointerElement { index, .. } => {
                Some(index)
            }
            PlaceKind::Deref(pointer) => match self.program[pointer].kind {
                ValueKind::Binary(BinaryOperator::PointerAdd, _, index) => Some(index),
                _ => None,
            },
            _ => None,
        }
    }

    fn is_constant_zero(&self, id: ValueId) -> bool {
        matches!(self.program[id].kind, ValueKind::Integer(0))
    }

    fn narrowed(&mut self, part: PlaceId) -> Value {
        let pointer = self.pointer_to(part);
        self.narrow(pointer, part)
    }

    /// Limits a pointer to the part at which it points.
    fn narrow(&mut self, pointer: Value, part: PlaceId) -> Value {
        let place = &self.program[part];
        let size = self.types.size(place.ty).filter(|_| self.checked);
        let Some(size) = size.and_then(|size| u32::try_from(size).ok()) else {
            return pointer;
        };
        let mut site = object_site(self.types, SiteKind::Part, place.span, place.ty);
        if let PlaceKind::Member { field, .. } = place.kind {
            site.declared = self.types[field].span;
        }
        let site = self.add_site(site);
        self.emit(
            Op::Narrow {
                pointer,
                size,
                site,
            },
            Type::POINTER,
        )
    }
}
