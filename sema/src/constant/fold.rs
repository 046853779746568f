//! Arithmetic on constants, with exactly the results that the running program would get.

use std::cmp::Ordering;

use crate::tree::{BinaryOperator, UnaryOperator, Value, ValueKind};
use crate::types::{Scalar, TypeId, Types};

/// Whether a constant counts as true; `None` for what is not a constant.
pub(crate) fn truth(value: &Value) -> Option<bool> {
    match value.kind {
        ValueKind::Integer(bits) => Some(bits != 0),
        ValueKind::Float(real) => Some(real != 0.0),
        _ => None,
    }
}

/// The mathematical value of an integer constant.
pub(crate) fn exact(types: &Types, value: &Value) -> Option<i128> {
    match value.kind {
        ValueKind::Integer(bits) => Some(types.number(bits, value.ty)),
        _ => None,
    }
}

/// The least and the greatest value of an integer type.
pub(crate) fn range(types: &Types, ty: TypeId) -> (i128, i128) {
    match types.scalar(ty) {
        _ if ty.unqualified() == TypeId::BOOL => (0, 1),
        Some(Scalar::Integer {
            bytes,
            signed: true,
        }) => (-1 << (bytes * 8 - 1), (1 << (bytes * 8 - 1)) - 1),
        Some(Scalar::Integer { bytes, .. }) => (0, (1 << (bytes * 8)) - 1),
        _ => (0, u64::MAX.into()),
    }
}

/// Keeps the low bits that fit in `ty`, and extends them to 64 again.
pub(crate) fn wrap(types: &Types, number: i128, ty: TypeId) -> i64 {
    let Some(Scalar::Integer { bytes, signed }) = types.scalar(ty) else {
        return number as i64;
    };
    let unused = 64 - bytes * 8;
    let high = (number as i64) << unused;
    if signed {
        high >> unused
    } else {
        (high as u64 >> unused) as i64
    }
}

pub(crate) fn convert(types: &Types, value: &Value, to: TypeId) -> Option<ValueKind> {
    if to == TypeId::BOOL {
        return truth(value).map(|truth| ValueKind::Integer(truth.into()));
    }
    Some(match (value.kind, types.scalar(to)?) {
        (_, Scalar::Wide { .. }) => return None,
        (ValueKind::Float(real), Scalar::Float | Scalar::Double) => rounded(real, to),
        (ValueKind::Float(real), _) => {
            let (least, greatest) = range(types, to);
            ValueKind::Integer((real as i128).clamp(least, greatest) as i64)
        }
        // Straight to `float`: rounding to `double` first could give another result.
        (_, Scalar::Float) => ValueKind::Float((exact(types, value)? as f32).into()),
        (_, Scalar::Double) => ValueKind::Float(exact(types, value)? as f64),
        _ => ValueKind::Integer(wrap(types, exact(types, value)?, to)),
    })
}

pub(crate) fn unary(types: &Types, operator: UnaryOperator, operand: &Value) -> Option<ValueKind> {
    let number = match (operator, operand.kind) {
        (UnaryOperator::Not, _) => {
            return truth(operand).map(|truth| ValueKind::Integer((!truth).into()));
        }
        (UnaryOperator::Negate, ValueKind::Float(real)) => return Some(ValueKind::Float(-real)),
        (UnaryOperator::Negate, _) => -exact(types, operand)?,
        (UnaryOperator::Complement, _) => !exact(types, operand)?,
    };
    Some(ValueKind::Integer(wrap(types, number, operand.ty)))
}

/// `None` also for a division by zero or a bad shift, which are left to fault at run time.
#[inline]
pub(crate) fn binary(
    types: &Types,
    operator: BinaryOperator,
    left: &Value,
    right: &Value,
) -> Option<ValueKind> {
    truth(left).and_then(|_| binary_of_constant(types, operator, left, right))
}

fn binary_of_constant(
    types: &Types,
    operator: BinaryOperator,
    left: &Value,
    right: &Value,
) -> Option<ValueKind> {
    if let (ValueKind::Float(a), ValueKind::Float(b)) = (left.kind, right.kind) {
        return Some(match operator {
            BinaryOperator::Add => rounded(a + b, left.ty),
            BinaryOperator::Subtract => rounded(a - b, left.ty),
            BinaryOperator::Multiply => rounded(a * b, left.ty),
            BinaryOperator::Divide => rounded(a / b, left.ty),
            _ => ValueKind::Integer(holds(operator, a.partial_cmp(&b))?.into()),
        });
    }
    let (a, b) = (exact(types, left)?, exact(types, right)?);
    if let Some(truth) = holds(operator, Some(a.cmp(&b))) {
        return Some(ValueKind::Integer(truth.into()));
    }
    let number = unbounded(types, operator, left, right)?;
    Some(ValueKind::Integer(wrap(types, number, left.ty)))
}

/// The result of integer arithmetic before it is wrapped to its type.
pub(crate) fn unbounded(
    types: &Types,
    operator: BinaryOperator,
    left: &Value,
    right: &Value,
) -> Option<i128> {
    let (a, b) = (exact(types, left)?, exact(types, right)?);
    let is_count = (0..i128::from(types.size(left.ty)?) * 8).contains(&b);
    let divides = b != 0 && (b != -1 || a != range(types, left.ty).0);
    Some(match operator {
        BinaryOperator::Add => a + b,
        BinaryOperator::Subtract => a - b,
        BinaryOperator::Multiply => a.wrapping_mul(b),
        BinaryOperator::Divide if divides => a / b,
        BinaryOperator::Remainder if divides => a % b,
        BinaryOperator::BitAnd => a & b,
        BinaryOperator::BitOr => a | b,
        BinaryOperator::BitXor => a ^ b,
        BinaryOperator::ShiftLeft if is_count => a << b,
        BinaryOperator::ShiftRight if is_count => a >> b,
        _ => return None,
    })
}

/// Whether a comparison holds for operands in this order, which is `None` if one is a NaN.
pub(crate) fn holds(operator: BinaryOperator, order: Option<Ordering>) -> Option<bool> {
    Some(match operator {
        BinaryOperator::Equal => order.is_some_and(Ordering::is_eq),
        BinaryOperator::NotEqual => order.is_none_or(Ordering::is_ne),
        BinaryOperator::Less => order.is_some_and(Ordering::is_lt),
        BinaryOperator::LessEqual => order.is_some_and(Ordering::is_le),
        BinaryOperator::Greater => order.is_some_and(Ordering::is_gt),
        BinaryOperator::GreaterEqual => order.is_some_and(Ordering::is_ge),
        _ => return None,
    })
}

fn rounded(real: f64, ty: TypeId) -> ValueKind {
    ValueKind::Float(if ty == TypeId::FLOAT {
        (real as f32).into()
    } else {
        real
    })
}
