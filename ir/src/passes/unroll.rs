//! Writes out the iterations of a short loop whose count is a constant.
//!
//! `for (k = 0; k < 8; k++)` over a table of directions becomes eight bodies in which `k`, and so
//! the table's entries, are constants. The loop itself stays behind the last copy, until
//! `simplify` finds that nothing reaches it.

use super::{dead_code, promote, ranges, simplify, tidy};
use crate::analysis::{CountedLoop, Loop};
use crate::duplicate::Duplicator;
use crate::preheaders::loops_with_preheaders;
use crate::{Context, Function};

const MOST_ITERATIONS: i64 = 9;
/// In instructions, for all the iterations together. Checks make up about half of them.
const LARGEST_RESULT: usize = 400;
/// Once an inner loop is gone, the one around it has its chance.
const DEEPEST_NEST: usize = 2;

pub(crate) fn run(function: &mut Function, context: Context) {
    for _ in 0..DEEPEST_NEST {
        if !unroll_innermost(function, context) {
            return;
        }
        simplify::run(function, context);
        ranges::run(function, context);
        simplify::run(function, context);
        dead_code::run(function, context);
        // A small array may now have only constant indices.
        promote::run(function, context);
        tidy::run(function, context);
    }
}

fn unroll_innermost(function: &mut Function, context: Context) -> bool {
    let Some((cfg, _, loops)) = loops_with_preheaders(function) else {
        return false;
    };
    let planned: Vec<_> = (loops.all.values())
        .filter(|it| it.is_innermost() && context.repeats(it))
        .filter(|it| !function.blocks[it.header].leftover)
        .filter_map(|it| {
            let counted = CountedLoop::of(function, &cfg, it)?;
            let iterations = counted.constant_iterations(function)?;
            pays(function, it, iterations).then_some((it, counted, iterations))
        })
        .collect();
    let mut duplicator = Duplicator::default();
    for (the_loop, counted, iterations) in &planned {
        let mut way_in = counted.entry;
        for _ in 0..*iterations {
            let copies = duplicator.copy_all(function, &the_loop.blocks);
            function.edge_mut(way_in).to = copies[&counted.header];
            way_in = counted.back;
            way_in.from = copies[&way_in.from];
            function.edge_mut(way_in).to = counted.header;
        }
    }
    duplicator.finish(function);
    !planned.is_empty()
}

fn pays(function: &Function, the_loop: &Loop, iterations: i64) -> bool {
    let size = the_loop
        .instructions(function)
        .filter(|&value| function.has_cost(value))
        .count();
    iterations <= MOST_ITERATIONS
        && size * iterations as usize <= LARGEST_RESULT
        && !the_loop.has_call(function)
}
