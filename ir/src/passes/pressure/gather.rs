//! Puts what becomes a part of another instruction next to it, so that its operands are seen to
//! live as long as they really do.

use rustc_hash::FxHashMap;

use super::lives::is_call;
use crate::BinaryOp::PointerAdd;
use crate::UnaryOp::{Truncate, ZeroExtend};
use crate::analysis::Cfg;
use crate::edit::Outcome;
use crate::emit::Emit;
use crate::{Exit, Function, Op, Type, Value};

/// A branch makes its comparison itself, and a test for overflow its operation.
pub(super) fn tests(function: &mut Function) {
    let cfg = Cfg::of(function);
    for &block in &cfg.order {
        let Exit::Branch(test) = function.blocks[block].exit else {
            continue;
        };
        if matches!(function.op(test), Op::Compare(..))
            && function.blocks[block].body.last() != Some(&test)
        {
            let copy = function.copy_instruction(test, block, |it| it);
            function.blocks[block].exit = Exit::Branch(copy);
        }
        let rest = function.blocks[block].edges[1].to;
        if let Some((op, left, right)) = function.overflow_test(test)
            && let Some(at) = (function.blocks[rest].body.iter())
                .position(|&it| function.op(it) == Op::Binary(op, left, right))
            && cfg.incoming(rest).len() == 1
        {
            function.blocks[rest].body[..=at].rotate_right(1);
        }
    }
}

/// An access takes the tag off its pointer itself.
pub(super) fn addresses(function: &mut Function) {
    let mut made = FxHashMap::default();
    let order = Cfg::of(function).order;
    function.rewrite(&order, |cursor, value| {
        let mut op = cursor.function.op(value);
        if let Op::Load { address, .. }
        | Op::Store { address, .. }
        | Op::Binary(PointerAdd, address, _) = &mut op
            && let Some(pointer) = tagged_pointer(cursor.function, *address)
        {
            *address = *made.entry((cursor.block, pointer)).or_insert_with(|| {
                let lower = cursor.unary(Truncate, Type::I32, pointer);
                cursor.unary(ZeroExtend, Type::I64, lower)
            });
            cursor.function.nodes[value].op = op;
        } else if is_call(cursor.function, value) {
            made = FxHashMap::default();
        }
        Outcome::Keep
    });
}

fn tagged_pointer(function: &Function, address: Value) -> Option<Value> {
    if let Op::Unary(ZeroExtend, lower) = function.op(address)
        && let Op::Unary(Truncate, pointer) = function.op(lower)
        && [lower, pointer].map(|it| function.type_of(it)) == [Type::I32, Type::I64]
        && !function.op(pointer).is_constant()
    {
        return Some(pointer);
    }
    None
}
