//! Spells out the early instructions in plain ones, as `memory_map` describes.

use crate::BinaryOp::*;
use crate::UnaryOp::*;
use crate::analysis::{Cfg, Range};
use crate::emit::{Cursor, Emit};
use crate::memory_map::{
    NULL_RECORD, RECORD_READABLE, RECORD_START, RECORD_WRITABLE, SHADOW_OFFSET,
};
use crate::{Access, Condition, Context, Function, Op, Type, Value};

/// Expands what is arithmetic and loads, which `simplify` can then share.
pub(crate) fn arithmetic(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    function.rewrite(&cfg.order, |cursor, value| {
        let expansion = match cursor.function.op(value) {
            Op::Unary(Index, operand) => Some(cursor.unary(SignExtend, Type::I64, operand)),
            Op::Unary(Untag, pointer) => Some(address_of(cursor, pointer)),
            Op::Unary(Shadow, address) => {
                Some(cursor.binary_with(PointerAdd, address, SHADOW_OFFSET.into()))
            }
            Op::Unary(ObjectOffset, pointer) => {
                let (address, start) = (
                    address_of(cursor, pointer),
                    record_field(cursor, pointer, RECORD_START),
                );
                Some(cursor.binary(Subtract, address, start))
            }
            Op::Unary(Truncate, _) => narrow_difference(cursor, value),
            Op::ObjectSize(pointer, Access::Read) => {
                Some(record_field(cursor, pointer, RECORD_READABLE))
            }
            Op::ObjectSize(pointer, Access::Write) => {
                Some(record_field(cursor, pointer, RECORD_WRITABLE))
            }
            Op::Compare(..) => overflow_with_constant(cursor, value),
            Op::Binary(Tag, address, record) => {
                let tag = cursor.binary_with(Add, record, -i64::from(NULL_RECORD));
                let upper = cursor.binary_with(ShiftLeft, tag, 32);
                Some(cursor.binary(Or, upper, address))
            }
            _ => None,
        };
        expansion.into()
    });
}

/// With a constant operand, the test for overflow is one comparison of the other operand.
fn overflow_with_constant(cursor: &mut Cursor, test: Value) -> Option<Value> {
    let (op, operand, constant) = cursor.function.overflow_test(test)?;
    let number = cursor
        .function
        .as_int(constant)
        .filter(|&it| op != Multiply || it > 1)?;
    let ty = cursor.function.type_of(operand);
    let full = Range::full(ty);
    let Range { low, high } = full.assume_no_overflow(op, ty, Range::new(number, number));
    Some(if high == full.high {
        cursor.compare_with(Condition::SignedLess, operand, low)
    } else if low == full.low {
        let high = cursor.int(ty, high);
        cursor.compare(Condition::SignedLess, high, operand)
    } else {
        let raised = cursor.binary_with(Add, operand, low.wrapping_neg());
        let span = cursor.int(ty, high.wrapping_sub(low));
        cursor.compare(Condition::UnsignedLess, span, raised)
    })
}

/// The lower half of an `ObjectOffset` takes one instruction, which reads the record by itself.
fn narrow_difference(cursor: &mut Cursor, lower: Value) -> Option<Value> {
    let function = &*cursor.function;
    let narrow = |value| match function.op(value) {
        Op::Unary(ZeroExtend, it) if function.type_of(it) == function.type_of(lower) => Some(it),
        _ => None,
    };
    let Op::Unary(_, difference) = function.op(lower) else {
        return None;
    };
    let Op::Binary(Subtract, left, right) = function.op(difference) else {
        return None;
    };
    let (left, right) = (narrow(left)?, narrow(right)?);
    Some(cursor.binary(Subtract, left, right))
}

/// Whether the address is that of a record's first field, which never changes.
pub(super) fn is_start_of_record(function: &Function, address: Value) -> bool {
    let (tag, offset) = function.split_offset(address);
    offset == i64::from(NULL_RECORD + RECORD_START)
        && matches!(
            function.with_constant(UnsignedShiftRight, tag),
            Some((_, 32))
        )
}

fn address_of(cursor: &mut Cursor, pointer: Value) -> Value {
    let lower = cursor.unary(Truncate, Type::I32, pointer);
    cursor.unary(ZeroExtend, Type::I64, lower)
}

fn record_field(cursor: &mut Cursor, pointer: Value, field: u32) -> Value {
    let tag = cursor.binary_with(UnsignedShiftRight, pointer, 32);
    let address = cursor.binary_with(PointerAdd, tag, (NULL_RECORD + field).into());
    let loaded = cursor.load(Type::I32, address);
    cursor.unary(ZeroExtend, Type::I64, loaded)
}

/// Expands what calls the runtime. It comes last, since a call cannot be moved or removed.
pub(crate) fn calls(function: &mut Function, context: Context) {
    let (cfg, runtime) = (Cfg::of(function), context.runtime);
    function.rewrite(&cfg.order, |cursor, value| {
        let expansion = match cursor.function.op(value) {
            Op::Open {
                address,
                size,
                site,
            } => {
                let site = cursor.address(Op::Site(site));
                Some(runtime.open.call(cursor, &[address, size, site]))
            }
            Op::Narrow {
                pointer,
                size,
                site,
            } => {
                let site = cursor.address(Op::Site(site));
                let size = cursor.int(Type::I64, size.into());
                Some(runtime.narrow.call(cursor, &[pointer, size, site]))
            }
            Op::Close(pointer) => Some(runtime.close.call(cursor, &[pointer])),
            _ => None,
        };
        expansion.into()
    });
}
