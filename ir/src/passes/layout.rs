//! Arranges the blocks so that the likely path runs straight on, and takes few jumps.
//!
//! The order also guides the register allocator, which keeps what it must spill in cold blocks.

use cranelift_entity::SecondaryMap;

use crate::analysis::{Cfg, EdgeId, Loops, frequencies, weight};
use crate::{Block, Context, Exit, Function};

/// A call is cold if fewer of some loop's iterations than this make it.
const RARE: f32 = 0.4;

/// Marks the rare calls of loops as cold. The state of an interpreter then stays in registers,
/// and is saved only around those calls.
pub(crate) fn run(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    let loops = Loops::find(function, &cfg);
    let frequencies = frequencies(function, &cfg, &loops);
    for &block in &cfg.order[1..] {
        let is_rare = |id| frequencies[block] < RARE * frequencies[loops.all[id].header];
        let follows_cold = cfg
            .predecessors(block)
            .all(|from| function.blocks[from].cold);
        function.blocks[block].cold |=
            follows_cold || (loops.nest(block).any(is_rare) && function.has_warm_call(block));
    }
    for &block in &cfg.order {
        separate_exits(function, &cfg, &loops, block);
    }
}

/// Gives a way out of a loop a block of its own. Its moves would otherwise stand in the loop,
/// with a jump over them.
fn separate_exits(function: &mut Function, cfg: &Cfg, loops: &Loops, from: Block) {
    if let Exit::Branch(_) = function.blocks[from].exit {
        for edge in [0, 1].map(|index| EdgeId { from, index }) {
            let to = function.edge(edge).to;
            if loops.is_left(from, to) && cfg.incoming(to).len() > 1 {
                let exit = function.split_edge(edge);
                function.blocks[exit].cold = function.blocks[from].cold || function.blocks[to].cold;
            }
        }
    }
}

/// The order for machine code: after each branch comes its likelier way.
pub(crate) fn order(function: &Function) -> Vec<Block> {
    let cfg = Cfg::of(function);
    let loops = Loops::find(function, &cfg);
    let mut turned = SecondaryMap::new();
    for &from in &cfg.order {
        let weight = |index| weight(function, &cfg, &loops, EdgeId { from, index });
        turned[from] =
            matches!(function.blocks[from].exit, Exit::Branch(_)) && weight(1) > weight(0);
    }
    Cfg::order_with(function, |block| turned[block])
}
