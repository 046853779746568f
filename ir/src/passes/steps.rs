//! Moves each step of a loop to as late as it can be.
//!
//! The register allocator gives one register to a loop's parameter and the value that replaces
//! it only if the two are never needed together. Otherwise every iteration ends with a move.

use crate::BinaryOp::*;
use crate::analysis::{Cfg, EdgeId};
use crate::{Context, Function, Op, Value};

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
        // The branch makes its comparison itself, after all else. A load or a call must stay.
        let test = function.blocks[back.from].exit.operand();
        let test = test.filter(|&test| function.is_speculable(test));
        let is_needed_by = |&user: &Value| uses(function, user, next) && Some(user) != test;
        let to = body[from..]
            .iter()
            .position(is_needed_by)
            .map_or(body.len(), |at| from + at);
        let early_test =
            test.filter(|&test| uses(function, test, next) && body[from..to].contains(&test));
        if early_test.is_some_and(|test| body.iter().any(|&user| uses(function, user, test))) {
            continue;
        }
        let moved: Vec<Value> = [Some(next), early_test].into_iter().flatten().collect();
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
