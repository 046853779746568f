//! Moves each step of a loop to as late as it can be.
//!
//! The register allocator gives one register to a loop's parameter and the value that replaces
//! it only if the two are never needed together. Otherwise every iteration ends with a move.

use crate::BinaryOp::*;
use crate::analysis::{Cfg, EdgeId};
use crate::{Context, Function, Op, Value};

const MOST_FOLLOWERS: usize = 4;

pub(crate) fn run(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    for &header in cfg.order.iter().filter(|&&block| cfg.starts_cycle(block)) {
        if let [_, back] = *cfg.incoming(header) {
            delay_steps(function, back);
        }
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
