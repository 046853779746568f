//! Guesses how often each block runs, from the shape of the code alone.
//!
//! Each edge gets a weight, and a block shares its own frequency among its edges by their weights.

use cranelift_entity::SecondaryMap;

use super::{Cfg, EdgeId, Loops};
use crate::{Block, Condition, Exit, Function, Op};

/// How many times a loop is thought to go round.
const ITERATIONS: f32 = 8.0;
const COLD: f32 = 0.001;
/// The weight of an arm that handles a special case: it calls, returns, or has found a match.
const SPECIAL: f32 = 0.5;

/// For each block: how many times it runs in one call of the function.
pub(crate) fn frequencies(
    function: &Function,
    cfg: &Cfg,
    loops: &Loops,
) -> SecondaryMap<Block, f32> {
    let mut frequencies = SecondaryMap::<Block, f32>::with_capacity(function.blocks.len());
    frequencies[Function::ENTRY] = 1.0;
    let mut weights = Vec::new();
    for &from in &cfg.order {
        if cfg.starts_cycle(from) {
            frequencies[from] = (frequencies[from] * ITERATIONS).clamp(1e-20, 1e20);
        }
        let edges = &function.blocks[from].edges;
        weights.clear();
        weights.extend(
            (0..edges.len() as u32)
                .map(|index| weight(function, cfg, loops, EdgeId { from, index })),
        );
        let share = frequencies[from] / weights.iter().sum::<f32>();
        for (edge, weight) in edges.iter().zip(&weights) {
            if cfg.rank(edge.to) > cfg.rank(from) {
                frequencies[edge.to] += share * weight;
            }
        }
    }
    frequencies
}

/// How likely an edge is to be taken, beside the others of its block.
pub(crate) fn weight(function: &Function, cfg: &Cfg, loops: &Loops, edge: EdgeId) -> f32 {
    let to = function.edge(edge).to;
    let target = &function.blocks[to];
    let calls = || (target.body.iter()).any(|&it| matches!(function.op(it), Op::Call { .. }));
    let returns = |block| matches!(function.blocks[block].exit, Exit::Return(_));
    if target.cold || target.exit == Exit::Unreachable {
        COLD
    } else if loops.is_left(edge.from, to) {
        1.0 / ITERATIONS
    } else if returns(to)
        || (target.exit == Exit::Jump && returns(target.edges[0].to))
        || (cfg.incoming(to).len() == 1 && calls())
        || finds_equal(function, edge)
    {
        SPECIAL
    } else {
        1.0
    }
}

/// Whether the edge is taken when two values, of which neither is a constant, are the same.
fn finds_equal(function: &Function, edge: EdgeId) -> bool {
    let Exit::Branch(test) = function.blocks[edge.from].exit else {
        return false;
    };
    matches!((function.op(test), edge.index),
        (Op::Compare(Condition::Equal, _, right), 0) | (Op::Compare(Condition::NotEqual, _, right), 1)
        if !function.op(right).is_constant())
}
