//! Makes a loop's checks before it starts.
//!
//! An index that moves by a fixed step is in bounds throughout if it is on the first iteration and
//! on the last. A guard tests that, and leads to the loop without those checks. If the guard fails,
//! an untouched copy runs, so a fault still comes at the same iteration, after the same output.

use crate::BinaryOp::*;
use crate::Condition::*;
use crate::analysis::{CountedLoop, Iteration, Loop, Motion};
use crate::duplicate::Duplicator;
use crate::emit::{Cursor, Emit};
use crate::preheaders::loops_with_preheaders;
use crate::{Context, Edge, Exit, Function, Op, Type, Value};

const LONGEST_LOOP: usize = 150;
/// The copy must be repaid: at least one instruction in this many must be a check that goes.
const INSTRUCTIONS_PER_CHECK: usize = 25;
/// Below this, neither a step nor a number of iterations can make their product overflow.
const MODEST: i64 = 1 << 30;

pub(crate) fn run(function: &mut Function, context: Context) {
    let Some((cfg, _, loops)) = loops_with_preheaders(function) else {
        return;
    };
    let planned: Vec<_> = (loops.all.values())
        .filter(|it| it.is_innermost() && context.repeats(it))
        .filter(|it| !function.blocks[it.header].leftover && !it.has_call(function))
        .filter_map(|it| {
            let counted = CountedLoop::of(function, &cfg, it)?;
            let checks = foreseeable_checks(function, it, &counted)?;
            Some((it, counted, checks))
        })
        .collect();
    let mut duplicator = Duplicator::default();
    for (the_loop, counted, checks) in planned {
        let careful = duplicator.copy_all(function, &the_loop.blocks)[&counted.header];
        function.blocks[careful].leftover = true;
        let preheader = counted.entry.from;
        let position = function.blocks[counted.header].exit_position;
        let may_fail = guard(&mut function.cursor(preheader, position), &counted, &checks);
        let quick = function.edge(counted.entry).clone();
        let careful = Edge::with(careful, quick.arguments.clone());
        function.blocks[preheader].set_exit(Exit::Branch(may_fail), [careful, quick]);
        for &block in &the_loop.blocks {
            function.blocks[block]
                .body
                .retain(|value| !checks.contains(value));
        }
    }
    duplicator.finish(function);
}

/// `None` if too few checks would go.
fn foreseeable_checks(
    function: &Function,
    the_loop: &Loop,
    counted: &CountedLoop,
) -> Option<Vec<Value>> {
    let size = the_loop.instructions(function).count();
    (size <= LONGEST_LOOP).then_some(())?;
    let is_foreseeable = |&value: &Value| match function.op(value) {
        Op::Check { failed, .. } => {
            counted.is_invariant(failed)
                || counted.is_even_overflow(function, failed)
                || moving_index(function, counted, failed).is_some()
        }
        _ => false,
    };
    let checks: Vec<Value> = the_loop
        .instructions(function)
        .filter(is_foreseeable)
        .collect();
    (checks.len() >= 2 && checks.len() * INSTRUCTIONS_PER_CHECK >= size).then_some(checks)
}

/// The limit and the index of a check on bounds. Such a limit is never above 2³².
fn moving_index(
    function: &Function,
    counted: &CountedLoop,
    failed: Value,
) -> Option<(Value, Value)> {
    let Op::Compare(UnsignedLessOrEqual, limit, index) = function.op(failed) else {
        return None;
    };
    let moves_evenly = counted.motion(index) != Motion::Irregular;
    (function.type_of(index) == Type::I64 && counted.is_invariant(limit) && moves_evenly)
        .then_some((limit, index))
}

/// The conditions of the checks, without those of an index that lies between two others.
fn outermost(function: &Function, counted: &CountedLoop, checks: &[Value]) -> Vec<Value> {
    let conditions = checks.iter().filter_map(|&check| match function.op(check) {
        Op::Check { failed, .. } => Some(failed),
        _ => None,
    });
    let place = |failed| {
        let (limit, index) = moving_index(function, counted, failed)?;
        let (base, addend) = function.split_addend(index);
        (-MODEST..MODEST)
            .contains(&addend)
            .then_some(((limit, base), addend))
    };
    let places = Vec::from_iter(conditions.clone().filter_map(place));
    let is_between = |(array, addend): (_, i64)| {
        let others = places.iter().filter(|it| it.0 == array);
        others.clone().any(|it| it.1 < addend) && others.clone().any(|it| it.1 > addend)
    };
    Vec::from_iter(conditions.filter(|&it| !place(it).is_some_and(is_between)))
}

/// Writes a value that is 0 only if none of the checks can fail.
fn guard(cursor: &mut Cursor, counted: &CountedLoop, checks: &[Value]) -> Value {
    let mut first = counted.first_iteration(cursor.function);
    let (iterations, goes_on) = counted.iterations_left(cursor, &mut first);
    let [zero, one, modest] = [0, 1, MODEST].map(|number| cursor.int(Type::I64, number));
    let iterations = cursor.emit(Op::Select(goes_on, iterations, zero), Type::I64);
    let mut second = counted.later_iteration(cursor, &first, one);
    let mut risks = vec![cursor.compare(UnsignedLessOrEqual, modest, iterations)];
    risks.extend(counted.is_endless(cursor, &mut first));
    risks.extend(counted.may_wrap(cursor, &mut first, iterations));
    for failed in outermost(cursor.function, counted, checks) {
        let fails_first = counted.evaluate(cursor, &mut first, failed);
        risks.push(cursor.compare_with(NotEqual, fails_first, 0));
        if counted.is_even_overflow(cursor.function, failed) {
            risks.push(counted.may_overflow_later(cursor, &mut first, iterations, failed));
        } else if let Some((limit, index)) = moving_index(cursor.function, counted, failed) {
            let step = step(
                cursor,
                counted,
                [&mut first, &mut second],
                index,
                &mut risks,
            );
            let [limit, index] = [limit, index].map(|it| counted.evaluate(cursor, &mut first, it));
            let distance = cursor.binary(Multiply, iterations, step);
            let last = cursor.binary(Add, index, distance);
            risks.push(cursor.compare(UnsignedLessOrEqual, limit, last));
        }
    }
    (risks.into_iter().reduce(|a, b| cursor.binary(Or, a, b))).expect("there is a risk")
}

fn step(
    cursor: &mut Cursor,
    counted: &CountedLoop,
    iterations: [&mut Iteration; 2],
    index: Value,
    risks: &mut Vec<Value>,
) -> Value {
    if let Motion::Linear(step) = counted.motion(index) {
        return cursor.int(Type::I64, step);
    }
    let [first, second] = iterations.map(|iteration| counted.evaluate(cursor, iteration, index));
    let step = cursor.binary(Subtract, second, first);
    let (raised, most) = (
        cursor.binary_with(Add, step, MODEST / 2),
        cursor.int(Type::I64, MODEST),
    );
    risks.push(cursor.compare(UnsignedLessOrEqual, most, raised));
    step
}
