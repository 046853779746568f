//! Loops whose greatest number of iterations is known when they start.

use rustc_hash::FxHashMap;

use super::{Cfg, EdgeId, Loop};
use crate::BinaryOp::*;
use crate::emit::{Cursor, Emit};
use crate::{BinaryOp, Block, Condition, Exit, Function, Op, Type, UnaryOp, Value};

/// A larger step counts as [`Motion::Strided`].
const LARGEST_STEP: u64 = 1 << 10;

/// A rotated loop that goes round while a counter, moving by a constant, has not passed a bound.
pub(crate) struct CountedLoop {
    pub header: Block,
    pub entry: EdgeId,
    /// The one edge that goes round again.
    pub back: EdgeId,
    motions: FxHashMap<Value, Motion>,
    /// The extensions that count as moving evenly, which they do unless their operand wraps.
    extensions: Vec<(UnaryOp, Value)>,
    /// The value that is tested, its step, and the condition under which the loop goes on.
    tested: Value,
    step: i64,
    condition: Condition,
    /// `None` for 0.
    bound: Option<Value>,
}

/// How a value changes from one iteration to the next. All but the last depend on no memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Motion {
    /// By this much, which may be 0.
    Linear(i64),
    /// By the same amount each time, which only the running program knows.
    Strided,
    Irregular,
}

/// Some values of a loop, as they are on one iteration.
pub(crate) type Iteration = FxHashMap<Value, Value>;

impl CountedLoop {
    pub fn of(function: &Function, cfg: &Cfg, the_loop: &Loop) -> Option<CountedLoop> {
        let &[entry, back] = cfg.incoming(the_loop.header) else {
            return None;
        };
        let latch = &function.blocks[back.from];
        let Exit::Branch(test) = latch.exit else {
            return None;
        };
        let (condition, left, right) = match (function.op(test), back.index) {
            (Op::Compare(condition, left, right), 0) => (condition, left, Some(right)),
            (Op::Compare(condition, left, right), _) => {
                let (condition, left, right) = condition.negated(left, right)?;
                (condition, left, Some(right))
            }
            (_, 0) => (Condition::NotEqual, test, None),
            _ => return None,
        };
        let mut found = CountedLoop {
            header: the_loop.header,
            entry,
            back,
            motions: FxHashMap::default(),
            extensions: Vec::new(),
            tested: left,
            step: 0,
            condition,
            bound: right,
        };
        found.find_motions(function, &the_loop.blocks);
        let is_ordering = condition != Condition::NotEqual;
        match (
            found.motion(left),
            right.map_or(Motion::Linear(0), |it| found.motion(it)),
        ) {
            (Motion::Linear(step), Motion::Linear(0)) if step > 0 || !is_ordering => {
                found.step = step
            }
            (Motion::Linear(0), Motion::Linear(step)) if step < 0 || !is_ordering => {
                (found.tested, found.step, found.bound) = (right?, step, Some(left))
            }
            _ => return None,
        }
        let is_test = condition != Condition::Equal && condition.overflowing().is_none();
        (is_test
            && found.step != 0
            && function.type_of(left).is_integer()
            && !found.hides_index(function))
        .then_some(found)
    }

    fn find_motions(&mut self, function: &Function, blocks: &[Block]) {
        for data in blocks.iter().map(|&block| &function.blocks[block]) {
            let values = data.parameters.iter().chain(&data.body);
            self.motions
                .extend(values.map(|&value| (value, Motion::Irregular)));
        }
        let parameters = &function.blocks[self.header].parameters;
        for (&parameter, &next) in parameters.iter().zip(&function.edge(self.back).arguments) {
            if let Some((_, step)) =
                step_of(function, parameter, next).filter(|it| !self.defines(it.1))
            {
                self.motions
                    .insert(parameter, Motion::by(function.as_int(step)));
            }
        }
        for &value in blocks
            .iter()
            .flat_map(|&block| &function.blocks[block].body)
        {
            let motion = self.derive(function, value);
            self.motions.insert(value, motion);
            if let Op::Unary(op @ (UnaryOp::SignExtend | UnaryOp::ZeroExtend), operand) =
                function.op(value)
                && !matches!(motion, Motion::Irregular | Motion::Linear(0))
            {
                self.extensions.push((op, operand));
            }
        }
    }

    fn derive(&self, function: &Function, value: Value) -> Motion {
        use Motion::*;
        let mut is_invariant = function.is_speculable(value);
        function.for_each_operand(value, |operand| is_invariant &= self.is_invariant(operand));
        match function.op(value) {
            _ if is_invariant => Linear(0),
            Op::Unary(UnaryOp::Index | UnaryOp::Shadow, operand) => self.motion(operand),
            Op::Unary(UnaryOp::SignExtend | UnaryOp::ZeroExtend, operand)
                if (function.type_of(operand), function.type_of(value))
                    == (Type::I32, Type::I64) =>
            {
                self.motion(operand)
            }
            Op::Binary(op, left, right) => match (op, self.motion(left), self.motion(right)) {
                (_, Irregular, _) | (_, _, Irregular) => Irregular,
                (Add | PointerAdd, Linear(a), Linear(b)) => Motion::by(Some(a + b)),
                (Subtract, Linear(a), Linear(b)) => Motion::by(Some(a - b)),
                (Multiply, Linear(a), Linear(0)) => {
                    Motion::by(function.as_int(right).and_then(|b| a.checked_mul(b)))
                }
                (Add | PointerAdd | Subtract, ..) => Strided,
                (Multiply, Linear(0), _) | (Multiply, _, Linear(0)) => Strided,
                _ => Irregular,
            },
            _ => Irregular,
        }
    }

    pub fn motion(&self, value: Value) -> Motion {
        self.motions
            .get(&value)
            .copied()
            .unwrap_or(Motion::Linear(0))
    }

    pub fn is_invariant(&self, value: Value) -> bool {
        self.motion(value) == Motion::Linear(0)
    }

    pub fn defines(&self, value: Value) -> bool {
        self.motions.contains_key(&value)
    }

    /// An `Index` counts as linear on its promise alone, which says nothing of a test.
    fn hides_index(&self, function: &Function) -> bool {
        let (counter, _) = function.split_addend(function.split_offset(self.tested).0);
        !matches!(function.op(counter), Op::Parameter(_))
    }

    /// The header's parameters as they are on the first iteration.
    pub fn first_iteration(&self, function: &Function) -> Iteration {
        let parameters = function.blocks[self.header].parameters.iter().copied();
        (parameters.zip(function.edge(self.entry).arguments.iter().copied())).collect()
    }

    /// The counters as they are `number` iterations after `first`.
    pub fn later_iteration(
        &self,
        cursor: &mut Cursor,
        first: &Iteration,
        number: Value,
    ) -> Iteration {
        let mut iteration = Iteration::default();
        let parameters = cursor.function.blocks[self.header].parameters.clone();
        for (parameter, next) in parameters
            .into_iter()
            .zip(cursor.function.edge(self.back).arguments.clone())
        {
            if self.motion(parameter) != Motion::Irregular {
                let (op, step) = step_of(cursor.function, parameter, next).expect("a counter");
                let number = cursor.unary(
                    UnaryOp::Truncate,
                    cursor.function.type_of(parameter),
                    number,
                );
                let distance = cursor.binary(Multiply, number, step);
                iteration.insert(parameter, cursor.binary(op, first[&parameter], distance));
            }
        }
        iteration
    }

    /// Writes a value that is not irregular as it is on one iteration.
    pub fn evaluate(&self, cursor: &mut Cursor, iteration: &mut Iteration, value: Value) -> Value {
        let mut pending = vec![value];
        while let Some(&next) = pending.last() {
            let is_known = |value: Value| !self.defines(value) || iteration.contains_key(&value);
            let waiting = pending.len();
            if is_known(next) {
                pending.pop();
                continue;
            }
            cursor.function.for_each_operand(next, |operand| {
                pending.extend((!is_known(operand)).then_some(operand))
            });
            if pending.len() == waiting {
                let known = |operand| *iteration.get(&operand).unwrap_or(&operand);
                let copy = cursor.function.copy_instruction(next, cursor.block, known);
                iteration.insert(next, copy);
            }
        }
        *iteration.get(&value).unwrap_or(&value)
    }

    /// Whether the counter wraps round instead of passing the bound, as in `i >= low` when
    /// both are unsigned and `low` is 0. `None` if no bound can make it so.
    pub fn is_endless(&self, cursor: &mut Cursor, iteration: &mut Iteration) -> Option<Value> {
        let bound = self.bound(cursor, iteration);
        if self.condition == Condition::NotEqual {
            let tested = self.evaluate(cursor, iteration, self.tested);
            let (low, high) = self.ordered(tested, bound);
            let distance = cursor.binary(Subtract, high, low);
            let distance = cursor.unary(UnaryOp::ZeroExtend, Type::I64, distance);
            let rest = cursor.binary_with(UnsignedRemainder, distance, self.step.abs());
            return Some(cursor.compare_with(Condition::NotEqual, rest, 0));
        }
        let beyond = self.step
            - if self.includes_bound() {
                0
            } else {
                self.step.signum()
            };
        (beyond != 0).then(|| {
            let (low, high) = self.ordered(cursor.binary_with(Add, bound, beyond), bound);
            cursor.compare(self.condition, low, high)
        })
    }

    fn bound(&self, cursor: &mut Cursor, iteration: &mut Iteration) -> Value {
        match self.bound {
            Some(bound) => self.evaluate(cursor, iteration, bound),
            None => cursor.zero_like(self.tested),
        }
    }

    /// For each extension, whether it stops moving evenly within `count` iterations after `first`.
    /// The count must be below 2³¹.
    pub fn may_wrap(&self, cursor: &mut Cursor, first: &mut Iteration, count: Value) -> Vec<Value> {
        let wraps = self.extensions.iter().map(|&(op, operand)| {
            let last = self.extrapolate(cursor, first, count, op, operand);
            let narrow = cursor.unary(UnaryOp::Truncate, Type::I32, last);
            let back = cursor.unary(op, Type::I64, narrow);
            cursor.compare(Condition::NotEqual, back, last)
        });
        wraps.collect()
    }

    /// The `extension` of an `I32` as it would be `count` iterations after `first`, if it never wrapped.
    fn extrapolate(
        &self,
        cursor: &mut Cursor,
        first: &mut Iteration,
        count: Value,
        extension: UnaryOp,
        value: Value,
    ) -> Value {
        let start = self.evaluate(cursor, first, value);
        let step = match self.motion(value) {
            Motion::Linear(step) => cursor.int(Type::I32, step),
            _ => {
                let one = cursor.int(Type::I64, 1);
                let mut second = self.later_iteration(cursor, first, one);
                let next = self.evaluate(cursor, &mut second, value);
                cursor.binary(Subtract, next, start)
            }
        };
        let step = cursor.unary(UnaryOp::SignExtend, Type::I64, step);
        let distance = cursor.binary(Multiply, count, step);
        let start = cursor.unary(extension, Type::I64, start);
        cursor.binary(Add, start, distance)
    }

    /// How many iterations may follow `iteration`, as an `I64`, and whether any does: if not, the
    /// number means nothing. An endless loop goes on after them.
    pub fn iterations_left(
        &self,
        cursor: &mut Cursor,
        iteration: &mut Iteration,
    ) -> (Value, Value) {
        let tested = self.evaluate(cursor, iteration, self.tested);
        let bound = self.bound(cursor, iteration);
        let (low, high) = self.ordered(tested, bound);
        let goes_on = cursor.compare(self.condition, low, high);
        let distance = cursor.binary(Subtract, high, low);
        let distance = cursor.unary(UnaryOp::ZeroExtend, Type::I64, distance);
        let inside = cursor.binary_with(Add, distance, i64::from(self.includes_bound()) - 1);
        let steps = cursor.binary_with(UnsignedDivide, inside, self.step.abs());
        (cursor.binary_with(Add, steps, 1), goes_on)
    }

    /// Whether `failed` tests the overflow of an `I32` that moves evenly, as in `i * n + j`.
    pub fn is_even_overflow(&self, function: &Function, failed: Value) -> bool {
        function
            .overflow_test(failed)
            .is_some_and(|(op, left, right)| {
                function.type_of(left) == Type::I32
                    && [left, right]
                        .iter()
                        .all(|&it| self.motion(it) != Motion::Irregular)
                    && (op != Multiply || self.is_invariant(left) || self.is_invariant(right))
            })
    }

    /// For such a test, which passes on `first`: whether it may fail on one of the `count`
    /// iterations after that. The count must be below 2³⁰.
    pub fn may_overflow_later(
        &self,
        cursor: &mut Cursor,
        first: &mut Iteration,
        count: Value,
        failed: Value,
    ) -> Value {
        let (op, left, right) = cursor.function.overflow_test(failed).expect("a test");
        let [left, right] =
            [left, right].map(|it| self.extrapolate(cursor, first, count, UnaryOp::SignExtend, it));
        // If the last operands and their result fit, nothing has wrapped on the way there.
        let result = cursor.binary(op, left, right);
        let [left, right, result] = [left, right, result].map(|wide| {
            let narrow = cursor.unary(UnaryOp::Truncate, Type::I32, wide);
            let back = cursor.unary(UnaryOp::SignExtend, Type::I64, narrow);
            cursor.binary(Xor, back, wide)
        });
        let operands = cursor.binary(Or, left, right);
        let any = cursor.binary(Or, operands, result);
        cursor.compare_with(Condition::NotEqual, any, 0)
    }

    fn includes_bound(&self) -> bool {
        use Condition::*;
        matches!(self.condition, SignedLessOrEqual | UnsignedLessOrEqual)
    }

    /// The number of iterations, if the first value and the bound are constants.
    pub fn constant_iterations(&self, function: &Function) -> Option<i64> {
        let (counter, addend) = function.split_addend(self.tested);
        let first = function.as_int(*self.first_iteration(function).get(&counter)?)?;
        let bound = self.bound.map_or(Some(0), |it| function.as_int(it))?;
        let (low, high) = self.ordered(first.checked_add(addend)?, bound);
        let more = high
            .checked_sub(low)?
            .checked_add(self.includes_bound().into())?;
        let more = more
            .max(0)
            .unsigned_abs()
            .div_ceil(self.step.unsigned_abs());
        i64::try_from(more + 1).ok()
    }

    fn ordered<T>(&self, tested: T, bound: T) -> (T, T) {
        if self.step > 0 {
            (tested, bound)
        } else {
            (bound, tested)
        }
    }
}

/// How a loop makes `next` from `parameter`, if it adds something to it.
fn step_of(function: &Function, parameter: Value, next: Value) -> Option<(BinaryOp, Value)> {
    match function.op(next) {
        Op::Binary(op @ (Add | PointerAdd), from, step) if from == parameter => Some((op, step)),
        Op::Binary(Add, step, from) if from == parameter => Some((Add, step)),
        _ => None,
    }
}

impl Motion {
    fn by(step: Option<i64>) -> Motion {
        let small = step.filter(|step| step.unsigned_abs() <= LARGEST_STEP);
        small.map_or(Motion::Strided, Motion::Linear)
    }
}
