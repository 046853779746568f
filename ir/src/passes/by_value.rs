//! Passes a struct straight from where it is.
//!
//! Lowering copies such an argument to a temporary, in case a later argument changes it. The call
//! makes a copy of its own, so the first is needless if nothing is written in between.

use cranelift_entity::SecondaryMap;

use crate::analysis::Cfg;
use crate::{Block, Context, Function, Op, Parameter, Value};

/// How many instructions before a call are searched.
const FARTHEST: usize = 32;

pub(crate) fn run(function: &mut Function, context: Context) {
    let is_copy =
        |&value: &Value| matches!(function.op(value), Op::Copy { to, .. } if is_slot(function, to));
    if !(function.blocks.values()).any(|block| block.body.iter().any(is_copy)) {
        return;
    }
    let order = Cfg::of(function).order;
    let mut uses = SecondaryMap::<Value, u32>::new();
    for data in order.iter().map(|&block| &function.blocks[block]) {
        for &value in &data.body {
            function.for_each_operand(value, |operand| uses[operand] += 1);
        }
        data.exit_operands().for_each(|operand| uses[operand] += 1);
    }
    for block in order {
        let mut needless = Vec::new();
        for at in 0..function.blocks[block].body.len() {
            needless.extend(skip_copies(function, context, &uses, block, at));
        }
        needless.sort_unstable();
        (function.blocks[block].body).retain(|it| needless.binary_search(it).is_err());
    }
}

fn is_slot(function: &Function, value: Value) -> bool {
    matches!(function.op(value), Op::Slot(_))
}

/// If the instruction at `at` is a call, gives the copies that it no longer needs.
fn skip_copies(
    function: &mut Function,
    context: Context,
    uses: &SecondaryMap<Value, u32>,
    block: Block,
    at: usize,
) -> Vec<Value> {
    let call = function.blocks[block].body[at];
    let mut copies = Vec::new();
    let Op::Call {
        signature,
        mut arguments,
        ..
    } = function.op(call)
    else {
        return copies;
    };
    let signature = &context.declarations.signatures[signature];
    let first = usize::from(signature.returns_aggregate());
    for earlier in (at.saturating_sub(FARTHEST)..at).rev() {
        let value = function.blocks[block].body[earlier];
        match function.op(value) {
            Op::Copy { to, from, size } if is_slot(function, to) && uses[to] == 2 => {
                let index = function.list(arguments)[first..]
                    .iter()
                    .position(|&it| it == to);
                let Some(index) = index.filter(|&index| {
                    matches!(&signature.parameters[index], Parameter::Aggregate(it)
                        if function.as_int(size) == Some(it.size as i64))
                }) else {
                    break;
                };
                arguments.as_mut_slice(&mut function.lists)[first + index] = from;
                copies.push(value);
            }
            op if op.has_effect() => break,
            _ => {}
        }
    }
    copies
}
