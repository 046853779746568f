//! Makes pointers, and computes with them.

use atomc_ir::emit::Emit;
use atomc_ir::{BinaryOp, Type, UnaryOp, Value};
use atomc_sema::tree::{BinaryOperator, Conversion, PlaceId, PlaceKind, ValueId, ValueKind};
use atomc_sema::types::{Length, TypeId};

use crate::arithmetic::Operation;
use crate::function::Lowering;
use crate::local::Home;

impl Lowering<'_, '_> {
    /// `&place`. With checks, it reaches all of the object that the place is a part of.
    pub(crate) fn pointer_to(&mut self, id: PlaceId) -> Value {
        let place = &self.program[id];
        match place.kind {
            PlaceKind::Local(local) => self.pointer_to_local(local),
            PlaceKind::Literal(declaration) => {
                let local = self.compound_literal(declaration);
                self.pointer_to_local(local)
            }
            PlaceKind::Global(global) => self.pointer_to_global(global),
            PlaceKind::String(string) => self.pointer_to_string(string, place.span),
            PlaceKind::Deref(pointer) => self.scalar(pointer),
            PlaceKind::Element { array, index } => {
                let start = self.decay_keeping_rows(array);
                self.pointer_to_element(start, index, place.ty)
            }
            PlaceKind::PointerElement { pointer, index } => {
                let start = self.scalar(pointer);
                self.pointer_to_element(start, index, place.ty)
            }
            PlaceKind::Member { record, field } => {
                let start = self.pointer_to(record);
                self.displace(start, self.types[field].offset as i64)
            }
            PlaceKind::Temporary(value) => self.record_in_temporary(value).address,
        }
    }

    pub(crate) fn pointer_to_element(
        &mut self,
        start: Value,
        index: ValueId,
        element: TypeId,
    ) -> Value {
        let index = self.index(index);
        let size = self.size_of(element);
        let bytes = self.multiply(index, size);
        self.add_bytes(start, bytes)
    }

    /// A `long` that counts elements.
    pub(crate) fn index(&mut self, id: ValueId) -> Value {
        match self.program[id].kind {
            ValueKind::Convert(Conversion::Integer, narrow)
                if self.program[narrow].ty == TypeId::INT =>
            {
                let narrow = self.scalar(narrow);
                match self.as_int(narrow) {
                    Some(index) => self.long(index),
                    None => self.unary(UnaryOp::Index, Type::I64, narrow),
                }
            }
            _ => self.scalar(id),
        }
    }

    pub(crate) fn pointer_arithmetic(
        &mut self,
        operation: &Operation,
        left: Value,
        right: Value,
    ) -> Value {
        match operation.operator {
            BinaryOperator::PointerAdd => self.advance(left, operation.ty, right),
            BinaryOperator::AddPointer => {
                self.advance(right, self.program[operation.second].ty, left)
            }
            BinaryOperator::PointerSubtract => {
                let back = match self.as_int(right) {
                    Some(count) => self.long(count.wrapping_neg()),
                    None => self.unary(UnaryOp::Negate, Type::I64, right),
                };
                let pointer = self.advance(left, operation.ty, back);
                self.widen_after_step_back(operation.node, pointer)
            }
            _ => self.distance(left, right, operation.ty),
        }
    }

    /// `pointer + count`, where `ty` is the pointer's type.
    fn advance(&mut self, pointer: Value, ty: TypeId, count: Value) -> Value {
        let size = self.size_of_pointee(ty);
        let bytes = self.multiply(count, size);
        self.add_bytes(pointer, bytes)
    }

    /// `left - right`, in elements.
    fn distance(&mut self, left: Value, right: Value, ty: TypeId) -> Value {
        let (left, right) = (self.untag(left), self.untag(right));
        let bytes = self.binary(BinaryOp::Subtract, left, right);
        let size = self.size_of_pointee(ty);
        match self.as_int(size) {
            Some(0 | 1) => bytes,
            // The division is exact, so a shift needs no rounding.
            Some(size) if size.count_ones() == 1 => {
                self.binary_with(BinaryOp::SignedShiftRight, bytes, size.ilog2().into())
            }
            _ => self.binary(BinaryOp::SignedDivide, bytes, size),
        }
    }

    /// The size in bytes, which for a variable-length array is no constant.
    pub(crate) fn size_of(&mut self, ty: TypeId) -> Value {
        match (self.types.size(ty), self.types.array(ty)) {
            (None, Some((element, length))) => {
                let (length, size) = (self.length(length), self.size_of(element));
                self.multiply(length, size)
            }
            // Arithmetic on `void *` counts bytes.
            (size, _) => self.long(size.unwrap_or(1) as i64),
        }
    }

    pub(crate) fn length(&mut self, length: Length) -> Value {
        match length {
            Length::Fixed(length) => self.long(length as i64),
            Length::Unknown | Length::Unspecified => self.long(0),
            Length::Variable(local) => match self.home(local) {
                Home::Variable(variable) | Home::Heap(variable) => self.get(variable),
                Home::Frame(address) => self.load(Type::I64, address),
            },
        }
    }

    fn size_of_pointee(&mut self, pointer: TypeId) -> Value {
        self.size_of(self.types.pointee(pointer).expect("a pointer"))
    }
}
