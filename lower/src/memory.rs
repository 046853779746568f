//! Loads, stores and copies at plain addresses, with the shadow kept in step.
//!
//! Each bit of memory has a shadow bit that is 1 until the bit is set. A store clears it, a copy
//! of a struct copies it, and `place` faults on reading a scalar whose shadow is not all clear.

use atomc_sema::layout::BitField;
use atomc_sema::tree::{ValueId, ValueKind};
use atomc_sema::types::TypeId;

use crate::function::Lowering;
use crate::symbols::Helper;
use atomc_ir::emit::Emit;
use atomc_ir::memory_map::NULL_RECORD;
use atomc_ir::{BinaryOp, Condition, Effects, Op, Type, UnaryOp, Value};

/// The optimiser neither drops nor moves a call with any effects, and leaves its objects in memory.
const VOLATILE_COPY: Helper = Helper {
    name: "memmove",
    parameters: &[Type::I64; 3],
    result: None,
    effects: Effects::Any,
};

/// The linker puts this symbol after the last global.
const END_OF_IMAGE: &str = "__atomc_image_end";

#[derive(Clone, Copy)]
pub(crate) struct Address {
    pub address: Value,
    pub shadow: Shadow,
    pub volatile: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shadow {
    /// The object is always set, or there are no checks.
    None,
    /// A local or a temporary.
    Own,
    /// Any object. It may be a global, whose shadow must stay clear.
    Unknown,
}

impl Address {
    pub fn new(address: Value, shadow: Shadow) -> Address {
        Address {
            address,
            shadow,
            volatile: false,
        }
    }
}

impl Shadow {
    pub fn own_if(is_kept: bool) -> Shadow {
        if is_kept { Shadow::Own } else { Shadow::None }
    }
}

impl Lowering<'_, '_> {
    pub(crate) fn load_scalar(
        &mut self,
        from: Address,
        ty: TypeId,
        bits: Option<BitField>,
    ) -> Value {
        let Address {
            address, volatile, ..
        } = from;
        let unit = self.emit(Op::Load { address, volatile }, self.machine_type(ty));
        bits.map_or(unit, |bits| self.extract(unit, ty, bits))
    }

    /// Gives what a load would then read, which for a bit-field may have fewer bits.
    pub(crate) fn store_scalar(
        &mut self,
        to: Address,
        value: Value,
        ty: TypeId,
        bits: Option<BitField>,
    ) -> Value {
        let unit = match bits {
            None => value,
            Some(bits) => {
                let old = self.load_scalar(to, ty, None);
                let others = self.binary_with(BinaryOp::And, old, !mask(bits));
                let shifted = self.binary_with(BinaryOp::ShiftLeft, value, bits.shift.into());
                let field = self.binary_with(BinaryOp::And, shifted, mask(bits));
                self.binary(BinaryOp::Or, others, field)
            }
        };
        let Address {
            address, volatile, ..
        } = to;
        self.emit(
            Op::Store {
                address,
                value: unit,
                volatile,
            },
            Type::Void,
        );
        if to.shadow != Shadow::None {
            self.mark_set(address, self.shadow_type(ty), bits);
        }
        bits.map_or(value, |bits| self.extract(unit, ty, bits))
    }

    /// An integer that is 0 if the scalar at this address is set.
    pub(crate) fn unset_bits(&mut self, at: Address, ty: TypeId, bits: Option<BitField>) -> Value {
        let shadow = self.shadow(at.address);
        let unset = self.load(self.shadow_type(ty), shadow);
        bits.map_or(unset, |bits| {
            self.binary_with(BinaryOp::And, unset, mask(bits))
        })
    }

    /// Copies a struct or an array, with whatever in it is unset.
    pub(crate) fn copy(&mut self, to: Address, from: Address, ty: TypeId) {
        let size = self.size_of(ty);
        if to.volatile || from.volatile || self.types.has_volatile_part(ty) {
            self.call_helper(&VOLATILE_COPY, &[to.address, from.address, size]);
        } else {
            self.copy_plain(to.address, from.address, size);
        }
        match (to.shadow, from.shadow) {
            (Shadow::None, _) => {}
            (_, Shadow::None) => self.fill_shadow(to.address, size, true),
            (Shadow::Own, _) => self.copy_shadow(to.address, from.address, size),
            (Shadow::Unknown, _) => {
                let (copy, end) = (self.new_block(), self.new_block());
                let is_global = self.is_in_image(to.address);
                self.builder.branch(is_global, end, copy);
                self.builder.switch_to(copy);
                self.copy_shadow(to.address, from.address, size);
                self.continue_in(end);
            }
        }
    }

    pub(crate) fn copy_plain(&mut self, to: Value, from: Value, size: Value) {
        self.emit(Op::Copy { to, from, size }, Type::Void);
    }

    pub(crate) fn clear(&mut self, object: Address, size: Value) {
        self.fill(object.address, 0, size);
        if object.shadow != Shadow::None {
            self.fill_shadow(object.address, size, true);
        }
    }

    pub(crate) fn fill_shadow(&mut self, address: Value, size: Value, is_set: bool) {
        let shadow = self.shadow(address);
        self.fill(shadow, if is_set { 0 } else { -1 }, size);
    }

    pub(crate) fn new_temporary(&mut self, ty: TypeId) -> Address {
        let slot = self
            .builder
            .new_slot(self.types.size(ty).unwrap_or(0), self.types.align(ty));
        Address::new(slot, Shadow::own_if(self.checked))
    }

    /// The value of a struct, in memory that nothing else uses.
    pub(crate) fn record_in_temporary(&mut self, id: ValueId) -> Address {
        let node = &self.program[id];
        let from = self.record(id);
        if let ValueKind::Call { .. } | ValueKind::Conditional { .. } = node.kind {
            return from;
        }
        let temporary = self.new_temporary(node.ty);
        self.copy(temporary, from, node.ty);
        temporary
    }

    /// Shifts the field to the top and back down, which drops the bits on both sides of it.
    fn extract(&mut self, unit: Value, ty: TypeId, bits: BitField) -> Value {
        let spare = i64::from(self.type_of(unit).bits()) - i64::from(bits.width);
        let top = self.binary_with(BinaryOp::ShiftLeft, unit, spare - i64::from(bits.shift));
        match self.types.is_signed(ty) {
            true => self.binary_with(BinaryOp::SignedShiftRight, top, spare),
            false => self.binary_with(BinaryOp::UnsignedShiftRight, top, spare),
        }
    }

    fn mark_set(&mut self, address: Value, ty: Type, bits: Option<BitField>) {
        let shadow = self.shadow(address);
        let still_unset = match bits {
            None => self.int(ty, 0),
            Some(bits) => {
                let unset = self.load(ty, shadow);
                self.binary_with(BinaryOp::And, unset, !mask(bits))
            }
        };
        self.store(shadow, still_unset);
    }

    fn shadow(&mut self, address: Value) -> Value {
        self.unary(UnaryOp::Shadow, Type::POINTER, address)
    }

    fn shadow_type(&self, scalar: TypeId) -> Type {
        Type::integer(self.machine_type(scalar).bytes().into()).expect("a scalar")
    }

    fn copy_shadow(&mut self, to: Value, from: Value, size: Value) {
        let (to, from) = (self.shadow(to), self.shadow(from));
        self.copy_plain(to, from, size);
    }

    fn fill(&mut self, to: Value, byte: i64, size: Value) {
        let byte = self.int(Type::I8, byte);
        self.emit(Op::Fill { to, byte, size }, Type::Void);
    }

    /// The globals lie between the stack and the heap.
    fn is_in_image(&mut self, address: Value) -> Value {
        let end = self.unit.helper_global(END_OF_IMAGE);
        let end = self.global_address(end);
        let start = self.long(NULL_RECORD.into());
        let above_stack = self.compare(Condition::UnsignedLessOrEqual, start, address);
        let below_heap = self.compare(Condition::UnsignedLess, address, end);
        self.binary(BinaryOp::And, above_stack, below_heap)
    }
}

fn mask(bits: BitField) -> i64 {
    (u64::MAX >> (64 - bits.width) << bits.shift) as i64
}
