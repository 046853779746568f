//! Makes pointers, and computes with them.
//!
//! With checks, a pointer carries a tag that leads to the bounds of the object that it was made
//! from (see [`atomc_ir::memory_map`]). Arithmetic keeps the tag and checks nothing, since a pointer
//! may stray so long as it is not used. Comparisons and casts see only the address.

use atomc_sema::tree::{
    Conversion, LocalId, PlaceId, PlaceKind, StatementId, StatementKind, ValueId, ValueKind,
};
use atomc_sema::types::{Length, TypeId};

use crate::function::Lowering;
use crate::local::Home;
use crate::symbols::Helper;
use atomc_ir::emit::Emit;
use atomc_ir::memory_map::STACK_BOTTOM;
use atomc_ir::{BinaryOp, Effects, GlobalId, Type, UnaryOp, Value};

const FROM_INTEGER: Helper = Helper {
    name: "__atomc_from_integer",
    parameters: &[Type::I64],
    result: Some(Type::I64),
    effects: Effects::None,
};
const TO_INTEGER: Helper = Helper {
    name: "__atomc_to_integer",
    ..FROM_INTEGER
};

impl Lowering<'_, '_> {
    /// `&place`.
    pub(crate) fn pointer_to(&mut self, id: PlaceId) -> Value {
        let place = &self.program[id];
        match place.kind {
            PlaceKind::Local(local) => self.pointer_to_local(local),
            PlaceKind::Literal(declaration) => {
                let local = self.compound_literal(declaration);
                self.pointer_to_local(local)
            }
            PlaceKind::Global(global) => {
                let record = self
                    .checked
                    .then(|| self.unit.global_record(global))
                    .flatten();
                let global = self.unit.global(global);
                self.pointer_to_global(global, record)
            }
            PlaceKind::String(string) => {
                let record = self
                    .checked
                    .then(|| self.unit.string_record(string, place.span));
                let string = self.unit.string(string);
                self.pointer_to_global(string, record)
            }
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

    /// Runs the declaration of a compound literal, and gives the local that holds it.
    pub(crate) fn compound_literal(&mut self, declaration: StatementId) -> LocalId {
        let StatementKind::Declare { local, initializer } = self.program[declaration].kind else {
            unreachable!("a compound literal is a declaration");
        };
        let outer = std::mem::take(&mut self.shown);
        self.declare(local, initializer);
        self.shown = outer;
        local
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

    /// `pointer + count`, where `ty` is the pointer's type.
    pub(crate) fn advance(&mut self, pointer: Value, ty: TypeId, count: Value) -> Value {
        let size = self.size_of_pointee(ty);
        let bytes = self.multiply(count, size);
        self.add_bytes(pointer, bytes)
    }

    /// `left - right`, in elements.
    pub(crate) fn distance(&mut self, left: Value, right: Value, ty: TypeId) -> Value {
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

    /// What to compare of two values of type `ty`. Two pointers to one place may differ in their
    /// tags, but a null pointer has none.
    pub(crate) fn comparable(&mut self, ty: TypeId, left: Value, right: Value) -> (Value, Value) {
        if !self.is_tagged(ty)
            || [left, right]
                .iter()
                .any(|&side| self.as_int(side) == Some(0))
        {
            return (left, right);
        }
        (self.untag(left), self.untag(right))
    }

    pub(crate) fn integer_to_pointer(&mut self, number: Value, ty: TypeId) -> Value {
        let no_address = i64::from(i32::MIN)..i64::from(STACK_BOTTOM);
        if !self.is_tagged(ty)
            || self
                .as_int(number)
                .is_some_and(|known| no_address.contains(&known))
        {
            return number;
        }
        self.call_helper(&FROM_INTEGER, &[number])
    }

    pub(crate) fn pointer_to_integer(&mut self, pointer: Value, ty: TypeId) -> Value {
        if !self.is_tagged(ty) || self.as_int(pointer).is_some() {
            return pointer;
        }
        self.call_helper(&TO_INTEGER, &[pointer])
    }

    pub(crate) fn untag(&mut self, pointer: Value) -> Value {
        match self.checked {
            true => self.unary(UnaryOp::Untag, Type::POINTER, pointer),
            false => pointer,
        }
    }

    pub(crate) fn add_bytes(&mut self, pointer: Value, bytes: Value) -> Value {
        match self.as_int(bytes) {
            Some(0) => pointer,
            _ => self.binary(BinaryOp::PointerAdd, pointer, bytes),
        }
    }

    pub(crate) fn displace(&mut self, pointer: Value, bytes: i64) -> Value {
        if bytes == 0 {
            return pointer;
        }
        self.binary_with(BinaryOp::PointerAdd, pointer, bytes)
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

    pub(crate) fn multiply(&mut self, count: Value, size: Value) -> Value {
        match (self.as_int(count), self.as_int(size)) {
            (Some(count), Some(size)) => self.long(count.wrapping_mul(size)),
            (_, Some(1)) => count,
            _ => self.binary(BinaryOp::Multiply, count, size),
        }
    }

    fn pointer_to_local(&mut self, local: LocalId) -> Value {
        match (self.home(local), self.locals.state(local).pointer) {
            (_, Some(pointer)) | (Home::Heap(pointer), _) => self.get(pointer),
            (Home::Frame(address), None) => address,
            (Home::Variable(_), None) => unreachable!("its address is taken"),
        }
    }

    fn pointer_to_global(&mut self, global: GlobalId, record: Option<GlobalId>) -> Value {
        let address = self.global_address(global);
        let Some(record) = record else {
            return address;
        };
        let record = self.global_address(record);
        self.binary(BinaryOp::Tag, address, record)
    }

    fn size_of_pointee(&mut self, pointer: TypeId) -> Value {
        self.size_of(self.types.pointee(pointer).expect("a pointer"))
    }

    /// A pointer to a function is always a plain address.
    fn is_tagged(&self, ty: TypeId) -> bool {
        let is_object = |pointee| self.types.signature(pointee).is_none();
        self.checked && self.types.pointee(ty).is_some_and(is_object)
    }
}
