//! Turns a tagged pointer that walks through a loop into its start and an offset.
//!
//! The bounds of `*p++` would be looked up anew on each iteration. Those of `start[offset++]` are
//! the same throughout, and later passes move them out of the loop.

use crate::BinaryOp::*;
use crate::analysis::EdgeId;
use crate::emit::Emit;
use crate::preheaders::loops_with_preheaders;
use crate::{Block, Context, Function, Op, Position, Type, Value};

pub(crate) fn run(function: &mut Function, _: Context) {
    let Some((cfg, _, loops)) = loops_with_preheaders(function) else {
        return;
    };
    for header in loops.all.values().map(|it| it.header) {
        for index in 0..function.blocks[header].parameters.len() {
            split(function, header, cfg.incoming(header), index);
        }
    }
}

/// The first of the `incoming` edges is that from the preheader.
fn split(function: &mut Function, header: Block, incoming: &[EdgeId], index: usize) -> Option<()> {
    let pointer = function.blocks[header].parameters[index];
    let (&entry, back_edges) = incoming.split_first()?;
    let step = |&edge| match function.op(function.edge(edge).arguments[index]) {
        Op::Binary(PointerAdd, from, step) if from == pointer => Some(step),
        _ => None,
    };
    let steps: Vec<Value> = back_edges.iter().map(step).collect::<Option<_>>()?;

    let offset = function.new_node(Op::Parameter(header), Type::I64, Position::default());
    function.blocks[header].parameters[index] = offset;
    let zero = function.int(Type::I64, 0);
    let start = std::mem::replace(&mut function.edge_mut(entry).arguments[index], zero);
    function.nodes[pointer].op = Op::Binary(PointerAdd, start, offset);
    function.blocks[header].body.insert(0, pointer);
    for (&edge, step) in back_edges.iter().zip(steps) {
        let next = function
            .cursor(edge.from, Position::default())
            .binary(Add, offset, step);
        function.edge_mut(edge).arguments[index] = next;
    }
    Some(())
}
