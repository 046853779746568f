//! Takes a tagged pointer apart again after a call.
//!
//! Its address, its tag and its place in its object would each need one of the few registers that
//! a call keeps, or else a trip to memory. To compute them again is as quick, and needs only the
//! pointer. A *stretch* is the code between two calls.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::expand::is_start_of_record;
use crate::BinaryOp::*;
use crate::UnaryOp::*;
use crate::analysis::{Cfg, Dominators, Loops};
use crate::{Block, Context, Function, Op, Type, Value};

struct Walk<'a> {
    function: &'a mut Function,
    dominators: &'a Dominators,
    block: Block,
    stretch: u32,
    /// For each part of a pointer, the stretch that has computed it. For other values, 0.
    stretches: SecondaryMap<Value, u32>,
    /// The latest copy of each part, with its block and stretch.
    copies: FxHashMap<Value, (Value, Block, u32)>,
}

pub(crate) fn run(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    let dominators = Dominators::of(function, &cfg);
    let mut is_crossed = SecondaryMap::<Block, bool>::new();
    for the_loop in Loops::of(&cfg, &dominators).all.values() {
        is_crossed[the_loop.header] = the_loop.blocks.iter().any(|&it| function.has_warm_call(it));
    }
    let mut walk = Walk {
        function,
        dominators: &dominators,
        block: Function::ENTRY,
        stretch: 0,
        stretches: SecondaryMap::new(),
        copies: FxHashMap::default(),
    };
    let (mut at_exit, mut count) = (SecondaryMap::<Block, u32>::new(), 0);
    let mut new_stretch = || {
        count += 1;
        count
    };
    for &block in &cfg.order {
        let mut earlier = cfg
            .predecessors(block)
            .map(|from| at_exit[from])
            .filter(|&it| it != 0);
        let agreed = earlier
            .next()
            .filter(|&first| earlier.all(|it| it == first));
        walk.stretch = (agreed.filter(|_| !is_crossed[block])).unwrap_or_else(&mut new_stretch);
        walk.block = block;
        for value in std::mem::take(&mut walk.function.blocks[block].body) {
            walk.instruction(value);
            let is_call = matches!(
                walk.function.op(value),
                Op::Call { .. } | Op::Open { .. } | Op::Close(_) | Op::Narrow { .. }
            );
            if is_call && !walk.function.blocks[block].cold {
                walk.stretch = new_stretch();
            }
        }
        at_exit[block] = walk.stretch;
    }
}

impl Walk<'_> {
    fn instruction(&mut self, value: Value) {
        let mut has_old_part = false;
        (self.function).for_each_operand(value, |operand| has_old_part |= self.is_old(operand));
        if has_old_part {
            let operands = self.fresh_operands(value);
            self.function.set_operands(value, operands);
        }
        self.function.blocks[self.block].body.push(value);
        if self.is_part(value) {
            self.stretches[value] = self.stretch;
        }
    }

    fn is_old(&self, value: Value) -> bool {
        ![0, self.stretch].contains(&self.stretches[value])
    }

    fn fresh_operands(&mut self, value: Value) -> Vec<Value> {
        let mut operands = Vec::new();
        (self.function).for_each_operand(value, |operand| operands.push(operand));
        operands.into_iter().map(|it| self.fresh(it)).collect()
    }

    fn fresh(&mut self, value: Value) -> Value {
        if !self.is_old(value) {
            return value;
        }
        if let Some(&(copy, home, stretch)) = self.copies.get(&value)
            && stretch == self.stretch
            && self.dominators.dominates(home, self.block)
        {
            return copy;
        }
        let mut operands = self.fresh_operands(value).into_iter();
        let fresh = |old| operands.next().unwrap_or(old);
        let copy = self.function.copy_instruction(value, self.block, fresh);
        self.stretches[copy] = self.stretch;
        self.copies.insert(value, (copy, self.block, self.stretch));
        copy
    }

    /// Whether the value is one of those that [`super::expand`] makes from a pointer alone.
    fn is_part(&self, value: Value) -> bool {
        let function = &*self.function;
        let is_part = |value| self.stretches[value] != 0;
        let is_start = |value| matches!(function.op(value), Op::Load { .. }) && is_part(value);
        match function.op(value) {
            Op::Binary(UnsignedShiftRight, pointer, count) => {
                function.as_int(count) == Some(32)
                    && function.type_of(pointer) == Type::POINTER
                    && !is_part(pointer)
            }
            Op::Unary(Truncate, pointer) => {
                function.type_of(pointer) == Type::POINTER && !is_part(pointer)
            }
            Op::Unary(ZeroExtend, part) => is_part(part),
            Op::Binary(PointerAdd, part, offset) => {
                is_part(part) && function.as_int(offset).is_some()
            }
            Op::Load { address, .. } => is_part(address) && is_start_of_record(function, address),
            Op::Binary(Subtract, address, start) => {
                let start = match function.op(start) {
                    Op::Unary(ZeroExtend, narrow) => narrow,
                    _ => start,
                };
                is_part(address) && is_start(start)
            }
            _ => false,
        }
    }
}
