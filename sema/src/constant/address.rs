//! Address constants (C11 6.6): the address of a static object or a function, plus an offset.

use crate::tree::{BinaryOperator, PlaceId, PlaceKind, Program, Target, ValueId, ValueKind};
use crate::types::TypeId;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Address {
    /// `None` for a plain number, as in `&((struct P *)0)->x`.
    pub target: Option<Target>,
    pub offset: i64,
}

impl Address {
    fn of(target: Target) -> Address {
        Address {
            target: Some(target),
            offset: 0,
        }
    }

    fn moved(self, bytes: i64) -> Address {
        Address {
            offset: self.offset.wrapping_add(bytes),
            ..self
        }
    }
}

/// Evaluates an integer or pointer whose value the linker can work out.
pub(crate) fn evaluate(program: &Program, value: ValueId) -> Option<Address> {
    let (bottom, spine) = program.left_spine(value);
    let mut address = match program[bottom].kind {
        ValueKind::Integer(offset) => Address {
            target: None,
            offset,
        },
        ValueKind::Function(function) => Address::of(Target::Function(function)),
        ValueKind::Address(place) | ValueKind::Decay(place) => of_place(program, place)?,
        _ => return None,
    };
    for node in spine {
        address = apply(program, address, node)?;
    }
    Some(address)
}

/// Carries the address in the first operand of `node` through it.
fn apply(program: &Program, address: Address, node: ValueId) -> Option<Address> {
    let (types, ty) = (&program.types, program[node].ty);
    let (operator, left, right) = match program[node].kind {
        ValueKind::Binary(operator, left, right) => (operator, left, right),
        _ if types.is_floating(ty) => return None,
        _ if ty == TypeId::BOOL => {
            let offset = (address.target.is_some() || address.offset != 0).into();
            return Some(Address {
                target: None,
                offset,
            });
        }
        _ if address.target.is_none() => {
            let offset = super::fold::wrap(types, address.offset.into(), ty);
            return Some(Address {
                target: None,
                offset,
            });
        }
        _ => return (types.size(ty)? == 8).then_some(address),
    };
    let other = evaluate(program, right)?;
    let stride = |pointer: ValueId| match types.pointee(program[pointer].ty)? {
        pointee if pointee.is_void() => Some(1),
        pointee => Some(types.size(pointee)? as i64),
    };
    let (base, count, stride) = match operator {
        BinaryOperator::PointerAdd => (address, other, stride(left)?),
        BinaryOperator::PointerSubtract => (address, other, -stride(left)?),
        BinaryOperator::AddPointer => (other, address, stride(right)?),
        BinaryOperator::Add if types.size(ty)? == 8 => (address, other, 1),
        BinaryOperator::Subtract if types.size(ty)? == 8 => (address, other, -1),
        BinaryOperator::PointerDifference if address.target == other.target => {
            let offset = address
                .offset
                .wrapping_sub(other.offset)
                .checked_div(stride(left)?)?;
            return Some(Address {
                target: None,
                offset,
            });
        }
        _ => return None,
    };
    count
        .target
        .is_none()
        .then(|| base.moved(count.offset.wrapping_mul(stride)))
}

pub(crate) fn of_place(program: &Program, place: PlaceId) -> Option<Address> {
    let element = |base: Address, index: ValueId| {
        let ValueKind::Integer(index) = program[index].kind else {
            return None;
        };
        Some(base.moved(index.wrapping_mul(program.types.size(program[place].ty)? as i64)))
    };
    match program[place].kind {
        PlaceKind::Global(global) if program[global].is_thread_local => None,
        PlaceKind::Global(global) => Some(Address::of(Target::Global(global))),
        PlaceKind::String(string) => Some(Address::of(Target::String(string))),
        PlaceKind::Deref(pointer) => evaluate(program, pointer),
        PlaceKind::Element { array, index } => element(of_place(program, array)?, index),
        PlaceKind::PointerElement { pointer, index } => element(evaluate(program, pointer)?, index),
        PlaceKind::Member { record, field } => {
            Some(of_place(program, record)?.moved(program.types[field].offset as i64))
        }
        PlaceKind::Local(_) | PlaceKind::Temporary(_) | PlaceKind::Literal(_) => None,
    }
}
