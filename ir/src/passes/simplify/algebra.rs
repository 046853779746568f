//! Identities of arithmetic.
//!
//! Besides saving work, the rules give each sum one normal form, with its constant outermost and
//! on the right. Then `a[i + 1]` and `a[i]` share all but a displacement, and later passes have
//! few shapes to know.

use super::{Simplifier, constants};
use crate::BinaryOp::*;
use crate::UnaryOp::*;
use crate::emit::Emit;
use crate::{BinaryOp, Op, Type, UnaryOp, Value};

/// An index plus less than this cannot wrap round from far outside an array to inside it.
const SMALL_ADDEND: u64 = 1 << 24;

impl Simplifier<'_> {
    pub(super) fn unary_rule(&mut self, op: UnaryOp, ty: Type, operand: Value) -> Option<Value> {
        Some(match (op, self.op(operand)) {
            (Untag | Shadow | ObjectOffset, _) => return self.pointer_rule(op, operand),
            (SignExtend | ZeroExtend | Truncate | Reinterpret | FloatResize, _)
                if self.function.type_of(operand) == ty =>
            {
                operand
            }
            (Negate | Not | FloatNegate, Op::Unary(inner, x)) if inner == op => x,
            (Reinterpret | Truncate, Op::Unary(inner, x)) if inner == op => self.unary(op, ty, x),
            (SignExtend | ZeroExtend | Index, Op::Unary(ZeroExtend, x)) => {
                self.unary(ZeroExtend, ty, x)
            }
            (SignExtend | Index, Op::Unary(SignExtend, x)) => self.unary(SignExtend, ty, x),
            (Truncate, Op::Unary(inner @ (SignExtend | ZeroExtend | Index), x)) => {
                let is_narrower = self.function.type_of(x).bits() < ty.bits();
                self.unary(if is_narrower { inner } else { Truncate }, ty, x)
            }
            (Index, _) => {
                let (x, addend) = self
                    .with_constant(Add, operand)
                    .filter(|(_, addend)| addend.unsigned_abs() < SMALL_ADDEND)?;
                let index = self.unary(Index, ty, x);
                self.binary_with(Add, index, addend)
            }
            _ => return None,
        })
    }

    pub(super) fn binary_rule(
        &mut self,
        op: BinaryOp,
        ty: Type,
        left: Value,
        right: Value,
    ) -> Option<Value> {
        if let Op::Float(bits) = self.op(right) {
            return self.float_rule(op, ty, left, f64::from_bits(bits));
        }
        if let Some(number) = self.function.as_int(right) {
            return self.constant_operand_rule(op, ty, left, number);
        }
        if op.is_reorderable() && (self.function.as_int(left).is_some() || right < left) {
            return Some(self.binary(op, right, left));
        }
        Some(match (op, self.op(left), self.op(right)) {
            (Subtract | Xor, ..) if left == right => self.int(ty, 0),
            (And | Or | SignedMinimum | SignedMaximum, ..) if left == right => left,
            (And | Or, Op::Unary(ZeroExtend, x), Op::Unary(ZeroExtend, y))
                if self.is_truth_value(x) && self.is_truth_value(y) =>
            {
                let both = self.binary(op, x, y);
                self.unary(ZeroExtend, ty, both)
            }
            (Or | Xor, Op::Binary(And, x, mask), Op::Binary(And, y, other)) if mask == other => {
                let both = self.binary(op, x, y);
                self.binary(And, both, mask)
            }
            (And, Op::Compare(..), Op::Compare(..)) => {
                return self
                    .interval_test(left, right)
                    .or_else(|| self.interval_test(right, left));
            }
            (Subtract, Op::Int(0), _) => self.unary(Negate, ty, right),
            (Subtract, Op::Binary(Add, x, y), _) if x == right => y,
            (Subtract, Op::Binary(Add, x, y), _) if y == right => x,
            (Or, Op::Binary(UnsignedShiftRight, ..), _) => return self.rotation(right, left),
            (Or, _, Op::Binary(UnsignedShiftRight, ..)) => return self.rotation(left, right),
            (Add, _, Op::Unary(Negate, x)) => self.binary(Subtract, left, x),
            (Add, Op::Unary(Negate, x), _) => self.binary(Subtract, right, x),
            (Add | Subtract | PointerAdd, ..) => {
                return self.move_constants_outwards(op, left, right);
            }
            _ => return None,
        })
    }

    /// `x << 3 | x >> 29`, which is how C spells a rotation.
    fn rotation(&mut self, upper: Value, lower: Value) -> Option<Value> {
        let (x, count) = self.with_constant(UnsignedShiftRight, lower)?;
        let ty = self.function.type_of(x);
        let rest = Some(i64::from(ty.bits()) - count).filter(|&rest| count > 0 && rest > 0)?;
        (self.with_constant(Multiply, upper)? == (x, ty.signed(1 << rest)))
            .then(|| self.binary_with(RotateLeft, x, rest))
    }

    /// `(x + 1) - (y + 2)` is `(x - y) - 1`.
    fn move_constants_outwards(
        &mut self,
        op: BinaryOp,
        left: Value,
        right: Value,
    ) -> Option<Value> {
        let outer = if op == PointerAdd { PointerAdd } else { Add };
        let (x, a) = self.with_constant(outer, left).unwrap_or((left, 0));
        let (y, b) = self.function.split_addend(right);
        if (x, y) == (left, right) {
            return None;
        }
        let rest = self.binary(op, x, y);
        let constant = if op == Subtract {
            a.wrapping_sub(b)
        } else {
            a.wrapping_add(b)
        };
        Some(self.binary_with(outer, rest, constant))
    }

    fn constant_operand_rule(
        &mut self,
        op: BinaryOp,
        ty: Type,
        left: Value,
        number: i64,
    ) -> Option<Value> {
        let unsigned = ty.unsigned(number);
        Some(match (op, number) {
            (
                Add | PointerAdd | Or | Xor | ShiftLeft | SignedShiftRight | UnsignedShiftRight,
                0,
            ) => left,
            (Multiply | SignedDivide | UnsignedDivide, 1) | (And, -1) => left,
            (Multiply | And, 0) | (SignedRemainder | UnsignedRemainder, 1) => self.int(ty, 0),
            (Or, -1) => self.int(ty, -1),
            (Multiply, -1) => self.unary(Negate, ty, left),
            (Subtract, _) => self.binary_with(Add, left, number.wrapping_neg()),
            (ShiftLeft, _) => self.binary_with(Multiply, left, 1 << (number as u32 % ty.bits())),
            (UnsignedDivide, _) if unsigned.is_power_of_two() => {
                self.binary_with(UnsignedShiftRight, left, unsigned.trailing_zeros().into())
            }
            (UnsignedRemainder, _) if unsigned.is_power_of_two() => {
                self.binary_with(And, left, (unsigned - 1) as i64)
            }
            // A mask within a narrow type does not care how that was extended.
            (And, 0..)
                if let Op::Unary(SignExtend | ZeroExtend, narrow) = self.op(left)
                    && let Op::Unary(Truncate, whole) = self.op(narrow)
                    && self.function.type_of(narrow).unsigned(number) == unsigned =>
            {
                let is_narrower = self.function.type_of(whole).bits() < ty.bits();
                let whole = self.unary(if is_narrower { ZeroExtend } else { Truncate }, ty, whole);
                self.binary_with(And, whole, number)
            }
            (Xor, 1) if self.is_truth_value(left) => return self.negation(left),
            // Only offsets are multiplied out: in other sums it would lengthen the path.
            (Multiply, _) if ty == Type::I64 && self.is_offset_sum(left) => {
                let (x, addend) = self.function.split_addend(left);
                let product = self.binary_with(Multiply, x, number);
                self.binary_with(Add, product, addend.wrapping_mul(number))
            }
            _ if op.is_reorderable() || op == PointerAdd => {
                let (x, inner) = self.with_constant(op, left)?;
                self.binary_with(op, x, constants::binary_int(op, ty, inner, number)?)
            }
            _ => return None,
        })
    }

    fn is_offset_sum(&self, value: Value) -> bool {
        self.with_constant(Add, value).is_some_and(|(x, _)| {
            matches!(
                self.op(x),
                Op::Unary(Index | SignExtend | ZeroExtend, _) | Op::Parameter(_)
            )
        })
    }

    /// Only what is exact: dividing by a power of two is multiplying by its inverse.
    fn float_rule(&mut self, op: BinaryOp, ty: Type, left: Value, number: f64) -> Option<Value> {
        const FRACTION_BITS: u64 = (1 << 52) - 1;
        let is_power_of_two =
            number.to_bits() & FRACTION_BITS == 0 && (1e-30..1e30).contains(&number.abs());
        if op != FloatDivide || !is_power_of_two {
            return None;
        }
        let inverse = self.function.float(ty, 1.0 / number);
        Some(self.binary(FloatMultiply, left, inverse))
    }
}
