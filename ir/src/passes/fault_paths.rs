//! Turns each check into a branch to a cold block that reports the fault.
//!
//! A value that only reports need is computed in the cold block, and costs nothing otherwise.

use cranelift_entity::EntityRef;
use smallvec::SmallVec;

use super::dead_code;

use crate::analysis::Cfg;
use crate::emit::{Cursor, Emit};
use crate::{BinaryOp, Block, Context, Edge, Exit, Function, Op, Value};

/// How many instructions deep a reported value is computed again.
const DEEPEST_COPY: u32 = 6;

pub(crate) fn run(function: &mut Function, context: Context) {
    let cfg = Cfg::of(function);
    let needed_anyway =
        dead_code::needed(function, &cfg, |value, pending| match function.op(value) {
            Op::Check { failed, .. } => pending.push(failed),
            op if op.has_effect() => pending.push(value),
            _ => {}
        });
    for &first in &cfg.order {
        let is_check = |&value: &Value| matches!(function.op(value), Op::Check { .. });
        let Some(start) = function.blocks[first].body.iter().position(is_check) else {
            continue;
        };
        let mut block = first;
        for value in function.blocks[first].body.split_off(start) {
            let Op::Check {
                failed,
                site,
                values,
            } = function.op(value)
            else {
                function.blocks[block].body.push(value);
                continue;
            };
            let fault = function.new_block();
            function.blocks[fault].cold = true;
            let mut values = SmallVec::<[Value; 8]>::from_slice(function.list(values));
            let mut cursor = function.cursor(fault, function.nodes[value].position);
            for value in &mut values {
                *value = compute_here(&mut cursor, &needed_anyway, *value, DEEPEST_COPY);
            }
            context.runtime.report(&mut cursor, site, &values);

            block = match function.op(failed) {
                // Two branches are quicker than computing an `or` and taking one.
                Op::Binary(BinaryOp::Or, a, b) => {
                    let between = branch_off(function, block, value, a, fault);
                    branch_off(function, between, value, b, fault)
                }
                // The second test is made only after the first, which seldom holds.
                Op::Select(first, second, no) if function.as_int(no) == Some(0) => {
                    let rare = function.new_block();
                    let rest = branch_off(function, block, value, first, rare);
                    let ways = [Edge::to(fault), Edge::to(rest)];
                    function.blocks[rare].set_exit(Exit::Branch(second), ways);
                    function.blocks[rare].cold = true;
                    rest
                }
                _ => branch_off(function, block, value, failed, fault),
            };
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
    // An address scales its index by itself, so the product would be kept only for the report.
    let is_scaled = cursor
        .function
        .with_constant(BinaryOp::Multiply, value)
        .is_some();
    if depth == 0 || (needed_anyway[value.index()] && !is_scaled) || !op.is_pure() {
        return value;
    }
    op.visit_operands(|operand| {
        *operand = compute_here(cursor, needed_anyway, *operand, depth - 1)
    });
    cursor.emit(op, cursor.function.type_of(value))
}
