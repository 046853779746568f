//! How numbers lie in registers, and the rare operations on them.

use atomc_ir::{BinaryOp, Type};

pub(super) trait Number: Copy {
    fn of(bits: u64) -> Self;
    fn bits(self) -> u64;
}

macro_rules! numbers {
    ($($ty:ty: |$bits:ident| $of:expr, |$number:ident| $to:expr;)*) => {$(
        impl Number for $ty {
            #[inline(always)]
            fn of($bits: u64) -> $ty {
                $of
            }

            #[inline(always)]
            fn bits(self) -> u64 {
                let $number = self;
                $to
            }
        }
    )*};
}

numbers! {
    bool: |bits| bits != 0, |it| it.into();
    i8: |bits| bits as i8, |it| it as u64;
    i16: |bits| bits as i16, |it| it as u64;
    i32: |bits| bits as i32, |it| it as u64;
    u32: |bits| bits as u32, |it| it as i32 as u64;
    i64: |bits| bits as i64, |it| it as u64;
    u64: |bits| bits, |it| it;
    f32: |bits| f32::from_bits(bits as u32), |it| it.to_bits().bits();
    f64: |bits| f64::from_bits(bits), |it| it.to_bits();
}

/// A check has come before each division, so its result for a divisor of 0 does not matter.
pub(super) fn compute(op: BinaryOp, ty: Type, left: i64, right: i64) -> i64 {
    let (a, b) = (ty.unsigned(left), ty.unsigned(right));
    let count = right as u32 % ty.bits();
    ty.signed(match op {
        BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply => exact(op, left, right) as i64,
        BinaryOp::SignedMultiplyHigh => {
            (exact(BinaryOp::Multiply, left, right) >> ty.bits()) as i64
        }
        BinaryOp::UnsignedMultiplyHigh => ((u128::from(a) * u128::from(b)) >> ty.bits()) as i64,
        BinaryOp::SignedDivide => left.checked_div(right).unwrap_or(left),
        BinaryOp::SignedRemainder => left.checked_rem(right).unwrap_or(0),
        BinaryOp::UnsignedDivide => a.checked_div(b).unwrap_or(0) as i64,
        BinaryOp::UnsignedRemainder => a.checked_rem(b).unwrap_or(0) as i64,
        BinaryOp::ShiftLeft => left << count,
        BinaryOp::SignedShiftRight => left >> count,
        BinaryOp::UnsignedShiftRight => (a >> count) as i64,
        BinaryOp::RotateLeft => (a << count | a.unbounded_shr(ty.bits() - count)) as i64,
        BinaryOp::SignedMinimum => left.min(right),
        BinaryOp::SignedMaximum => left.max(right),
        _ => unreachable!("{op:?} has an instruction of its own"),
    })
}

pub(super) fn overflows(op: BinaryOp, ty: Type, left: i64, right: i64) -> bool {
    let exact = exact(op, left, right);
    exact != i128::from(ty.signed(exact as i64))
}

fn exact(op: BinaryOp, left: i64, right: i64) -> i128 {
    let (left, right) = (i128::from(left), i128::from(right));
    match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        _ => left * right,
    }
}
