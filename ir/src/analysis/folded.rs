//! Foresees how much of a function goes away when some of its arguments are constants.

use cranelift_entity::SecondaryMap;

use super::{Cfg, EdgeId, Range};
use crate::passes::simplify::constants;
use crate::{Exit, Function, Op, Value};

type Known = SecondaryMap<Value, Option<i64>>;

/// How many instructions with a cost become constants or cannot be reached.
pub(crate) fn folded_size(
    function: &Function,
    arguments: impl Iterator<Item = Option<i64>>,
) -> usize {
    let cfg = Cfg::of(function);
    let mut known = Known::new();
    let parameters = &function.blocks[Function::ENTRY].parameters;
    (parameters.iter().zip(arguments)).for_each(|(&parameter, number)| known[parameter] = number);
    let (mut is_reached, mut size) = (SecondaryMap::new(), 0);
    for &block in &cfg.order {
        let is_taken = |edge: &EdgeId| {
            let only = only_edge(&function.blocks[edge.from].exit, |it| {
                number(function, &known, it)
            });
            is_reached[edge.from] && only.is_none_or(|index| index == edge.index as usize)
        };
        is_reached[block] = block == Function::ENTRY || cfg.incoming(block).iter().any(is_taken);
        let data = &function.blocks[block];
        for &value in &data.body {
            known[value] = evaluate(function, value, |it| number(function, &known, it));
            let passes =
                matches!(function.op(value), Op::Check { failed, .. } if known[failed] == Some(0));
            let is_gone = !is_reached[block] || known[value].is_some() || passes;
            size += usize::from(is_gone && function.has_cost(value));
        }
        if !is_reached[block] || only_edge(&data.exit, |it| number(function, &known, it)).is_some()
        {
            size += data.edges.len() / 2;
        }
    }
    size
}

fn number(function: &Function, known: &Known, value: Value) -> Option<i64> {
    function.as_int(value).or(known[value])
}

/// The edge that `exit` takes, if `of` knows the number that decides it.
pub(crate) fn only_edge(exit: &Exit, of: impl Fn(Value) -> Option<i64>) -> Option<usize> {
    let number = of(exit.operand()?)?;
    Some(match exit {
        Exit::Switch(_, cases) => cases
            .iter()
            .position(|&it| it == number)
            .map_or(0, |it| it + 1),
        _ => usize::from(number == 0),
    })
}

/// The result of an instruction, if `of` knows its operands.
pub(crate) fn evaluate(
    function: &Function,
    value: Value,
    of: impl Fn(Value) -> Option<i64>,
) -> Option<i64> {
    let ty = function.type_of(value);
    match function.op(value) {
        Op::Unary(op, operand) => {
            let range =
                Range::new(of(operand)?, of(operand)?).unary(op, function.type_of(operand), ty);
            (range.low == range.high).then_some(range.low)
        }
        Op::Binary(op, left, right) => constants::binary_int(op, ty, of(left)?, of(right)?),
        Op::Compare(condition, left, right) => {
            constants::compare(condition, Op::Int(of(left)?), Op::Int(of(right)?)).map(i64::from)
        }
        _ => None,
    }
}
