//! Keeps a `char` or `short` that is carried from block to block in its extended form.
//!
//! C computes in `int`, so such a variable is extended at each use and cut at each assignment. If
//! the extension is made where the value comes from, a load does it for nothing, and a result that
//! fits needs none.

use cranelift_entity::SecondaryMap;

use crate::UnaryOp::*;
use crate::analysis::{Cfg, Range};
use crate::emit::{Cursor, Emit};
use crate::{BinaryOp, Context, Function, Op, Position, Type, UnaryOp, Value};

/// How many instructions deep a value is looked into.
const DEEPEST: u32 = 6;

pub(crate) fn run(function: &mut Function, _: Context) {
    widen(function, |_| true);
}

/// Only the counters, early enough for their loops to count as counted.
pub(crate) fn counters(function: &mut Function, _: Context) {
    let mut is_stepped = SecondaryMap::<Value, bool>::new();
    let edges = function.blocks.values().flat_map(|block| &block.edges);
    for &argument in edges.flat_map(|edge| &edge.arguments) {
        if let Op::Unary(Truncate, sum) = function.op(argument)
            && let Some((extended, _)) = function.with_constant(BinaryOp::Add, sum)
        {
            is_stepped[extended] = true;
        }
    }
    widen(function, |extension| is_stepped[extension]);
}

/// Widens the parameters of the chosen extensions, and those that flow into them.
fn widen(function: &mut Function, is_chosen: impl Fn(Value) -> bool) {
    let is_narrow = |value| {
        matches!(function.op(value), Op::Parameter(block) if block != Function::ENTRY)
            && matches!(function.type_of(value), Type::I8 | Type::I16)
    };
    let instructions = function.blocks.values().flat_map(|block| &block.body);
    let mut pending = Vec::from_iter(instructions.filter_map(|&value| match function.op(value) {
        Op::Unary(op @ (SignExtend | ZeroExtend), narrow)
            if is_narrow(narrow) && is_chosen(value) =>
        {
            Some((narrow, op))
        }
        _ => None,
    }));
    if pending.is_empty() {
        return;
    }
    let cfg = Cfg::of(function);
    let mut widened = SecondaryMap::<Value, Option<(UnaryOp, Value)>>::new();
    while let Some((narrow, op)) = pending.pop() {
        let Op::Parameter(block) = function.op(narrow) else {
            continue;
        };
        let parameters = &function.blocks[block].parameters;
        let Some(index) = parameters
            .iter()
            .position(|&it| it == narrow)
            .filter(|_| block != Function::ENTRY)
        else {
            continue;
        };
        let wide = function.new_node(Op::Parameter(block), Type::I32, Position::default());
        function.blocks[block].parameters[index] = wide;
        function.blocks[block].body.insert(0, narrow);
        function.nodes[narrow].op = Op::Unary(Truncate, wide);
        widened[narrow] = Some((op, wide));
        for &edge in cfg.incoming(block) {
            let argument = function.edge(edge).arguments[index];
            let mut cursor = function.cursor(edge.from, function.blocks[edge.from].exit_position);
            let extended = extend(&mut cursor, op, argument);
            function.edge_mut(edge).arguments[index] = extended;
            pending.push((argument, op));
        }
    }
    for node in function.nodes.values_mut() {
        if let Op::Unary(op, narrow) = node.op
            && let Some((_, wide)) = widened[narrow].filter(|it| it.0 == op)
        {
            node.op = Op::Unary(if node.ty == Type::I16 { Truncate } else { op }, wide);
        }
    }
}

fn extend(cursor: &mut Cursor, op: UnaryOp, value: Value) -> Value {
    let ty = cursor.function.type_of(value);
    let kept = Range::full(ty).unary(op, ty, Type::I32);
    match cursor.function.op(value) {
        Op::Unary(Truncate, whole)
            if cursor.function.type_of(whole).bits() >= 32
                && kept.union(range(cursor.function, whole, DEEPEST)) == kept =>
        {
            cursor.unary(Truncate, Type::I32, whole)
        }
        _ => cursor.unary(op, Type::I32, value),
    }
}

/// What the instructions alone say of an integer.
fn range(function: &Function, value: Value, depth: u32) -> Range {
    let (ty, of) = (function.type_of(value), |operand| {
        range(function, operand, depth - 1)
    });
    match function.op(value) {
        Op::Int(number) => Range::new(number, number),
        Op::Unary(op, operand) if depth > 0 => of(operand).unary(op, function.type_of(operand), ty),
        Op::Binary(op, left, right) if depth > 0 => of(left).binary(op, ty, of(right)),
        Op::Select(_, then, otherwise) if depth > 0 => of(then).union(of(otherwise)),
        _ => Range::full(ty),
    }
}
