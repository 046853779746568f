//! Turns a tagged pointer that walks through a loop into its start and an offset.
//!
//! The bounds of `*p++` would be looked up anew on each iteration. Those of `start[offset++]` are
//! the same throughout, and later passes move them out of the loop. The pointer may take different
//! steps on different paths, so the search is optimistic, like that of [`super::parameters`].

use cranelift_entity::SecondaryMap;

use crate::BinaryOp::*;
use crate::analysis::{Cfg, Dominators, Loops};
use crate::emit::{Cursor, Emit};
use crate::{Context, Function, Op, Position, Type, Value};

/// Each round carries news one loop further, so this is ample for real programs.
const MOST_ROUNDS: usize = 12;
/// A limit keeps the time linear on a long chain of additions.
const MOST_STEPS: usize = 16;

/// For each parameter, the pointer from which all its values are made. It may be itself.
type Starts = SecondaryMap<Value, Option<Value>>;

pub(crate) fn run(function: &mut Function, context: Context) {
    let cfg = Cfg::of(function);
    let mut starts = fixed_starts(function, &cfg, context);
    if (0..MOST_ROUNDS).all(|_| improve(function, &cfg, &mut starts)) {
        return;
    }
    let mut split = Vec::new();
    for &block in &cfg.order {
        for index in 0..function.blocks[block].parameters.len() {
            let pointer = function.blocks[block].parameters[index];
            if let Some(start) = starts[pointer].filter(|&start| start != pointer) {
                let offset =
                    function.new_node(Op::Parameter(block), Type::I64, Position::default());
                function.blocks[block].parameters[index] = offset;
                function.nodes[pointer].op = Op::Binary(PointerAdd, start, offset);
                function.blocks[block].body.insert(0, pointer);
                split.push((block, index, start));
            }
        }
    }
    for (block, index, start) in split {
        for &edge in cfg.incoming(block) {
            let pointer = function.edge(edge).arguments[index];
            let mut cursor = function.cursor(edge.from, Position::default());
            let offset = distance(&mut cursor, start, pointer);
            function.edge_mut(edge).arguments[index] = offset;
        }
    }
}

/// A pointer stays whole outside loops, and where its bounds must be looked up again anyway.
fn fixed_starts(function: &Function, cfg: &Cfg, context: Context) -> Starts {
    let loops = Loops::of(cfg, &Dominators::of(function, cfg));
    let may_free = |value| match function.op(value) {
        Op::Call {
            callee, signature, ..
        } => {
            let callee = context.declarations.callee(function, callee, signature);
            let changes = (context.facts).changes(context.declarations, callee, [].into_iter());
            changes.frees
        }
        _ => false,
    };
    let mut is_steady = SecondaryMap::new();
    for (id, the_loop) in &loops.all {
        is_steady[id] = !the_loop.instructions(function).any(may_free);
    }
    let mut starts = Starts::new();
    for &block in &cfg.order {
        for &parameter in &function.blocks[block].parameters {
            let may_split = function.type_of(parameter) == Type::POINTER
                && loops.around(block).is_some_and(|id| is_steady[id]);
            starts[parameter] = (!may_split).then_some(parameter);
        }
    }
    starts
}

fn improve(function: &Function, cfg: &Cfg, starts: &mut Starts) -> bool {
    let mut changed = false;
    for &block in &cfg.order {
        for (index, &parameter) in function.blocks[block].parameters.iter().enumerate() {
            if starts[parameter] == Some(parameter) {
                continue;
            }
            let mut sources = (cfg.incoming(block).iter())
                .map(|&edge| before_steps(function, function.edge(edge).arguments[index]))
                .filter(|&source| source != parameter)
                .filter_map(|source| match function.op(source) {
                    Op::Parameter(_) => starts[source],
                    _ => Some(source),
                });
            let first = sources.next();
            let found = match sources.all(|other| Some(other) == first) {
                true => first,
                false => Some(parameter),
            };
            changed |= std::mem::replace(&mut starts[parameter], found) != found;
        }
    }
    changed
}

fn before_steps(function: &Function, mut pointer: Value) -> Value {
    for _ in 0..MOST_STEPS {
        let Op::Binary(PointerAdd, from, _) = function.op(pointer) else {
            break;
        };
        pointer = from;
    }
    pointer
}

fn distance(cursor: &mut Cursor, start: Value, mut pointer: Value) -> Value {
    let mut steps = Vec::new();
    while pointer != start {
        let Op::Binary(PointerAdd, from, step) = cursor.function.op(pointer) else {
            unreachable!("{pointer} is made from {start}");
        };
        steps.push(step);
        pointer = from;
    }
    let sum = (steps.into_iter().rev()).reduce(|sum, step| cursor.binary(Add, sum, step));
    sum.unwrap_or_else(|| cursor.int(Type::I64, 0))
}
