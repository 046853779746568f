//! A bit-field is some bits of an integer, its *unit*, which is loaded whole.

use atomc_ir::emit::Emit;
use atomc_ir::{BinaryOp, Op, Type, Value};
use atomc_sema::layout::BitField;
use atomc_sema::types::TypeId;

use crate::function::Lowering;

impl Lowering<'_, '_> {
    /// Shifts the field to the top and back down, which drops the bits on both sides of it.
    pub(crate) fn extract_bits(&mut self, unit: Value, ty: TypeId, bits: BitField) -> Value {
        let spare = i64::from(self.type_of(unit).bits()) - i64::from(bits.width);
        let top = self.binary_with(BinaryOp::ShiftLeft, unit, spare - i64::from(bits.shift));
        match self.types.is_signed(ty) {
            true => self.binary_with(BinaryOp::SignedShiftRight, top, spare),
            false => self.binary_with(BinaryOp::UnsignedShiftRight, top, spare),
        }
    }

    /// The unit with `value` in the field.
    pub(crate) fn insert_bits(&mut self, unit: Value, value: Value, bits: BitField) -> Value {
        let others = self.binary_with(BinaryOp::And, unit, !mask(bits));
        if self.as_int(value) == Some(0) {
            return others;
        }
        let shifted = self.binary_with(BinaryOp::ShiftLeft, value, bits.shift.into());
        let field = self.binary_with(BinaryOp::And, shifted, mask(bits));
        self.binary(BinaryOp::Or, others, field)
    }

    /// Stores the unit. If plain fields lie in it too, only the bytes of this field are stored,
    /// since the others may have changed since the load (C11 3.14).
    pub(crate) fn store_unit(&mut self, at: Value, unit: Value, bits: BitField, volatile: bool) {
        let (mut start, end) = match bits.shares_unit {
            true => (bits.shift / 8, (bits.shift + bits.width).div_ceil(8)),
            false => (0, self.type_of(unit).bytes() as u8),
        };
        while start < end {
            let bytes: u8 = 1 << (end - start).ilog2();
            let ty = Type::integer(bytes.into()).expect("a unit has at most 8 bytes");
            let piece = match start {
                0 => unit,
                _ => self.binary_with(BinaryOp::UnsignedShiftRight, unit, i64::from(start) * 8),
            };
            let store = Op::Store {
                address: self.displace(at, start.into()),
                value: self.resize(piece, ty, false),
                volatile,
            };
            self.emit(store, Type::Void);
            start += bytes;
        }
    }
}

fn mask(bits: BitField) -> i64 {
    (u64::MAX >> (64 - bits.width) << bits.shift) as i64
}
