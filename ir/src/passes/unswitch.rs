//! Tests before a loop what its checks would test again and again: the conditions that do not
//! change in it, and the masks that go into it.
//!
//! Those checks cannot simply be made earlier, since the loop may never get to them. So unless all
//! the values are 0, an untouched copy of the loop runs. [`super::version`] does the same for the
//! conditions of a counted loop.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::{dead_code, simplify};
use crate::BinaryOp::*;
use crate::UnaryOp::*;
use crate::analysis::{Cfg, CountedLoop, Loop, Roots};
use crate::duplicate::Duplicator;
use crate::preheaders::loops_with_preheaders;
use crate::{Block, Context, Edge, Exit, Function, Op, Value};

const LONGEST_LOOP: usize = 1500;
/// The copy must be repaid: this many instructions and registers must be saved, and one for every
/// so many instructions of the loop.
const LEAST_GAIN: usize = 6;
const INSTRUCTIONS_PER_GAIN: usize = 25;

pub(crate) fn run(function: &mut Function, context: Context) {
    let Some((cfg, dominators, loops)) = loops_with_preheaders(function) else {
        return;
    };
    let (homes, is_mask) = (function.homes(&cfg.order), find_masks(function, &cfg));
    let mut is_planned = SecondaryMap::<Block, bool>::new();
    let mut planned = Vec::new();
    for (id, the_loop) in loops.all.iter().rev() {
        let size = the_loop.instructions(function).count();
        if is_planned[the_loop.header]
            || !context.repeats(the_loop)
            || size > LONGEST_LOOP
            || the_loop.has_call(function)
        {
            continue;
        }
        let is_outside = |value| !loops.contains(id, homes[value]);
        let values = tested_values(function, &cfg, the_loop, &is_mask, is_outside);
        if values.is_empty() {
            continue;
        }
        let zeros = find_zeros(function, &cfg, the_loop, &is_mask, &values);
        let is_saved = |&value: &Value| match function.op(value) {
            Op::Check { failed, .. } => zeros.contains(&failed),
            _ => false,
        };
        let gain = zeros.len() + the_loop.instructions(function).filter(is_saved).count();
        let is_left_to_version =
            || zeros.len() == values.len() && CountedLoop::of(function, &cfg, the_loop).is_some();
        if gain >= LEAST_GAIN.max(size / INSTRUCTIONS_PER_GAIN) && !is_left_to_version() {
            (the_loop.blocks.iter()).for_each(|&block| is_planned[block] = true);
            planned.push((the_loop, values, zeros));
        }
    }
    if planned.is_empty() {
        return;
    }
    let mut duplicator = Duplicator::default();
    for (the_loop, values, zeros) in planned {
        let copies = duplicator.copy_all(function, &the_loop.blocks);
        (copies.values()).for_each(|&copy| function.blocks[copy].leftover = true);
        let preheader = dominators.parent(the_loop.header);
        let entry = guard(function, preheader, &values, copies[&the_loop.header]);
        for &block in the_loop.blocks.iter().chain([&entry]) {
            assume_zero(function, block, &zeros);
        }
    }
    duplicator.finish(function);
    simplify::run(function, context);
    dead_code::run(function, context);
}

/// Which values hold unset bits. They are nearly always 0, so this need not be exact.
fn find_masks(function: &Function, cfg: &Cfg) -> SecondaryMap<Value, bool> {
    let (roots, mut is_mask) = (Roots::of(function, cfg), SecondaryMap::new());
    for data in cfg.order.iter().map(|&block| &function.blocks[block]) {
        for &value in &data.body {
            is_mask[value] = match function.op(value) {
                Op::Load { address, .. } => roots.origin(address).shadow,
                Op::Receive { index, .. } => index % 2 == 0,
                Op::Unary(SignExtend | ZeroExtend | Truncate, a)
                | Op::Binary(ShiftLeft | Multiply | SignedShiftRight | UnsignedShiftRight, a, _) => {
                    is_mask[a]
                }
                Op::Binary(And | Or, a, b) | Op::Select(_, a, b) => is_mask[a] || is_mask[b],
                _ => false,
            };
        }
        for edge in &data.edges {
            let parameters = &function.blocks[edge.to].parameters;
            for (&argument, &parameter) in edge.arguments.iter().zip(parameters) {
                is_mask[parameter] |= is_mask[argument];
            }
        }
    }
    is_mask
}

/// The values from outside the loop that its checks test, as they are or as part of a mask. They
/// are in ascending order.
fn tested_values(
    function: &Function,
    cfg: &Cfg,
    the_loop: &Loop,
    is_mask: &SecondaryMap<Value, bool>,
    is_outside: impl Fn(Value) -> bool,
) -> Vec<Value> {
    let failed = |value| match function.op(value) {
        Op::Check { failed, .. } if !function.op(failed).is_constant() => Some(failed),
        _ => None,
    };
    let mut pending = Vec::from_iter(the_loop.instructions(function).filter_map(failed));
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    while let Some(value) = pending.pop() {
        let follow = |operand| pending.extend(is_mask[operand].then_some(operand));
        match function.op(value) {
            _ if !seen.insert(value) => {}
            _ if is_outside(value) => found.push(value),
            Op::Parameter(block) => arguments(function, cfg, block, value).for_each(follow),
            _ => function.for_each_operand(value, follow),
        }
    }
    found.sort_unstable();
    found
}

/// The `given` values, and the masks of the loop that are 0 if those are. The search starts by
/// assuming that of all.
fn find_zeros(
    function: &Function,
    cfg: &Cfg,
    the_loop: &Loop,
    is_mask: &SecondaryMap<Value, bool>,
    given: &[Value],
) -> FxHashSet<Value> {
    let blocks = the_loop.blocks.iter().map(|&block| &function.blocks[block]);
    let own = blocks.flat_map(|data| data.parameters.iter().chain(&data.body));
    let own = Vec::from_iter(own.copied().filter(|&value| is_mask[value]));
    let mut zeros = FxHashSet::from_iter(own.iter().chain(given).copied());
    loop {
        let count = zeros.len();
        for &value in &own {
            let is_zero = |it| zeros.contains(&it) || function.as_int(it) == Some(0);
            let holds = match function.op(value) {
                Op::Parameter(block) => arguments(function, cfg, block, value).all(is_zero),
                op => op.keeps_zero(is_zero),
            };
            if !holds {
                zeros.remove(&value);
            }
        }
        if zeros.len() == count {
            return zeros;
        }
    }
}

/// What a parameter of `block` receives.
fn arguments(
    function: &Function,
    cfg: &Cfg,
    block: Block,
    parameter: Value,
) -> impl Iterator<Item = Value> {
    let parameters = &function.blocks[block].parameters;
    let index = (parameters.iter().position(|&it| it == parameter)).expect("a parameter");
    (cfg.incoming(block).iter()).map(move |&edge| function.edge(edge).arguments[index])
}

/// Leads to the `careful` loop if any value is not 0. Gives the block that enters the other loop.
fn guard(function: &mut Function, mut block: Block, values: &[Value], careful: Block) -> Block {
    let way_in = function.new_block();
    let arguments = function.blocks[block].edges[0].arguments.clone();
    function.jump(way_in, Edge::with(careful, arguments));
    function.blocks[way_in].cold = true;
    for &value in values {
        let next = function.split_off_exit(block);
        function.blocks[block].set_exit(Exit::Branch(value), [Edge::to(way_in), Edge::to(next)]);
        block = next;
    }
    block
}

fn assume_zero(function: &mut Function, block: Block, zeros: &FxHashSet<Value>) {
    let assumed = |function: &mut Function, operands: Vec<Value>| {
        let assume = |it| match zeros.contains(&it) {
            true => function.zero(function.type_of(it)),
            false => it,
        };
        Vec::from_iter(operands.into_iter().map(assume))
    };
    for value in function.blocks[block].body.clone() {
        let mut operands = Vec::new();
        function.for_each_operand(value, |operand| operands.push(operand));
        let operands = assumed(function, operands);
        function.set_operands(value, operands);
    }
    let operands = function.blocks[block].exit_operands().collect();
    let mut operands = assumed(function, operands).into_iter();
    function.blocks[block].map_exit_operands(|old| operands.next().unwrap_or(old));
}
