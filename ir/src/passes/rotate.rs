//! Turns `while (c) s` into `if (c) do s while (c)`.
//!
//! Each iteration then takes one branch in place of two, and the start of the body is sure to run
//! once the loop is entered, which lets more be hoisted.

use crate::duplicate::Duplicator;
use crate::preheaders::loops_with_preheaders;
use crate::{Block, Context, Exit, Function};

const LONGEST_TEST: usize = 24;

pub(crate) fn run(function: &mut Function, _: Context) {
    let Some((cfg, dominators, loops)) = loops_with_preheaders(function) else {
        return;
    };
    let mut rotations = Vec::new();
    for (id, the_loop) in &loops.all {
        let header = the_loop.header;
        let leaves = |block: Block| {
            let data = &function.blocks[block];
            matches!(data.exit, Exit::Branch(_))
                && data.successors().any(|next| !loops.contains(id, next))
        };
        let tests_at_end = cfg
            .predecessors(header)
            .filter(|&from| loops.contains(id, from))
            .all(leaves);
        if leaves(header) && !tests_at_end && Duplicator::accepts(function, header, LONGEST_TEST) {
            rotations.push((dominators.parent(header), header));
        }
    }
    let mut duplicator = Duplicator::default();
    for (preheader, header) in rotations {
        function.blocks[preheader].edges[0].to = duplicator.copy(function, header);
    }
    duplicator.finish(function);
}
