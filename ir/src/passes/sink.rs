//! Moves arithmetic down towards its uses, if it runs less often there.
//!
//! `hoist` takes all that it can out of a loop, and a program often computes a value that only one
//! arm needs. Each such value costs a register all the way to its use.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::BinaryOp::*;
use crate::analysis::{Cfg, Dominators, Loops, frequencies};
use crate::edit::Outcome;
use crate::emit::Emit;
use crate::{Block, Context, Function, Op, Value};

/// How many levels of the dominator tree a value may move down.
const FARTHEST: usize = 32;
/// A block is worth moving to if its frequency is below this share of the old one's.
const RARER: f32 = 0.8;

pub(crate) fn run(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    let dominators = Dominators::of(function, &cfg);
    let frequencies = frequencies(function, &cfg, &Loops::of(&cfg, &dominators));
    repeat_displacements(function, &cfg);
    repeat_steps(function, &cfg);
    let mut uses = Uses {
        homes: function.homes(&cfg.order),
        meeting: SecondaryMap::with_capacity(function.nodes.len()),
        dominators: &dominators,
    };
    let mut arrivals = SecondaryMap::<Block, Vec<Value>>::new();
    // Backwards, so that all the uses of a value have found their places before it.
    for &home in cfg.order.iter().rev() {
        (function.blocks[home].exit_operands()).for_each(|operand| uses.note(operand, home));
        let mut kept = Vec::new();
        for value in std::mem::take(&mut function.blocks[home].body)
            .into_iter()
            .rev()
        {
            let latest = match uses.meeting[value] {
                None if function.is_speculable(value) => continue,
                Some(latest) if is_light(function, value) => latest,
                _ => home,
            };
            let limit = frequencies[home]
                * if is_step(function, value) {
                    1.01
                } else {
                    RARER
                };
            let block = (uses.way_up(latest, home))
                .filter(|&block| frequencies[block] < limit)
                .min_by(|&a, &b| frequencies[a].total_cmp(&frequencies[b]));
            block
                .map_or(&mut kept, |block| &mut arrivals[block])
                .push(value);
            function.for_each_operand(value, |operand| uses.note(operand, block.unwrap_or(home)));
        }
        function.blocks[home].body = kept;
    }
    for &block in &cfg.order {
        let body = &mut function.blocks[block].body;
        body.append(&mut arrivals[block]);
        body.reverse();
    }
}

/// An access adds a constant to its address for nothing, so it gets a sum of its own.
fn repeat_displacements(function: &mut Function, cfg: &Cfg) {
    function.rewrite(&cfg.order, |cursor, value| {
        let mut op = cursor.function.op(value);
        if let Op::Load { address, .. } | Op::Store { address, .. } = &mut op
            && let Some((base, offset)) = cursor.function.with_constant(PointerAdd, *address)
        {
            *address = cursor.binary_with(PointerAdd, base, offset);
            cursor.function.nodes[value].op = op;
        }
        Outcome::Keep
    });
}

/// Where `p` lives on beside `p + 4`, as an interpreter's counter does, each block that needs the
/// sum makes it anew. The two then take one register.
fn repeat_steps(function: &mut Function, cfg: &Cfg) {
    let homes = function.homes(&cfg.order);
    let mut lives_on = SecondaryMap::<Value, bool>::new();
    for &block in cfg.order.iter().filter(|&&it| !function.blocks[it].cold) {
        for &value in &function.blocks[block].body {
            if let Some((pointer, _)) = function.with_constant(PointerAdd, value) {
                lives_on[pointer] |= homes[pointer] != block && is_step(function, value);
            }
        }
    }
    for &block in &cfg.order {
        let mut copies = FxHashMap::default();
        let mut note = |operand: Value| {
            if let Some((pointer, _)) = function.with_constant(PointerAdd, operand)
                && lives_on[pointer]
                && homes[operand] != block
            {
                copies.insert(operand, operand);
            }
        };
        let data = &function.blocks[block];
        data.body
            .iter()
            .for_each(|&value| function.for_each_operand(value, &mut note));
        data.exit_operands().for_each(note);
        if copies.is_empty() {
            continue;
        }
        let body = std::mem::take(&mut function.blocks[block].body);
        let mut copy = |function: &mut Function, operand: Value| match copies.get_mut(&operand) {
            Some(copy) if *copy == operand => {
                *copy = function.copy_instruction(operand, block, |it| it);
                *copy
            }
            known => known.map_or(operand, |it| *it),
        };
        for value in body {
            let mut operands = Vec::new();
            function.for_each_operand(value, |operand| operands.push(operand));
            operands.iter_mut().for_each(|it| *it = copy(function, *it));
            function.set_operands(value, operands);
            function.blocks[block].body.push(value);
        }
        for operand in Vec::from_iter(function.blocks[block].exit_operands()) {
            copy(function, operand);
        }
        function.blocks[block].map_exit_operands(|it| *copies.get(&it).unwrap_or(&it));
    }
}

/// The frequencies are guesses, so nothing moves that would cost much in the wrong place.
fn is_light(function: &Function, value: Value) -> bool {
    function.is_speculable(value)
        && function.type_of(value).is_integer()
        && !matches!(function.op(value), Op::Binary(op, ..) if op.is_division())
}

/// After the last use of `i`, `i + 1` can take over its register.
fn is_step(function: &Function, value: Value) -> bool {
    matches!(function.op(value), Op::Binary(Add | PointerAdd, from, step)
        if matches!(function.op(from), Op::Parameter(_)) && function.op(step).is_constant())
}

struct Uses<'a> {
    homes: SecondaryMap<Value, Block>,
    /// For each value, a block that dominates all the uses seen so far.
    meeting: SecondaryMap<Value, Option<Block>>,
    dominators: &'a Dominators,
}

impl Uses<'_> {
    fn note(&mut self, value: Value, user: Block) {
        let home = self.homes[value];
        let common = (self.way_up(self.meeting[value].unwrap_or(user), home))
            .find(|&block| self.dominators.dominates(block, user));
        self.meeting[value] = common.or(Some(home));
    }

    /// `block` and its dominators, below `home`.
    fn way_up(&self, block: Block, home: Block) -> impl Iterator<Item = Block> {
        std::iter::successors(Some(block), |&it| Some(self.dominators.parent(it)))
            .take(FARTHEST)
            .take_while(move |&it| it != home)
    }
}
