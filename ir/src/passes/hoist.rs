//! Moves what is the same on every iteration of a loop to before the loop.
//!
//! Arithmetic can always move. A load can if nothing in the loop may change it, and it either
//! cannot crash or would have been the first thing to. A check can only if nothing visible
//! comes before it, so that a fault shows the same output and line.

use crate::analysis::{Aliases, Write};
use crate::preheaders::loops_with_preheaders;
use crate::{Context, Function, Op, Value};

pub(crate) fn run(function: &mut Function, context: Context) {
    let Some((cfg, dominators, loops)) = loops_with_preheaders(function) else {
        return;
    };
    let aliases = Aliases::of(function, &cfg, context);
    let loop_writes = loops.writes(function, &aliases);
    let mut homes = function.homes(&cfg.order);
    for (id, the_loop) in &loops.all {
        let preheader = dominators.parent(the_loop.header);
        let writes = loop_writes[id].as_deref();
        let blocks = the_loop.blocks.iter().copied();
        for block in blocks.filter(|&block| loops.around(block) == Some(id)) {
            let mut is_first = block == the_loop.header;
            let mut body = std::mem::take(&mut function.blocks[block].body);
            body.retain(|&value| {
                let mut is_invariant = true;
                function.for_each_operand(value, |operand| {
                    is_invariant &= !dominators.dominates(the_loop.header, homes[operand])
                });
                let moves = is_invariant && may_move(function, &aliases, writes, value, is_first);
                if moves {
                    function.blocks[preheader].body.push(value);
                    homes[value] = preheader;
                } else if is_visible(function.op(value)) {
                    is_first = false;
                }
                !moves
            });
            function.blocks[block].body = body;
        }
    }
}

/// `writes` are the loop's, if they are known. An instruction `is_first` if the loop surely runs
/// it, before anything visible.
fn may_move(
    function: &Function,
    aliases: &Aliases,
    writes: Option<&[Write]>,
    value: Value,
    is_first: bool,
) -> bool {
    let Some(read) = aliases.read(function, value) else {
        let op = function.op(value);
        return function.is_speculable(value)
            || (is_first && (op.is_pure() || matches!(op, Op::Check { .. } | Op::Keep { .. })));
    };
    writes.is_some_and(|writes| !writes.iter().any(|write| write.may_change(&read)))
        && (is_first || aliases.is_safe(function, read))
}

/// An ordinary store leaves no trace if the program then crashes.
fn is_visible(op: Op) -> bool {
    match op {
        Op::Store { volatile, .. } => volatile,
        Op::Keep { .. } => false,
        op => op.has_effect(),
    }
}
