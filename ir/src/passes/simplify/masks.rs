//! What a check says of a mask, and which bits of it the check needs.

use super::Simplifier;
use crate::BinaryOp::*;
use crate::UnaryOp::*;
use crate::emit::Emit;
use crate::{Op, Value};

/// A limit keeps the time linear on a long chain of shifts.
const MOST_STEPS: usize = 8;

impl Simplifier<'_> {
    /// `mask >> 7 & 255` is 0 just when `mask & 255 << 7` is, and that is one instruction.
    pub(super) fn tested_bits(&mut self, mut mask: Value) -> Value {
        let all = |this: &Self, value| this.function.type_of(value).unsigned(-1);
        let mut bits = all(self, mask);
        for _ in 0..MOST_STEPS {
            let width = self.function.type_of(mask).bits();
            let constant = |value| self.function.as_int(value).map(i64::cast_unsigned);
            let count = |value| constant(value).map(|it| it as u32 % width);
            (mask, bits) = match self.op(mask) {
                Op::Binary(And, x, y) if let Some(y) = constant(y) => (x, bits & y),
                Op::Binary(Multiply, x, y)
                    if let Some(y) = constant(y).filter(|it| it.is_power_of_two()) =>
                {
                    (x, bits / y)
                }
                Op::Binary(UnsignedShiftRight, x, y) if let Some(y) = count(y) => (x, bits << y),
                Op::Binary(SignedShiftRight, x, y) if let Some(y) = count(y) => {
                    let needs_sign = bits >> (width - 1 - y) != 0;
                    (x, bits << y | u64::from(needs_sign) << (width - 1))
                }
                Op::Unary(ZeroExtend | Truncate, x) => (x, bits),
                Op::Unary(SignExtend, x) => {
                    let sign = self.function.type_of(x).bits() - 1;
                    (x, bits | u64::from(bits >> sign != 0) << sign)
                }
                _ => break,
            };
            bits &= all(self, mask);
        }
        match bits == all(self, mask) {
            true => mask,
            false => self.binary_with(And, mask, bits.cast_signed()),
        }
    }

    /// `value`, or 0 if it has passed a check on the way here.
    pub(super) fn once_checked(&mut self, value: Value) -> Value {
        match self.has_passed(value) {
            true => self.zero_like(value),
            false => value,
        }
    }

    /// A mask that is 0 from its check on needs no register from there.
    pub(super) fn clear_checked_operands(&mut self, value: Value) {
        let mut has_passed = false;
        (self.function).for_each_operand(value, |it| has_passed |= self.has_passed(it));
        if has_passed {
            let mut operands = Vec::new();
            self.function
                .for_each_operand(value, |it| operands.push(it));
            let operands = operands
                .into_iter()
                .map(|it| self.once_checked(it))
                .collect();
            self.function.set_operands(value, operands);
        }
    }

    fn has_passed(&self, value: Value) -> bool {
        self.passed[value].is_some_and(|home| self.dominators.dominates(home, self.block))
    }
}
