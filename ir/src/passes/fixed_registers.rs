//! Copies the values that an instruction needs, or leaves, in one certain register.
//!
//! A call does so with its arguments and its result, and on x86-64 so do a shift and a division.
//! The allocator takes such a demand to hold for the value's whole life. When two demands clash,
//! it soon gives up and keeps the value in memory. A short-lived copy takes the demand on itself.

use cranelift_entity::SecondaryMap;

use super::spill::lives;
use crate::BinaryOp::*;
use crate::analysis::Cfg;
use crate::emit::Emit;
use crate::{Context, Exit, Function, Op, Type, UnaryOp, Value};

pub(crate) fn run(function: &mut Function, _: Context) {
    let order = Cfg::of(function).order;
    let (lives, _) = lives(function, &order);
    let homes = function.homes(&order);
    // What passes along an edge shares its register with the parameter.
    let (mut is_joined, mut calls) = (SecondaryMap::<Value, bool>::new(), Vec::new());
    for data in order.iter().map(|&block| &function.blocks[block]) {
        for edge in &data.edges {
            let joined = edge
                .arguments
                .iter()
                .chain(&function.blocks[edge.to].parameters);
            joined.for_each(|&value| is_joined[value] = true);
        }
        let is_call =
            |&&value: &&Value| !data.cold && matches!(function.op(value), Op::Call { .. });
        calls.extend(
            data.body
                .iter()
                .filter(is_call)
                .map(|&call| lives[call].start),
        );
    }
    let is_lasting = |value: Value| {
        let next_call = calls.get(calls.partition_point(|&call| call <= lives[value].start));
        is_joined[value] || next_call.is_some_and(|&call| call < lives[value].end)
    };

    for &block in &order {
        let body = std::mem::take(&mut function.blocks[block].body);
        let has_other_uses =
            |value| lives[value].uses > 1 || homes[value] != block || is_lasting(value);
        if block == Function::ENTRY {
            for (index, value) in function.blocks[block]
                .parameters
                .clone()
                .into_iter()
                .enumerate()
            {
                if is_copyable(function, value) && is_lasting(value) {
                    function.blocks[block].parameters[index] = become_copy(function, value);
                    function.blocks[block].body.push(value);
                }
            }
        }
        for value in body {
            let demands = demands(function, value);
            let mut operands = Vec::new();
            if !demands.operands.is_empty() {
                function.for_each_operand(value, |operand| operands.push(operand));
                let mut cursor = function.cursor(block, function.nodes[value].position);
                for operand in &mut operands[demands.operands] {
                    if is_copyable(cursor.function, *operand) && has_other_uses(*operand) {
                        let ty = cursor.function.type_of(*operand);
                        *operand = cursor.unary(UnaryOp::Duplicate, ty, *operand);
                    }
                }
                function.set_operands(value, operands);
            }
            if demands.result && is_copyable(function, value) && is_lasting(value) {
                let original = become_copy(function, value);
                function.blocks[block].body.push(original);
            }
            function.blocks[block].body.push(value);
        }
        if let Exit::Return(Some(value)) = function.blocks[block].exit
            && is_copyable(function, value)
            && is_joined[value]
            && !calls.is_empty()
        {
            let (ty, position) = (
                function.type_of(value),
                function.blocks[block].exit_position,
            );
            let copy = function
                .cursor(block, position)
                .unary(UnaryOp::Duplicate, ty, value);
            function.blocks[block].exit = Exit::Return(Some(copy));
        }
    }
}

/// Which operands of an instruction have a fixed register, and whether its result has.
struct Demands {
    operands: std::ops::Range<usize>,
    result: bool,
}

fn demands(function: &Function, value: Value) -> Demands {
    let (operands, result) = match function.op(value) {
        Op::Call { arguments, .. } => (1..1 + function.list(arguments).len(), true),
        Op::Binary(SignedMultiplyHigh | UnsignedMultiplyHigh, ..) => (0..1, true),
        Op::Binary(op, ..) if op.is_division() => (0..1, true),
        Op::Binary(ShiftLeft | SignedShiftRight | UnsignedShiftRight | RotateLeft, _, count)
            if !function.op(count).is_constant() =>
        {
            (1..2, false)
        }
        _ => (0..0, false),
    };
    Demands { operands, result }
}

/// Moves what `value` computes to a new value, of which it is then a copy. So its uses can stay.
fn become_copy(function: &mut Function, value: Value) -> Value {
    let original = function.nodes.push(function.nodes[value]);
    function.nodes[value].op = Op::Unary(UnaryOp::Duplicate, original);
    original
}

pub(super) fn is_copyable(function: &Function, value: Value) -> bool {
    matches!(function.type_of(value), Type::I32 | Type::I64) && !function.op(value).is_constant()
}
