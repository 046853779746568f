//! Moves each step of a loop to as late as it can be.
//!
//! The register allocator gives one register to a loop's parameter and the value that replaces
//! it only if the two are never needed together. Otherwise every iteration ends with a move.

use rustc_hash::FxHashMap;

use super::fixed_registers::is_copyable;
use crate::BinaryOp::*;
use crate::analysis::{Cfg, Dominators, EdgeId};
use crate::{Block, Context, Exit, Function, Op, UnaryOp, Value};

const MOST_FOLLOWERS: usize = 4;

pub(crate) fn run(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    for &header in cfg.order.iter().filter(|&&block| cfg.starts_cycle(block)) {
        if let [_, back] = *cfg.incoming(header) {
            delay_steps(function, back);
        }
    }
}

/// Makes the code after a loop take a step back from a counter's last value, if it needs the one
/// before that. The loop then does not keep both.
pub(crate) fn after_loops(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    let mut counters = FxHashMap::default();
    for &header in cfg.order.iter().filter(|&&block| cfg.starts_cycle(block)) {
        if let [_, back] = *cfg.incoming(header)
            && let Exit::Branch(_) = function.blocks[back.from].exit
            && let exit = function.blocks[back.from].edges[1 - back.index as usize].to
            && cfg.incoming(exit).len() == 1
        {
            let parameters = function.blocks[header].parameters.clone();
            for (old, next) in parameters
                .into_iter()
                .zip(function.edge(back).arguments.clone())
            {
                counters.extend(Counter::new(function, exit, old, next).map(|it| (old, it)));
            }
        }
    }
    if counters.is_empty() {
        return;
    }
    let dominators = Dominators::of(function, &cfg);
    for &block in &cfg.order {
        let counter =
            |value| (counters.get(&value)).filter(|it| dominators.dominates(it.exit, block));
        let map = |operand| counter(operand).map_or(operand, |it| it.before);
        for index in 0..function.blocks[block].body.len() {
            let value = function.blocks[block].body[index];
            let mut changes = false;
            function.for_each_operand(value, |it| changes |= map(it) != it);
            if let Op::Binary(op @ (Add | PointerAdd), old, offset) = function.op(value)
                && let (Some(counter), Some(offset)) = (counter(old), function.as_int(offset))
            {
                let offset = function.int(function.type_of(old), offset.wrapping_sub(counter.step));
                function.nodes[value].op = Op::Binary(op, counter.last, offset);
            } else if changes {
                function.nodes[value].op = function.map_operands(function.op(value), map);
            }
        }
        function.blocks[block].map_exit_operands(map);
    }
}

/// A counter, as the code after its loop sees it.
struct Counter {
    exit: Block,
    step: i64,
    /// A copy, so that no address is folded back to the value `before` the last step.
    last: Value,
    before: Value,
}

impl Counter {
    fn new(function: &mut Function, exit: Block, old: Value, next: Value) -> Option<Counter> {
        let crate::Node { op, ty, position } = function.nodes[next];
        let Op::Binary(op @ (Add | PointerAdd), from, step) = op else {
            return None;
        };
        let step = (function.as_int(step)).filter(|_| from == old && is_copyable(function, old))?;
        let last = function.new_node(Op::Unary(UnaryOp::Duplicate, next), ty, position);
        let back = function.int(ty, step.wrapping_neg());
        let before = function.new_node(Op::Binary(op, last, back), ty, position);
        function.blocks[exit].body.splice(..0, [last, before]);
        Some(Counter {
            exit,
            step,
            last,
            before,
        })
    }
}

/// Moves each sum that goes round the loop to just before its first use in the latch.
fn delay_steps(function: &mut Function, back: EdgeId) {
    for next in function.edge(back).arguments.clone() {
        let body = &function.blocks[back.from].body;
        let Op::Binary(Add | PointerAdd, ..) = function.op(next) else {
            continue;
        };
        let Some(from) = body.iter().position(|&value| value == next) else {
            continue;
        };
        // Its conversions and comparisons go along. Any other use is where it stops.
        let (mut moved, mut to) = (vec![next], from + 1);
        while let Some(&value) = body.get(to).filter(|_| moved.len() <= MOST_FOLLOWERS) {
            if moved.iter().any(|&it| uses(function, value, it)) {
                let (Op::Unary(..) | Op::Compare(..)) = function.op(value) else {
                    break;
                };
                moved.push(value);
            }
            to += 1;
        }
        let stay = body[from..to].iter().filter(|value| !moved.contains(value));
        let order: Vec<Value> = stay.chain(&moved).copied().collect();
        function.blocks[back.from].body[from..to].copy_from_slice(&order);
    }
}

fn uses(function: &Function, user: Value, used: Value) -> bool {
    let mut found = false;
    function.for_each_operand(user, |operand| found |= operand == used);
    found
}
