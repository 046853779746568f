//! Loops whose greatest number of iterations is known when they start.

use rustc_hash::FxHashMap;

use super::{Cfg, EdgeId, Loop};
use crate::BinaryOp::*;
use crate::emit::{Cursor, Emit};
use crate::{Block, Condition, Exit, Function, Op, Type, UnaryOp, Value};

/// A larger step counts as [`Motion::Strided`].
const LARGEST_STEP: u64 = 1 << 10;

/// A rotated loop that goes round while a counter, moving by one, has not passed a bound.
pub(crate) struct CountedLoop {
    pub header: Block,
    pub entry: EdgeId,
    /// The one edge that goes round again.
    pub back: EdgeId,
    motions: FxHashMap<Value, Motion>,
    /// The value that is tested, its step, and the condition under which the loop goes on.
    tested: Value,
    step: i64,
    condition: Condition,
    bound: Value,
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
        let Op::Compare(condition, left, right) = function.op(test) else {
            return None;
        };
        let (condition, left, right) = match back.index {
            0 => (condition, left, right),
            _ => condition.negated(left, right)?,
        };
        let mut found = CountedLoop {
            header: the_loop.header,
            entry,
            back,
            motions: FxHashMap::default(),
            tested: left,
            step: 1,
            condition,
            bound: right,
        };
        found.find_motions(function, &the_loop.blocks);
        match (found.motion(left), found.motion(right)) {
            (Motion::Linear(1), Motion::Linear(0)) => {}
            (Motion::Linear(0), Motion::Linear(-1)) => {
                (found.tested, found.step, found.bound) = (right, -1, left)
            }
            _ => return None,
        }
        let is_ordering = !matches!(condition, Condition::Equal | Condition::NotEqual)
            && condition.overflowing().is_none();
        (is_ordering && function.type_of(left).is_integer() && !found.hides_index(function))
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
            if let Some((from, step)) = function.with_constant(Add, next)
                && from == parameter
                && step.unsigned_abs() <= LARGEST_STEP
            {
                self.motions.insert(parameter, Motion::Linear(step));
            }
        }
        for &value in blocks
            .iter()
            .flat_map(|&block| &function.blocks[block].body)
        {
            self.motions.insert(value, self.derive(function, value));
        }
    }

    fn derive(&self, function: &Function, value: Value) -> Motion {
        use Motion::*;
        let mut is_invariant = function.is_speculable(value);
        function.for_each_operand(value, |operand| is_invariant &= self.is_invariant(operand));
        match function.op(value) {
            _ if is_invariant => Linear(0),
            Op::Unary(UnaryOp::Index | UnaryOp::Shadow, operand) => self.motion(operand),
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
        let (counter, _) = function.split_addend(self.tested);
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
        for parameter in cursor.function.blocks[self.header].parameters.clone() {
            if let Motion::Linear(step) = self.motion(parameter) {
                let ty = cursor.function.type_of(parameter);
                let number = cursor.unary(UnaryOp::Truncate, ty, number);
                let distance = cursor.binary_with(Multiply, number, step);
                iteration.insert(parameter, cursor.binary(Add, first[&parameter], distance));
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
        self.includes_bound().then(|| {
            let bound = self.evaluate(cursor, iteration, self.bound);
            let (low, high) = self.ordered(cursor.binary_with(Add, bound, self.step), bound);
            cursor.compare(self.condition, low, high)
        })
    }

    /// How many iterations may follow `iteration`, as an `I64`, and whether any does: if not, the
    /// number means nothing. An endless loop goes on after them.
    pub fn iterations_left(
        &self,
        cursor: &mut Cursor,
        iteration: &mut Iteration,
    ) -> (Value, Value) {
        let [tested, bound] =
            [self.tested, self.bound].map(|it| self.evaluate(cursor, iteration, it));
        let (low, high) = self.ordered(tested, bound);
        let goes_on = cursor.compare(self.condition, low, high);
        let distance = cursor.binary(Subtract, high, low);
        let distance = cursor.unary(UnaryOp::ZeroExtend, Type::I64, distance);
        (
            cursor.binary_with(Add, distance, self.includes_bound().into()),
            goes_on,
        )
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
        let one = cursor.int(Type::I64, 1);
        let mut second = self.later_iteration(cursor, first, one);
        let [left, right] = [left, right].map(|operand| {
            let start = self.evaluate(cursor, first, operand);
            let step = match self.motion(operand) {
                Motion::Linear(step) => cursor.int(Type::I32, step),
                _ => {
                    let next = self.evaluate(cursor, &mut second, operand);
                    cursor.binary(Subtract, next, start)
                }
            };
            let [start, step] =
                [start, step].map(|it| cursor.unary(UnaryOp::SignExtend, Type::I64, it));
            let distance = cursor.binary(Multiply, count, step);
            cursor.binary(Add, start, distance)
        });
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
        let (low, high) = self.ordered(first.checked_add(addend)?, function.as_int(self.bound)?);
        let more = high
            .checked_sub(low)?
            .checked_add(self.includes_bound().into())?;
        more.max(0).checked_add(1)
    }

    fn ordered<T>(&self, tested: T, bound: T) -> (T, T) {
        if self.step > 0 {
            (tested, bound)
        } else {
            (bound, tested)
        }
    }
}

impl Motion {
    fn by(step: Option<i64>) -> Motion {
        let small = step.filter(|step| step.unsigned_abs() <= LARGEST_STEP);
        small.map_or(Motion::Strided, Motion::Linear)
    }
}
