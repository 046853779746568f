//! Keeps a loop reading the memory that it waits on.
//!
//! `while (!done);` asks the same question again and again, so it must be waiting for a thread or
//! a signal handler to change the answer. The program should have said `volatile`. Many do not,
//! and they work when they are not optimised, so this pass makes such loads volatile.

use rustc_hash::FxHashSet;

use crate::analysis::{Cfg, Dominators, Loop, Loops};
use crate::{Context, Function, Op, Value};

/// How many instructions of a condition are looked at.
const LONGEST_CONDITION: usize = 32;

pub(crate) fn run(function: &mut Function, context: Context) {
    if !context.facts.may_be_concurrent {
        return;
    }
    let cfg = Cfg::of(function);
    let dominators = Dominators::of(function, &cfg);
    let (loops, homes) = (Loops::of(&cfg, &dominators), function.homes(&cfg.order));
    let mut polled = Vec::new();
    for (id, the_loop) in &loops.all {
        let stored = always_stored(function, &cfg, &dominators, the_loop);
        let is_inside = |value| dominators.dominates(the_loop.header, homes[value]);
        let own_blocks = (the_loop.blocks.iter()).filter(|&&it| loops.around(it) == Some(id));
        for condition in own_blocks.filter_map(|&it| function.blocks[it].exit.operand()) {
            polled
                .extend(polled_loads(function, condition, &stored, is_inside).unwrap_or_default());
        }
    }
    for load in polled {
        if let Op::Load { volatile, .. } = &mut function.nodes[load].op {
            *volatile = true;
        }
    }
}

/// The addresses that the loop stores to on its way round.
fn always_stored(
    function: &Function,
    cfg: &Cfg,
    dominators: &Dominators,
    the_loop: &Loop,
) -> FxHashSet<Value> {
    let latch = cfg.predecessors(the_loop.header).next_back();
    let is_on_the_way = |&&block: &&_| latch.is_some_and(|it| dominators.dominates(block, it));
    (the_loop.blocks.iter().filter(is_on_the_way))
        .flat_map(|&block| &function.blocks[block].body)
        .filter_map(|&value| match function.op(value) {
            Op::Store { address, .. } => Some(address),
            _ => None,
        })
        .collect()
}

/// The loads that a condition depends on, or `None` if the loop itself changes the condition.
fn polled_loads(
    function: &Function,
    condition: Value,
    stored: &FxHashSet<Value>,
    is_inside: impl Fn(Value) -> bool,
) -> Option<Vec<Value>> {
    let (mut pending, mut loads) = (vec![condition], Vec::new());
    for _ in 0..LONGEST_CONDITION {
        pending.retain(|&value| is_inside(value));
        let Some(value) = pending.pop() else {
            return Some(loads);
        };
        match function.op(value) {
            Op::Load { address, .. } if !stored.contains(&address) => loads.push(value),
            op if op.is_pure() => {}
            _ => return None,
        }
        function.for_each_operand(value, |operand| pending.push(operand));
    }
    None
}
