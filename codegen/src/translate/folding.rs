//! Decides which values need an instruction of their own.
//!
//! A machine instruction can do the work of several of ours: a load adds a constant to its
//! address, and a branch compares. A value that is only used in such ways, or not at all, is
//! left out.

use atomc_ir::{BinaryOp, BlockData, Condition, Exit, Function, Op, UnaryOp, Value};
use cranelift_entity::{EntityRef, SecondaryMap};

use crate::compile::Unit;

/// Leaves room in a 32-bit displacement for the bytes of a copy.
pub(super) const LARGEST_OFFSET: u64 = 0x7fff_0000;
/// A limit keeps the time linear on a long chain of additions.
const DEEPEST_FOLD: usize = 4;

/// A definition comes before its uses, so one walk backwards sees all the uses first.
pub(super) fn needed_values(unit: &Unit, function: &Function) -> Vec<bool> {
    let mut needed = vec![false; function.nodes.len()];
    for &block in function.layout.iter().rev() {
        let block = &function.blocks[block];
        let mut operands = block.exit_operands();
        if let Exit::Branch(test) = block.exit {
            operands.next();
            need_test(function, test, &mut needed);
        }
        operands.for_each(|operand| needed[operand.index()] = true);
        for &value in block.body.iter().rev() {
            needed[value.index()] |= function.op(value).has_effect();
            if needed[value.index()] {
                need_operands(unit, function, value, &mut needed);
            }
        }
    }
    needed
}

/// For each load, a widening of its result that the load can do by itself.
pub(super) fn widenings(
    function: &Function,
    needed: &[bool],
) -> SecondaryMap<Value, Option<Value>> {
    let mut widenings = SecondaryMap::new();
    let blocks = function.layout.iter().map(|&block| &function.blocks[block]);
    for &value in blocks.filter(|it| !it.cold).flat_map(|it| &it.body) {
        if let Op::Unary(UnaryOp::SignExtend | UnaryOp::ZeroExtend, load) = function.op(value)
            && let Op::Load {
                volatile: false, ..
            } = function.op(load)
            && needed[value.index()]
            && function.type_of(load) != function.type_of(value)
        {
            widenings[load] = Some(value);
        }
    }
    widenings
}

fn need_operands(unit: &Unit, function: &Function, value: Value, needed: &mut [bool]) {
    let base = |address| {
        let (base, _) = split_address(function, address);
        split_global(unit, function, base)
            .and_then(|(_, index)| index)
            .unwrap_or(base)
    };
    let mut need = |values: &[Value]| values.iter().for_each(|value| needed[value.index()] = true);
    match function.op(value) {
        Op::Load { address, .. } => need(&[base(address)]),
        Op::Store { address, value, .. } => need(&[base(address), value]),
        Op::Copy { to, from, size } => need(&[base(to), base(from), size]),
        Op::Fill { to, byte, size } => need(&[base(to), byte, size]),
        Op::Select(test, then, otherwise) => {
            need(&[then, otherwise]);
            need_test(function, test, needed);
        }
        _ => function.for_each_operand(value, |operand| need(&[operand])),
    }
}

fn need_test(function: &Function, test: Value, needed: &mut [bool]) {
    let (left, right) = comparison(function, test).map_or((test, test), |(_, a, b)| (a, b));
    needed[left.index()] = true;
    needed[right.index()] = true;
}

/// An address as a base and a constant offset.
pub(super) fn split_address(function: &Function, address: Value) -> (Value, i32) {
    let (mut base, mut offset) = (address, 0i64);
    for _ in 0..DEEPEST_FOLD {
        let Op::Binary(BinaryOp::Add | BinaryOp::PointerAdd, left, right) = function.op(base)
        else {
            break;
        };
        match function
            .as_int(right)
            .and_then(|step| step.checked_add(offset))
        {
            Some(sum) if sum.unsigned_abs() <= LARGEST_OFFSET => (base, offset) = (left, sum),
            _ => break,
        }
    }
    (base, offset as i32)
}

/// An address as that of a global, small enough for an instruction to hold, and an index.
pub(super) fn split_global(
    unit: &Unit,
    function: &Function,
    address: Value,
) -> Option<(u32, Option<Value>)> {
    let (base, index) = match function.op(address) {
        Op::Binary(BinaryOp::Add | BinaryOp::PointerAdd, base, index) => (base, Some(index)),
        _ => (address, None),
    };
    let Op::Global(global) = function.op(base) else {
        return None;
    };
    let start = unit.data.address(global)?;
    (start >> unit.machine.immediate_bits == 0).then_some((start, index))
}

/// Whether an index is another one times 2, 4 or 8, which an address can do by itself.
pub(super) fn is_scaled(function: &Function, index: Value) -> bool {
    matches!(function.op(index), Op::Binary(BinaryOp::ShiftLeft, _, count)
        if matches!(function.as_int(count), Some(1..=3)))
}

/// The comparison that a branch or a select can make in place of testing this value.
pub(super) fn comparison(function: &Function, test: Value) -> Option<(Condition, Value, Value)> {
    let test = match function.op(test) {
        Op::Unary(UnaryOp::ZeroExtend, narrow) => narrow,
        _ => test,
    };
    match function.op(test) {
        Op::Compare(condition, left, right) if !function.type_of(left).is_vector() => {
            Some((condition, left, right))
        }
        _ => None,
    }
}

/// Whether the instruction that makes `value` shows that it is not negative.
pub(super) fn is_natural(function: &Function, value: Value) -> bool {
    let bits = function.type_of(value).bits().into();
    match function.op(value) {
        Op::Binary(BinaryOp::And, _, mask) => matches!(function.as_int(mask), Some(0..)),
        Op::Binary(BinaryOp::UnsignedShiftRight, _, count) => function
            .as_int(count)
            .is_some_and(|count| (1..bits).contains(&count)),
        _ => false,
    }
}

/// The last instruction of `block`, if the block then branches on whether that has overflowed.
pub(super) fn tested_result(function: &Function, block: &BlockData) -> Option<Value> {
    let (&Exit::Branch(test), &last) = (&block.exit, block.body.last()?) else {
        return None;
    };
    let (condition, left, right) = comparison(function, test)?;
    let op = condition.overflowing()?;
    let is_turned = op != BinaryOp::Subtract && function.op(last) == Op::Binary(op, right, left);
    (is_turned || function.op(last) == Op::Binary(op, left, right)).then_some(last)
}
