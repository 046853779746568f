//! Puts each sum or product just before the branch that tests it for overflow, so that one
//! instruction can give both the result and the flag.

use crate::BinaryOp::*;
use crate::analysis::Cfg;
use crate::emit::Emit;
use crate::{Block, Context, Exit, Function, Op, Value};

pub(crate) fn run(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    for &block in &cfg.order {
        pair(function, &cfg, block);
    }
}

fn pair(function: &mut Function, cfg: &Cfg, block: Block) -> Option<()> {
    let Exit::Branch(test) = function.blocks[block].exit else {
        return None;
    };
    let (op, left, right) = function.overflow_test(test)?;
    let [report, rest] = [0, 1].map(|index| function.blocks[block].edges[index].to);
    let is_own = |next| cfg.incoming(next).len() == 1;
    let body = &function.blocks[rest].body;
    let at = body
        .iter()
        .position(|&it| function.op(it) == Op::Binary(op, left, right));
    let at = at.filter(|_| is_own(rest))?;
    let result = function.blocks[rest].body.remove(at);
    function.blocks[block].body.push(result);

    // The result takes the register of its left operand, which should be the running total.
    let is_total = |value| matches!(function.op(value), Op::Parameter(_));
    let (left, right) = match op != Subtract && is_total(right) && !is_total(left) {
        true => (right, left),
        false => (left, right),
    };
    function.nodes[result].op = Op::Binary(op, left, right);
    if op != Multiply && left != right && is_own(report) && !function.op(left).is_constant() {
        recover_operand(function, report, result);
    }
    Some(())
}

/// Makes the report compute the left operand from the result, so that nothing needs to keep it.
fn recover_operand(function: &mut Function, report: Block, result: Value) {
    let Op::Binary(op, left, right) = function.op(result) else {
        return;
    };
    let body = std::mem::take(&mut function.blocks[report].body);
    let inverse = if op == Add { Subtract } else { Add };
    let position = function.nodes[result].position;
    let again = function
        .cursor(report, position)
        .binary(inverse, result, right);
    for value in body {
        let map = |operand| if operand == left { again } else { operand };
        function.nodes[value].op = function.map_operands(function.op(value), map);
        function.blocks[report].body.push(value);
    }
}
