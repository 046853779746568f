//! Writes the test that decides, as the program runs, whether the vector loop may be used.

use super::plan::Plan;
use crate::BinaryOp::*;
use crate::Condition::*;
use crate::analysis::{CountedLoop, Iteration};
use crate::emit::{Cursor, Emit};
use crate::{Type, Value};

/// With steps of at most 2¹⁰, so few iterations cannot carry an index all the way round to a valid
/// one.
const MOST_ITERATIONS: i64 = 1 << 21;

/// The number of iterations that the vector loop may do, and whether it may run at all.
pub(super) fn write(
    cursor: &mut Cursor,
    counted: &CountedLoop,
    plan: &Plan,
    first: &mut Iteration,
) -> (Value, Value) {
    let (iterations, goes_on) = counted.iterations_left(cursor, first);
    let spare = cursor.binary_with(Add, iterations, -plan.stride());
    let most = if plan.checks.is_empty() {
        1 << 30
    } else {
        MOST_ITERATIONS
    };
    let mut conditions = vec![cursor.compare_with(UnsignedLess, spare, most)];
    for wraps in counted.may_wrap(cursor, first, iterations) {
        conditions.push(cursor.compare_with(Equal, wraps, 0));
    }
    for &(earlier, later) in &plan.hazards {
        let [earlier, later] = [earlier, later].map(|it| counted.evaluate(cursor, first, it));
        conditions.push(are_apart(cursor, plan, earlier, later));
    }
    for &(steady, stored) in &plan.overruns {
        let [steady, stored] = [steady, stored].map(|it| counted.evaluate(cursor, first, it));
        let width = plan.step.abs();
        let ahead = distance(cursor, plan, stored, steady);
        let bytes = cursor.binary_with(Multiply, iterations, width);
        let [ahead, bytes] = [ahead, bytes].map(|it| cursor.binary_with(Add, it, width - 1));
        conditions.push(cursor.compare(UnsignedLessOrEqual, bytes, ahead));
    }
    let mut last = counted.later_iteration(cursor, first, iterations);
    for &failed in &plan.checks {
        if counted.is_even_overflow(cursor.function, failed) {
            let may_fail = counted.may_overflow_later(cursor, first, iterations, failed);
            conditions.push(cursor.compare_with(Equal, may_fail, 0));
        }
        for iteration in [&mut *first, &mut last] {
            let failed = counted.evaluate(cursor, iteration, failed);
            conditions.push(cursor.compare_with(Equal, failed, 0));
        }
    }
    let both = |all, one| cursor.binary(And, all, one);
    (iterations, conditions.into_iter().fold(goes_on, both))
}

/// The later access must not be 1 to 15 bytes ahead of the earlier one.
fn are_apart(cursor: &mut Cursor, plan: &Plan, earlier: Value, later: Value) -> Value {
    let ahead = distance(cursor, plan, earlier, later);
    let gap = cursor.binary_with(Add, ahead, -1);
    let limit = cursor.int(Type::I64, 15);
    cursor.compare(UnsignedLessOrEqual, limit, gap)
}

/// How many bytes `to` is ahead of `from`, in the direction of the loop.
fn distance(cursor: &mut Cursor, plan: &Plan, from: Value, to: Value) -> Value {
    match plan.step > 0 {
        true => cursor.binary(Subtract, to, from),
        false => cursor.binary(Subtract, from, to),
    }
}
