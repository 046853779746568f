//! A bit-field is some bits of an integer, its *unit*, which is loaded whole.

use std::ops::Range;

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

    /// Loads the unit, which is of type `ty`, or those of its bytes that exist.
    pub(crate) fn load_unit(
        &mut self,
        at: Value,
        ty: Type,
        bits: BitField,
        volatile: bool,
    ) -> Value {
        let bytes = if bits.overhangs {
            bits.bytes()
        } else {
            0..ty.bytes() as u8
        };
        let mut unit = None;
        for (start, piece) in pieces(bytes) {
            let address = self.displace(at, start.into());
            let piece = self.emit(Op::Load { address, volatile }, piece);
            let mut piece = self.resize(piece, ty, false);
            if start != 0 {
                piece = self.binary_with(BinaryOp::ShiftLeft, piece, i64::from(start) * 8);
            }
            unit = Some(unit.map_or(piece, |unit| self.binary(BinaryOp::Or, unit, piece)));
        }
        unit.expect("a field has bits")
    }

    /// Stores the unit. If plain fields lie in it too, only the bytes of this field are stored,
    /// since the others may have changed since the load (C11 3.14).
    pub(crate) fn store_unit(&mut self, at: Value, unit: Value, bits: BitField, volatile: bool) {
        let bytes = match bits.shares_unit || bits.overhangs {
            true => bits.bytes(),
            false => 0..self.type_of(unit).bytes() as u8,
        };
        for (start, ty) in pieces(bytes) {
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
        }
    }
}

/// The offsets and types of the fewest integers that cover `bytes`.
fn pieces(mut bytes: Range<u8>) -> impl Iterator<Item = (u8, Type)> {
    std::iter::from_fn(move || {
        let (start, size) = (bytes.start, 1 << bytes.len().checked_ilog2()?);
        bytes.start += size;
        Some((start, Type::integer(size.into())?))
    })
}

fn mask(bits: BitField) -> i64 {
    (u64::MAX >> (64 - bits.width) << bits.shift) as i64
}
