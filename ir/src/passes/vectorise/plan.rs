//! Decides whether a loop can be vectorised, and what its guard must test.

use rustc_hash::FxHashSet;

use crate::BinaryOp::*;
use crate::analysis::{Aliases, CountedLoop, Motion};
use crate::{BinaryOp, Condition, Function, Op, Type, UnaryOp, Value};

const LONGEST_BODY: usize = 80;
const MOST_HAZARDS: usize = 8;
/// A body of at most this many instructions is written twice in the vector loop.
const SHORT_BODY: usize = 6;

#[derive(Default)]
pub(super) struct Plan {
    /// How many bytes every address moves in an iteration: the width of a lane, or minus that.
    pub step: i64,
    pub copies: i64,
    /// The instructions that become vector instructions, in order. A test for overflow among them
    /// hands over to the original loop.
    pub work: Vec<Value>,
    /// The loads that give the same on every iteration.
    pub steady_loads: Vec<Value>,
    /// The parameters that accumulate, and how.
    pub reductions: Vec<(Value, BinaryOp)>,
    /// The conditions of checks. If one holds on neither the first nor the last iteration, it never
    /// does.
    pub checks: Vec<Value>,
    /// The moving addresses of the shadows that checks test, which must hold 0.
    pub shadows: Vec<Value>,
    /// Pairs of addresses, in the order of their accesses, that might overlap.
    pub hazards: Vec<(Value, Value)>,
    /// The address of a steady load, and that of a store which might run over it.
    pub overruns: Vec<(Value, Value)>,
}

impl Plan {
    pub fn of(function: &Function, aliases: &Aliases, counted: &CountedLoop) -> Option<Plan> {
        let body = &function.blocks[counted.header].body;
        if body.len() > LONGEST_BODY {
            return None;
        }
        let mut plan = Plan::default();
        let mut needed = plan.find_reductions(function, counted)?;
        // Backwards, so that each instruction knows whether a store or a reduction needs it.
        for &value in body.iter().rev() {
            plan.consider(function, counted, value, &mut needed)?;
        }
        plan.work.reverse();
        let last_test = plan
            .work
            .iter()
            .rposition(|&it| function.overflow_test(it).is_some());
        plan.copies = if plan.work.len() <= SHORT_BODY && last_test.is_none() {
            2
        } else {
            1
        };
        // The original loop does these iterations again, so they must have stored nothing yet.
        let is_store = |&value: &Value| matches!(function.op(value), Op::Store { .. });
        if plan.work[..last_test.unwrap_or(0)].iter().any(is_store) {
            return None;
        }
        plan.may_test_early(function, aliases).then_some(())?;
        plan.find_hazards(function, aliases)?;
        let fits = |&value: &Value| match function.op(value) {
            Op::Compare(..) => !needed.contains(&value),
            _ => i64::from(function.type_of(value).bytes()) == plan.step.abs(),
        };
        let is_still =
            |&value: &Value| matches!(counted.motion(value), Motion::Irregular | Motion::Linear(0));
        (plan.step != 0 && needed.iter().all(|value| fits(value) && is_still(value)))
            .then_some(plan)
    }

    pub fn lanes(&self) -> i64 {
        16 / self.step.abs()
    }

    /// How many iterations of the original make one of the vector loop.
    pub fn stride(&self) -> i64 {
        self.copies * self.lanes()
    }

    pub fn vector_type(&self, lane: Type) -> Type {
        match lane {
            Type::F32 => Type::F32x4,
            Type::F64 => Type::F64x2,
            _ => self.mask_type(),
        }
    }

    pub fn mask_type(&self) -> Type {
        match self.step.abs() {
            1 => Type::I8x16,
            2 => Type::I16x8,
            4 => Type::I32x4,
            _ => Type::I64x2,
        }
    }

    /// Every parameter must be a counter, or an accumulator that nothing else in the loop reads.
    fn find_reductions(
        &mut self,
        function: &Function,
        counted: &CountedLoop,
    ) -> Option<FxHashSet<Value>> {
        let data = &function.blocks[counted.header];
        let arguments = &function.edge(counted.back).arguments;
        let uses = |value: Value| {
            let mut count = arguments
                .iter()
                .filter(|&&argument| argument == value)
                .count();
            let instructions = data
                .body
                .iter()
                .filter(|&&user| !matches!(function.op(user), Op::Check { .. } | Op::Note { .. }));
            instructions.for_each(|&user| {
                function.for_each_operand(user, |operand| count += usize::from(operand == value))
            });
            count
        };
        let mut needed = FxHashSet::default();
        for (&parameter, &next) in data.parameters.iter().zip(arguments) {
            match function.op(next) {
                _ if counted.motion(parameter) != Motion::Irregular => continue,
                Op::Binary(op @ (Add | Xor | Or | And | SignedMinimum | SignedMaximum), a, b)
                    if [a, b].contains(&parameter) && uses(parameter) == 1 && uses(next) == 1 =>
                {
                    self.reductions.push((parameter, op))
                }
                _ => return None,
            }
            needed.insert(next);
        }
        Some(needed)
    }

    fn consider(
        &mut self,
        function: &Function,
        counted: &CountedLoop,
        value: Value,
        needed: &mut FxHashSet<Value>,
    ) -> Option<()> {
        let op = function.op(value);
        match op {
            Op::Check { failed, .. }
                if let Some((test, operands)) = sum_of_data(function, counted, failed) =>
            {
                needed.extend(operands);
                self.work.push(test);
                return Some(());
            }
            Op::Check { failed, .. } | Op::Note { mask: failed, .. } => {
                return self.check(function, counted, failed);
            }
            Op::Store {
                address,
                value,
                volatile: false,
            } => {
                self.access(counted, address, function.type_of(value))?;
                needed.insert(value);
            }
            _ if op.has_effect() => return None,
            _ if !needed.contains(&value) || counted.motion(value) != Motion::Irregular => {
                return Some(());
            }
            Op::Load { address, .. } if counted.motion(address) == Motion::Linear(0) => {
                self.steady_loads.push(value);
                return Some(());
            }
            Op::Load { address, .. } => self.access(counted, address, function.type_of(value))?,
            Op::Binary(SignedShiftRight | UnsignedShiftRight, left, count)
                if !counted.defines(count) =>
            {
                needed.insert(left);
            }
            Op::Select(condition, then, otherwise) => {
                let Op::Compare(_, left, right) = function.op(condition) else {
                    return None;
                };
                (counted.motion(condition) == Motion::Irregular
                    && function.overflow_test(condition).is_none())
                .then_some(())?;
                needed.extend([left, right, then, otherwise]);
                // The mask is made just before each use.
                self.work.extend([value, condition]);
                return Some(());
            }
            _ if has_vector_form(op, function.type_of(value)) => {
                function.for_each_operand(value, |operand| _ = needed.insert(operand))
            }
            _ => return None,
        }
        self.work.push(value);
        Some(())
    }

    fn check(&mut self, function: &Function, counted: &CountedLoop, failed: Value) -> Option<()> {
        match function.op(failed) {
            _ if is_monotonic(function, counted, failed)
                || counted.is_even_overflow(function, failed) =>
            {
                self.checks.push(failed)
            }
            Op::Load {
                address,
                volatile: false,
            } => {
                self.access(counted, address, function.type_of(failed))?;
                self.shadows.push(address);
            }
            _ => return None,
        }
        Some(())
    }

    /// Shadows are tested before the iterations that read them, so those must make nothing unset.
    fn may_test_early(&self, function: &Function, aliases: &Aliases) -> bool {
        let is_tested = |mask| matches!(function.op(mask), Op::Load { address, .. } if self.shadows.contains(&address));
        let may_unset = |&value: &Value| {
            matches!(function.op(value), Op::Store { address, value, .. }
                if aliases.is_shadow(address) && function.as_int(value) != Some(0) && !is_tested(value))
        };
        self.shadows.is_empty()
            || (self
                .shadows
                .iter()
                .all(|&address| aliases.is_shadow(address))
                && !self.work.iter().any(may_unset))
    }

    /// All arrays must be walked element by element, in one direction, with elements of one size.
    fn access(&mut self, counted: &CountedLoop, address: Value, ty: Type) -> Option<()> {
        let Motion::Linear(step) = counted.motion(address) else {
            return None;
        };
        let is_alike = self.step == 0 || self.step == step;
        self.step = step;
        (is_alike && !ty.is_vector() && step.abs() == i64::from(ty.bytes())).then_some(())
    }

    fn find_hazards(&mut self, function: &Function, aliases: &Aliases) -> Option<()> {
        let access = |&value: &Value| match function.op(value) {
            Op::Load { address, .. } => Some((address, false)),
            Op::Store { address, .. } => Some((address, true)),
            _ => None,
        };
        let may_meet = |a, b| {
            aliases
                .location(function, a, None)
                .may_overlap(&aliases.location(function, b, None))
        };
        let accesses: Vec<(Value, bool)> = self.work.iter().filter_map(access).collect();
        for (index, &(later, stores)) in accesses.iter().enumerate() {
            let steady = self
                .steady_loads
                .iter()
                .filter_map(access)
                .map(|(steady, _)| (steady, later));
            self.overruns
                .extend(steady.filter(|&(steady, _)| stores && may_meet(steady, later)));
            let rivals = accesses[..index].iter().filter(|&&(earlier, stored)| {
                (stores || stored) && earlier != later && may_meet(earlier, later)
            });
            self.hazards
                .extend(rivals.map(|&(earlier, _)| (earlier, later)));
        }
        let is_doomed = |&pair: &(Value, Value)| self.always_collide(function, pair);
        (self.hazards.len() + self.overruns.len() <= MOST_HAZARDS
            && !self.hazards.iter().any(is_doomed))
        .then_some(())
    }

    /// As in `d[j] = d[j - 1] + 1`, where the guard would never let the vector loop run.
    fn always_collide(&self, function: &Function, (earlier, later): (Value, Value)) -> bool {
        let (base, earlier) = function.split_offset(earlier);
        let (other_base, later) = function.split_offset(later);
        let ahead = later.wrapping_sub(earlier).wrapping_mul(self.step.signum());
        base == other_base && (1..16).contains(&ahead)
    }
}

/// The test and its operands, if a check is for the overflow of a sum that depends on memory.
fn sum_of_data(
    function: &Function,
    counted: &CountedLoop,
    failed: Value,
) -> Option<(Value, [Value; 2])> {
    // The check of an arm that has become a choice. Testing it on every iteration errs safely.
    let test = match function.op(failed) {
        Op::Select(test, _, no) if function.as_int(no) == Some(0) => test,
        _ => failed,
    };
    let (op, left, right) = function.overflow_test(test)?;
    (op != Multiply
        && counted.motion(test) == Motion::Irregular
        && !counted.is_even_overflow(function, test))
    .then_some((test, [left, right]))
}

/// Whether the check is the same on every iteration, or fails when a linear index reaches a limit.
fn is_monotonic(function: &Function, counted: &CountedLoop, failed: Value) -> bool {
    match function.op(failed) {
        _ if counted.motion(failed) == Motion::Linear(0) => true,
        Op::Compare(Condition::UnsignedLess | Condition::UnsignedLessOrEqual, limit, index) => {
            // A limit in a check of any other width could be so high that an index passes it by.
            let is_modest = function.type_of(limit) == Type::I64
                || function.as_int(limit).is_some_and(|limit| limit >= 0);
            is_modest
                && function.type_of(limit).bits() >= 32
                && counted.motion(limit) == Motion::Linear(0)
                && matches!(counted.motion(index), Motion::Linear(_))
        }
        _ => false,
    }
}

fn has_vector_form(op: Op, ty: Type) -> bool {
    match op {
        Op::Unary(op, _) => matches!(
            op,
            UnaryOp::Negate | UnaryOp::Not | UnaryOp::FloatNegate | UnaryOp::FloatAbsolute
        ),
        Op::Binary(Multiply | SignedMinimum | SignedMaximum, ..) => {
            matches!(ty, Type::I16 | Type::I32)
        }
        Op::Binary(op, ..) => matches!(
            op,
            Add | Subtract
                | And
                | Or
                | Xor
                | FloatAdd
                | FloatSubtract
                | FloatMultiply
                | FloatDivide
        ),
        _ => false,
    }
}
