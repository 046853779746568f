//! Does several iterations of a simple loop at once, in the lanes of vectors.
//!
//! The vector loop is put in front of the original one, which stays as it is and does the last
//! few iterations. A guard sends everything to the original if the arrays overlap badly or if any
//! index would be out of bounds, and the vector loop hands over before it would read anything
//! unset or overflow. So a fault comes at the same iteration as ever. Each lane computes just what its
//! iteration did, and sums of floating-point numbers are never regrouped: results do not change.

mod guard;
mod plan;
mod write;

use self::plan::Plan;
use crate::analysis::{Aliases, CountedLoop};
use crate::preheaders::loops_with_preheaders;
use crate::{Context, Function};

pub(crate) fn run(function: &mut Function, context: Context) {
    let Some((cfg, _, loops)) = loops_with_preheaders(function) else {
        return;
    };
    let mut aliases = None;
    let planned: Vec<_> = (loops.all.values())
        .filter(|it| it.blocks.len() == 1 && context.repeats(it))
        .filter(|it| !function.blocks[it.header].leftover)
        .filter_map(|it| {
            let counted = CountedLoop::of(function, &cfg, it)?;
            let aliases = aliases.get_or_insert_with(|| Aliases::of(function, &cfg, context));
            Some((Plan::of(function, aliases, &counted)?, counted))
        })
        .collect();
    for (plan, counted) in planned {
        write::vector_loop(function, &counted, &plan);
    }
}
