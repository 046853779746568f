//! Identities of comparisons and of choices.

use super::Simplifier;
use crate::BinaryOp::*;
use crate::Condition::*;
use crate::UnaryOp::*;
use crate::analysis::Range;
use crate::emit::Emit;
use crate::{Condition, Op, Type, Value};

impl Simplifier<'_> {
    pub(super) fn compare_rule(
        &mut self,
        condition: Condition,
        left: Value,
        right: Value,
    ) -> Option<Value> {
        let ty = self.function.type_of(left);
        if !ty.is_integer() {
            return None;
        }
        if condition.overflowing().is_some() {
            return self.overflow_rule(condition, left, right);
        }
        let is_equality = matches!(condition, Equal | NotEqual);
        Some(match (self.op(left), self.op(right)) {
            _ if left == right => {
                let holds = matches!(condition, Equal | SignedLessOrEqual | UnsignedLessOrEqual);
                self.int(Type::BOOL, holds.into())
            }
            (Op::Int(_), _) if is_equality => self.compare(condition, right, left),
            (_, Op::Int(number)) if is_equality => {
                return self.equality_rule(condition, left, number);
            }
            (_, Op::Int(0)) if condition == UnsignedLess => self.int(Type::BOOL, 0),
            (Op::Int(0), _) if condition == UnsignedLessOrEqual => self.int(Type::BOOL, 1),
            (Op::Unary(a @ (SignExtend | ZeroExtend), x), Op::Unary(b, y))
                if is_equality
                    && a == b
                    && self.function.type_of(x) == self.function.type_of(y) =>
            {
                self.compare(condition, x, y)
            }
            _ => return None,
        })
    }

    /// The operands get the same order as those of the operation itself.
    fn overflow_rule(&mut self, condition: Condition, left: Value, right: Value) -> Option<Value> {
        let (op, ty) = (condition.overflowing()?, self.function.type_of(left));
        let numbers = [left, right].map(|value| self.function.as_int(value));
        if op.is_reorderable() && numbers[1].is_none() && (numbers[0].is_some() || right < left) {
            return Some(self.compare(condition, right, left));
        }
        let [left, right] = numbers.map(|it| it.map_or(Range::full(ty), |it| Range::new(it, it)));
        let overflows = left.overflows(op, ty, right)?;
        Some(self.int(Type::BOOL, overflows.into()))
    }

    fn equality_rule(&mut self, condition: Condition, left: Value, number: i64) -> Option<Value> {
        if number == 0 {
            if let Some(truth) = self.truth(left) {
                return Some(self.int(Type::BOOL, (truth == (condition == NotEqual)).into()));
            }
            let tested = self.tested(left);
            if tested != left {
                return Some(self.compare_with(condition, tested, 0));
            }
            if self.is_truth_value(left) {
                return if condition == NotEqual {
                    Some(left)
                } else {
                    self.negation(left)
                };
            }
        }
        match self.op(left) {
            Op::Binary(Subtract | Xor, x, y) if number == 0 => Some(self.compare(condition, x, y)),
            // One bit is either 0 or itself.
            Op::Binary(And, _, bit)
                if self.function.as_int(bit) == Some(number) && number.count_ones() == 1 =>
            {
                Some(self.compare_with(if condition == Equal { NotEqual } else { Equal }, left, 0))
            }
            // A remainder is 0 or not, whatever its sign.
            Op::Binary(SignedRemainder, x, y) if number == 0 => {
                let divisor = self
                    .function
                    .as_int(y)
                    .filter(|&divisor| divisor > 0 && divisor.count_ones() == 1)?;
                let bits = self.binary_with(And, x, divisor - 1);
                Some(self.compare_with(condition, bits, 0))
            }
            _ => None,
        }
    }

    /// `'0' <= c & c <= '9'` is one comparison of `c - '0'`, read without a sign.
    pub(super) fn interval_test(&mut self, lower: Value, upper: Value) -> Option<Value> {
        let (Op::Compare(SignedLessOrEqual, low, x), Op::Compare(SignedLessOrEqual, y, high)) =
            (self.op(lower), self.op(upper))
        else {
            return None;
        };
        let (low, high) = (self.function.as_int(low)?, self.function.as_int(high)?);
        (x == y && low <= high).then(|| {
            let distance = self.binary_with(Subtract, x, low);
            self.compare_with(UnsignedLessOrEqual, distance, high.wrapping_sub(low))
        })
    }

    pub(super) fn select_rule(
        &mut self,
        ty: Type,
        condition: Value,
        then: Value,
        otherwise: Value,
    ) -> Option<Value> {
        let (tested, negated) = self.tested_either_way(condition);
        if tested != condition {
            let (then, otherwise) = if negated {
                (otherwise, then)
            } else {
                (then, otherwise)
            };
            return Some(self.emit(Op::Select(tested, then, otherwise), ty));
        }
        if let Some(truth) = self
            .truth(condition)
            .or((then == otherwise).then_some(true))
        {
            return Some(if truth { then } else { otherwise });
        }
        if !ty.is_integer() {
            return None;
        }
        match (self.op(condition), self.op(then), self.op(otherwise)) {
            (_, Op::Int(a), Op::Int(b)) if a ^ b == 1 && a & b == 0 => {
                let truth = self.compare_with(if a == 1 { NotEqual } else { Equal }, condition, 0);
                Some(self.unary(ZeroExtend, ty, truth))
            }
            (_, Op::Unary(Truncate, a), Op::Unary(Truncate, b))
                if self.function.type_of(a) == self.function.type_of(b) =>
            {
                let whole = self.emit(Op::Select(condition, a, b), self.function.type_of(a));
                Some(self.unary(Truncate, ty, whole))
            }
            // An `I64` may be a pointer, whose origin a minimum would hide.
            (Op::Compare(SignedLess | SignedLessOrEqual, x, y), ..) if ty == Type::I32 => {
                match (then, otherwise) {
                    arms if arms == (x, y) => Some(self.binary(SignedMinimum, x, y)),
                    arms if arms == (y, x) => Some(self.binary(SignedMaximum, x, y)),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    pub(super) fn is_truth_value(&self, value: Value) -> bool {
        matches!(self.op(value), Op::Compare(..) | Op::Outside { .. })
    }

    pub(super) fn negation(&mut self, truth: Value) -> Option<Value> {
        let Op::Compare(condition, left, right) = self.op(truth) else {
            return None;
        };
        let (condition, left, right) = condition.negated(left, right)?;
        Some(self.compare(condition, left, right))
    }

    /// The simplest value that is 0 just when `value` is.
    pub(super) fn tested(&self, mut value: Value) -> Value {
        loop {
            value = match self.op(value) {
                Op::Unary(SignExtend | ZeroExtend, x) => x,
                Op::Compare(NotEqual, x, zero) if self.function.as_int(zero) == Some(0) => x,
                _ => return value,
            };
        }
    }

    /// Like [`Self::tested`], but may also answer with the opposite test, and then says so.
    pub(super) fn tested_either_way(&self, value: Value) -> (Value, bool) {
        let value = self.tested(value);
        match self.op(value) {
            Op::Compare(Equal, x, zero) if self.function.as_int(zero) == Some(0) => {
                (self.tested(x), true)
            }
            _ => (value, false),
        }
    }
}
