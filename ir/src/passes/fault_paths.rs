//! Turns each check into a branch to a cold block that reports the fault. A `Note` and a `Send`
//! get such a block too, which comes back.
//!
//! A value that only reports need is computed in the cold block, and costs nothing otherwise.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{dead_code, rare};
use crate::analysis::{Cfg, EdgeId};
use crate::emit::{Cursor, Emit};
use crate::{BinaryOp, Block, Context, Edge, Exit, Function, Op, Value, ValueList};

/// How many instructions deep a reported value is computed again.
const DEEPEST_COPY: u32 = 6;

pub(crate) fn run(function: &mut Function, context: Context) {
    let cfg = Cfg::of(function);
    let needed_anyway = dead_code::needed(function, &cfg, |value, pending| {
        match guarded(function, value) {
            Some((conditions, _)) => pending.extend(
                conditions
                    .into_iter()
                    .map(|it| two_tests(function, it).map_or(it, |(first, _)| first)),
            ),
            None => pending.extend(function.op(value).has_effect().then_some(value)),
        }
    });
    for &first in &cfg.order {
        let is_guarded = |&value: &Value| guarded(function, value).is_some();
        let Some(start) = function.blocks[first].body.iter().position(is_guarded) else {
            continue;
        };
        let mut block = first;
        for value in function.blocks[first].body.split_off(start) {
            let Some((conditions, values)) = guarded(function, value) else {
                function.blocks[block].body.push(value);
                continue;
            };
            let (op, cold) = (function.op(value), function.new_block());
            function.blocks[cold].cold = true;
            let mut values = SmallVec::<[Value; 8]>::from_slice(function.list(values));
            let mut cursor = function.cursor(cold, function.nodes[value].position);
            for value in &mut values {
                *value = compute_here(&mut cursor, &needed_anyway, *value, DEEPEST_COPY);
            }
            match op {
                Op::Check { site, .. } => context.runtime.report(&mut cursor, site, &values),
                Op::Send {
                    callee, passing, ..
                } => rare::send(&mut cursor, context, callee, passing, &values),
                _ => {
                    let address = cursor.binary(BinaryOp::Add, values[0], values[1]);
                    rare::note(&mut cursor, context, address, values[2]);
                }
            }
            for condition in conditions {
                block = match function.op(condition) {
                    _ if let Some((first, second)) = two_tests(function, condition) => {
                        let rare = function.new_block();
                        let mut cursor = function.cursor(rare, function.nodes[value].position);
                        let second =
                            compute_here(&mut cursor, &needed_anyway, second, DEEPEST_COPY);
                        let rest = branch_off(function, block, value, first, rare);
                        let ways = [Edge::to(cold), Edge::to(rest)];
                        function.blocks[rare].set_exit(Exit::Branch(second), ways);
                        function.blocks[rare].cold = true;
                        rest
                    }
                    Op::Int(1) if function.blocks[block].cold => {
                        let rest = function.split_off_exit(block);
                        function.jump(block, Edge::to(cold));
                        rest
                    }
                    _ => branch_off(function, block, value, condition, cold),
                };
            }
            if !matches!(op, Op::Check { .. }) {
                function.jump(cold, Edge::to(block));
            }
        }
    }
}

/// For an instruction that does nothing unless one of some conditions holds: those, and the
/// values that it needs then.
fn guarded(function: &Function, value: Value) -> Option<(SmallVec<[Value; 4]>, ValueList)> {
    Some(match function.op(value) {
        Op::Check { failed, values, .. } => (function.alternatives(failed), values),
        Op::Note { mask, values } => (smallvec![mask], values),
        Op::Send { values, .. } => {
            let masks = function.list(values).iter().step_by(2).copied();
            (
                masks
                    .filter(|&mask| function.as_int(mask) != Some(0))
                    .collect(),
                values,
            )
        }
        _ => return None,
    })
}

/// A condition whose second test is made only after the first, which seldom holds.
fn two_tests(function: &Function, condition: Value) -> Option<(Value, Value)> {
    match function.op(condition) {
        Op::Select(first, second, no) if function.as_int(no) == Some(0) => Some((first, second)),
        _ => None,
    }
}

/// Gives some edges a block of their own, so that their moves are made only when they are taken.
/// Those from a cold branch would stand in the warm code, with a jump over them, and the constant
/// masks for the arms of a `switch` would all be made before it.
pub(crate) fn edges(function: &mut Function, _: Context) {
    for from in Cfg::of(function).order {
        let (count, is_cold) = (
            function.blocks[from].edges.len() as u32,
            function.blocks[from].cold,
        );
        let is_switch = matches!(function.blocks[from].exit, Exit::Switch(..));
        let mut made = FxHashMap::default();
        for id in (0..count)
            .filter(|_| count > 1)
            .map(|index| EdgeId { from, index })
        {
            let edge = function.edge(id);
            let has_constant = edge
                .arguments
                .iter()
                .any(|&it| function.op(it).is_constant());
            if is_cold && !function.blocks[edge.to].cold || is_switch && has_constant {
                let key = (edge.to, edge.arguments.clone());
                let middle = *made.entry(key).or_insert_with(|| function.split_edge(id));
                *function.edge_mut(id) = Edge::to(middle);
                function.blocks[middle].cold = is_cold;
            }
        }
    }
}

/// Ends `block` with a branch to `fault`, and returns the block in which it goes on.
fn branch_off(
    function: &mut Function,
    block: Block,
    check: Value,
    failed: Value,
    fault: Block,
) -> Block {
    let rest = function.split_off_exit(block);
    function.blocks[block].set_exit(Exit::Branch(failed), [Edge::to(fault), Edge::to(rest)]);
    function.blocks[block].exit_position = function.nodes[check].position;
    rest
}

fn compute_here(cursor: &mut Cursor, needed_anyway: &[bool], value: Value, depth: u32) -> Value {
    let mut op = cursor.function.op(value);
    // What was in such a slot is in registers now, and the report must not look for it.
    if matches!(op, Op::Slot(slot) if cursor.function.slots[slot].size == 0) {
        return cursor.zero_like(value);
    }
    // An address scales and adds its index by itself, so the result would be kept only for the report.
    let is_in_address = matches!(op, Op::Binary(BinaryOp::PointerAdd, ..))
        || (cursor.function.with_constant(BinaryOp::Multiply, value)).is_some();
    if depth == 0 || (needed_anyway[value.index()] && !is_in_address) || !op.is_pure() {
        return value;
    }
    op.visit_operands(|operand| {
        *operand = compute_here(cursor, needed_anyway, *operand, depth - 1)
    });
    cursor.emit(op, cursor.function.type_of(value))
}
