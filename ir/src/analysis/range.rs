//! Interval arithmetic: the least and greatest that an integer can be, read with its sign.

use crate::{BinaryOp, Condition, Type, UnaryOp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const fn new(low: i64, high: i64) -> Range {
        Range { low, high }
    }

    /// Anything, for a type that is no integer.
    pub fn full(ty: Type) -> Range {
        let high = if ty.is_integer() {
            i64::MAX >> (64 - ty.bits())
        } else {
            i64::MAX
        };
        Range::new(-high - 1, high)
    }

    /// `low..=high`, or anything if that does not fit in the type and so may have wrapped.
    pub fn fitting(ty: Type, low: i128, high: i128) -> Range {
        let full = Range::full(ty);
        if low >= full.low.into() && high <= full.high.into() {
            Range::new(low as i64, high as i64)
        } else {
            full
        }
    }

    pub fn union(self, other: Range) -> Range {
        Range::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// An empty intersection means that the code cannot run, so any answer will do.
    pub fn within(self, other: Range) -> Range {
        let both = Range::new(self.low.max(other.low), self.high.min(other.high));
        if both.low <= both.high { both } else { self }
    }

    /// Whether it is other than 0, if that is sure.
    pub fn truth(self) -> Option<bool> {
        if self.low > 0 || self.high < 0 {
            Some(true)
        } else {
            (self.low == self.high).then_some(false)
        }
    }

    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    /// Whether `mask` is a constant that keeps all the bits of each number in this range.
    pub fn is_within_mask(self, mask: Range) -> bool {
        let is_mask = mask.low == mask.high && mask.low & mask.low.wrapping_add(1) == 0;
        is_mask && self.is_natural() && self.high <= mask.low
    }

    pub fn plus(self, ty: Type, number: i128) -> Range {
        Range::fitting(
            ty,
            i128::from(self.low) + number,
            i128::from(self.high) + number,
        )
    }

    pub fn unary(self, op: UnaryOp, from: Type, ty: Type) -> Range {
        match op {
            UnaryOp::SignExtend | UnaryOp::Index | UnaryOp::Truncate => self.plus(ty, 0),
            UnaryOp::ZeroExtend if self.is_natural() => self,
            UnaryOp::ZeroExtend => Range::fitting(ty, 0, from.unsigned(-1).into()),
            UnaryOp::Negate => Range::fitting(ty, -i128::from(self.high), -i128::from(self.low)),
            _ => Range::full(ty),
        }
    }

    pub fn binary(self, op: BinaryOp, ty: Type, right: Range) -> Range {
        let exact = self.exact(op, ty, right);
        exact.map_or(Range::full(ty), |(low, high)| Range::fitting(ty, low, high))
    }

    /// The same for an operation that is known not to overflow.
    pub fn without_overflow(self, op: BinaryOp, ty: Type, right: Range) -> Range {
        let exact = self.exact(op, ty, right);
        exact.map_or(Range::full(ty), |(low, high)| Range::clamped(ty, low, high))
    }

    fn clamped(ty: Type, low: i128, high: i128) -> Range {
        let full = Range::full(ty);
        let clamp = |end: i128| end.clamp(full.low.into(), full.high.into()) as i64;
        Range::new(clamp(low), clamp(high))
    }

    /// Whether `self op right` overflows, if that is sure.
    pub fn overflows(self, op: BinaryOp, ty: Type, right: Range) -> Option<bool> {
        let (low, high) = self.exact(op, ty, right)?;
        let [least, greatest] = [Range::full(ty).low, Range::full(ty).high].map(i128::from);
        let (always, never) = (
            high < least || low > greatest,
            low >= least && high <= greatest,
        );
        (always || never).then_some(always)
    }

    /// What is left of this range where `self op right` does not overflow.
    pub fn assume_no_overflow(self, op: BinaryOp, ty: Type, right: Range) -> Range {
        let full = Range::full(ty);
        let [least, greatest, low, high] =
            [full.low, full.high, right.low, right.high].map(i128::from);
        self.within(match op {
            BinaryOp::Add => Range::clamped(ty, least - high, greatest - low),
            BinaryOp::Subtract => Range::clamped(ty, least + low, greatest + high),
            BinaryOp::Multiply if low > 0 => Range::clamped(ty, least / low, greatest / low),
            _ => full,
        })
    }

    /// The least and the greatest result, before it wraps.
    fn exact(self, op: BinaryOp, ty: Type, right: Range) -> Option<(i128, i128)> {
        use BinaryOp::*;
        let [a, b, c, d] = [self.low, self.high, right.low, right.high].map(i128::from);
        let are_natural = a >= 0 && c >= 0;
        let count = (c == d && (0..ty.bits().into()).contains(&c)).then_some(c);
        let corners = |values: [i128; 4]| {
            (
                values.into_iter().fold(i128::MAX, i128::min),
                values.into_iter().fold(i128::MIN, i128::max),
            )
        };
        Some(match (op, count) {
            (Add, _) => (a + c, b + d),
            (Subtract, _) => (a - d, b - c),
            (Multiply, _) => corners([a * c, a * d, b * c, b * d]),
            (SignedDivide, _) if c > 0 => corners([a / c, a / d, b / c, b / d]),
            (SignedDivide | UnsignedDivide, _) if are_natural => (0, b),
            (UnsignedDivide, _) if c > 1 => (0, i128::from(ty.unsigned(-1)) / c),
            (SignedRemainder, _) if c >= 0 && d > 0 => (if a >= 0 { 0 } else { 1 - d }, d - 1),
            (SignedRemainder | UnsignedRemainder, _)
                if a >= 0 && (op == SignedRemainder || c < 0) =>
            {
                (0, b)
            }
            (UnsignedRemainder, _) if c >= 0 && d > 0 => (0, d - 1),
            (And, _) if are_natural => (0, b.min(d)),
            (And, _) if a >= 0 || c >= 0 => (0, if a >= 0 { b } else { d }),
            (Or | Xor, _) if are_natural => {
                (0, (b.max(d) as u128 + 1).next_power_of_two() as i128 - 1)
            }
            (SignedShiftRight, Some(count)) => (a >> count, b >> count),
            (UnsignedShiftRight, Some(count)) if a >= 0 => (a >> count, b >> count),
            (UnsignedShiftRight, Some(count)) => (0, i128::from(ty.unsigned(-1)) >> count),
            (SignedMinimum, _) => (a.min(c), b.min(d)),
            (SignedMaximum, _) => (a.max(c), b.max(d)),
            _ => return None,
        })
    }

    /// The result of `self condition right`, if that is sure.
    pub fn compare(self, condition: Condition, right: Range) -> Option<bool> {
        use Condition::*;
        let decide = |always: bool, never: bool| (always || never).then_some(always);
        match condition {
            Equal => decide(
                self == right && self.low == self.high,
                self.high < right.low || right.high < self.low,
            ),
            NotEqual => self.compare(Equal, right).map(|equal| !equal),
            UnsignedLess | UnsignedLessOrEqual if !self.is_natural() || !right.is_natural() => None,
            SignedLess | UnsignedLess => decide(self.high < right.low, self.low >= right.high),
            SignedLessOrEqual | UnsignedLessOrEqual => {
                decide(self.high <= right.low, self.low > right.high)
            }
            _ => None,
        }
    }

    /// What is left of the two ranges where `self condition right` holds.
    pub fn assume(self, condition: Condition, right: Range) -> (Range, Range) {
        use Condition::*;
        let gap = i64::from(matches!(condition, SignedLess | UnsignedLess));
        let below = |low| self.within(Range::new(low, right.high.saturating_sub(gap)));
        let above = |left: Range| right.within(Range::new(left.low.saturating_add(gap), i64::MAX));
        match condition {
            Equal => (self.within(right), right.within(self)),
            NotEqual => (self.without(right), right.without(self)),
            SignedLess | SignedLessOrEqual => (below(i64::MIN), above(self)),
            UnsignedLess | UnsignedLessOrEqual if right.is_natural() => (below(0), above(below(0))),
            _ => (self, right),
        }
    }

    fn without(self, other: Range) -> Range {
        match other.low == other.high && self.low < self.high {
            true => Range::new(
                self.low + i64::from(self.low == other.low),
                self.high - i64::from(self.high == other.low),
            ),
            false => self,
        }
    }
}
