//! Range analysis: removes the checks and branches that cannot fail, and makes a division
//! unsigned, which is quicker, when nothing in it is negative.
//!
//! A walk down the dominator tree gives each integer an interval, which the branches and checks
//! on the way narrow. For a loop's parameter the walk must guess, say that a counter never falls
//! below its start. If a back edge proves a guess wrong, the walk starts again without it.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

use crate::BinaryOp::*;
use crate::analysis::{Cfg, Dominators, Range};
use crate::{BinaryOp, Block, Condition, Context, Exit, Function, Op, Type, UnaryOp, Value};

/// The last walk guesses nothing, so it cannot be wrong.
const MOST_WALKS: usize = 4;
/// How far back through conversions and sums a narrowed range is carried.
const DEEPEST_NARROWING: u32 = 4;

pub(crate) fn run(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    let dominators = Dominators::of(function, &cfg);
    let mut drifts = first_drifts(function, &cfg);
    let mut walks = 0;
    let findings = loop {
        walks += 1;
        let mut walk = Walk {
            function,
            drifts: &mut drifts,
            guesses: walks < MOST_WALKS,
            was_wrong: false,
            ranges: vec![None; function.nodes.len()],
            arriving: SecondaryMap::new(),
            trail: Vec::new(),
            checked: FxHashMap::default(),
            dominators: &dominators,
            block: Function::ENTRY,
            findings: Vec::new(),
        };
        dominators
            .preorder
            .iter()
            .for_each(|&block| walk.block(&cfg, block));
        if !walk.was_wrong {
            break walk.findings;
        }
    };
    findings
        .into_iter()
        .for_each(|finding| finding.apply(function));
}

enum Finding {
    Passes(Value),
    Branches(Block, bool),
    Compares(Value, bool),
    Unsigned(Value),
    /// It equals this other value, as when an extension undoes a truncation.
    Restores(Value, Value),
}

impl Finding {
    /// Writes the finding as a constant operand, and leaves the rest to `simplify`.
    fn apply(self, function: &mut Function) {
        let [no, yes] = [0, 1].map(|number| function.int(Type::BOOL, number));
        let constant = |truth| if truth { yes } else { no };
        match self {
            Finding::Branches(block, truth) => {
                function.blocks[block].exit = Exit::Branch(constant(truth))
            }
            Finding::Compares(value, truth) => {
                function.nodes[value].op = Op::Compare(Condition::Equal, constant(truth), yes)
            }
            Finding::Restores(value, original) => {
                let is_wider = function.type_of(value).bits() > function.type_of(original).bits();
                let resize = if is_wider {
                    UnaryOp::SignExtend
                } else {
                    UnaryOp::Truncate
                };
                function.nodes[value].op = Op::Unary(resize, original);
            }
            Finding::Passes(value) | Finding::Unsigned(value) => {
                match &mut function.nodes[value].op {
                    Op::Check { failed, .. } => *failed = no,
                    Op::Binary(op, ..) => {
                        *op = if *op == SignedDivide {
                            UnsignedDivide
                        } else {
                            UnsignedRemainder
                        }
                    }
                    _ => {}
                }
            }
        }
    }
}

/// The ways in which a loop's parameter is thought to leave its first range.
#[derive(Clone, Copy, Default)]
struct Drift {
    falls: bool,
    turns_negative: bool,
    rises: bool,
}

/// A counter moves the way of its step. Anything else is hoped to stay natural.
fn first_drifts(function: &Function, cfg: &Cfg) -> SecondaryMap<Value, Drift> {
    let mut drifts = SecondaryMap::new();
    for &block in cfg.order.iter().filter(|&&block| cfg.starts_cycle(block)) {
        let back = cfg
            .incoming(block)
            .last()
            .map(|&edge| &function.edge(edge).arguments);
        for (&parameter, &next) in function.blocks[block]
            .parameters
            .iter()
            .zip(back.into_iter().flatten())
        {
            let step = function
                .with_constant(Add, next)
                .filter(|&(from, _)| from == parameter)
                .map(|(_, step)| step);
            let falls = step.is_some_and(|step| step < 0);
            drifts[parameter] = Drift {
                falls: falls || step.is_none(),
                turns_negative: falls,
                rises: !falls,
            };
        }
    }
    drifts
}

struct Walk<'a> {
    function: &'a Function,
    drifts: &'a mut SecondaryMap<Value, Drift>,
    guesses: bool,
    was_wrong: bool,
    ranges: Vec<Option<Range>>,
    /// For a parameter, the union of the arguments seen so far; in a loop, the guess.
    arriving: SecondaryMap<Value, Option<Range>>,
    /// Each narrowing's block and value, and the range that it hides.
    trail: Vec<(Block, Value, Range)>,
    /// The operations that are known not to overflow, in the blocks that this one dominates.
    checked: FxHashMap<(BinaryOp, Value, Value), Block>,
    dominators: &'a Dominators,
    block: Block,
    findings: Vec<Finding>,
}

impl Walk<'_> {
    fn block(&mut self, cfg: &Cfg, block: Block) {
        let (function, dominators) = (self.function, self.dominators);
        self.block = block;
        let kept = self
            .trail
            .iter()
            .rposition(|&(above, ..)| dominators.dominates(above, block));
        self.undo(kept.map_or(0, |index| index + 1));
        if let [edge] = *cfg.incoming(block) {
            self.assume_edge(edge.from, edge.index as usize);
        }
        for &parameter in &function.blocks[block].parameters {
            if cfg.starts_cycle(block) {
                self.arriving[parameter] = Some(self.guess(parameter));
            }
            self.ranges[parameter.index()] = self.arriving[parameter];
        }
        function.blocks[block]
            .body
            .iter()
            .for_each(|&value| self.instruction(value));
        if let Exit::Branch(condition) = function.blocks[block].exit {
            self.findings.extend(
                self.truth(condition)
                    .map(|truth| Finding::Branches(block, truth)),
            );
        }
        for (index, edge) in function.blocks[block]
            .edges
            .iter()
            .enumerate()
            .filter(|(_, edge)| !edge.arguments.is_empty())
        {
            let mark = self.trail.len();
            self.assume_edge(block, index);
            for (&parameter, &argument) in function.blocks[edge.to]
                .parameters
                .iter()
                .zip(&edge.arguments)
            {
                self.pass(
                    parameter,
                    self.range(argument),
                    cfg.rank(edge.to) <= cfg.rank(block),
                );
            }
            self.undo(mark);
        }
    }

    fn guess(&self, parameter: Value) -> Range {
        let full = Range::full(self.function.type_of(parameter));
        let Some(first) = self.arriving[parameter].filter(|_| self.guesses) else {
            return full;
        };
        let drift = self.drifts[parameter];
        let low = match drift {
            Drift { falls: false, .. } => first.low,
            Drift {
                turns_negative: false,
                ..
            } if first.is_natural() => 0,
            _ => full.low,
        };
        Range::new(low, if drift.rises { full.high } else { first.high })
    }

    fn pass(&mut self, parameter: Value, range: Range, is_back_edge: bool) {
        match self.arriving[parameter] {
            Some(guess) if is_back_edge => {
                let drift = &mut self.drifts[parameter];
                drift.falls |= range.low < guess.low;
                drift.turns_negative |= range.low < guess.low.min(0);
                drift.rises |= range.high > guess.high;
                self.was_wrong |= guess.union(range) != guess;
            }
            seen => self.arriving[parameter] = Some(seen.map_or(range, |seen| seen.union(range))),
        }
    }

    fn instruction(&mut self, value: Value) {
        let ty = self.function.type_of(value);
        self.ranges[value.index()] = match self.function.op(value) {
            Op::Check { failed, .. } => {
                if self.truth(failed) == Some(false) {
                    self.findings.push(Finding::Passes(value));
                }
                self.assume_no_overflow(failed);
                return self.assume(failed, false, DEEPEST_NARROWING);
            }
            _ if !ty.is_integer() => None,
            Op::Unary(op, operand) if let Some(original) = self.restored(op, operand) => {
                self.findings.push(Finding::Restores(value, original));
                Some(self.range(original))
            }
            Op::Unary(op, operand) => Some(self.range(operand).unary(
                op,
                self.function.type_of(operand),
                ty,
            )),
            Op::Binary(And, left, mask) if self.range(left).is_within_mask(self.range(mask)) => {
                self.findings.push(Finding::Restores(value, left));
                Some(self.range(left))
            }
            Op::Binary(op, left, right) => {
                let is_checked = self.is_checked(op, left, right);
                let (left, right) = (self.range(left), self.range(right));
                if matches!(op, SignedDivide | SignedRemainder)
                    && left.is_natural()
                    && right.is_natural()
                {
                    self.findings.push(Finding::Unsigned(value));
                }
                Some(if is_checked {
                    left.without_overflow(op, ty, right)
                } else {
                    left.binary(op, ty, right)
                })
            }
            Op::Compare(..) => {
                let truth = self.truth(value);
                self.findings
                    .extend(truth.map(|truth| Finding::Compares(value, truth)));
                Some(Range::new(
                    truth.unwrap_or(false).into(),
                    truth.unwrap_or(true).into(),
                ))
            }
            Op::Select(_, then, otherwise) => Some(self.range(then).union(self.range(otherwise))),
            Op::ObjectSize(..) => Some(Range::new(0, u32::MAX.into())),
            _ => None,
        };
    }

    /// The value that was truncated to make `narrow`, if this extension gives it back.
    fn restored(&self, extension: UnaryOp, narrow: Value) -> Option<Value> {
        let Op::Unary(UnaryOp::Truncate, original) = self.function.op(narrow) else {
            return None;
        };
        let ty = self.function.type_of(narrow);
        let kept = match extension {
            _ if ty == Type::I64 => return None,
            UnaryOp::ZeroExtend => Range::new(0, ty.unsigned(-1) as i64),
            UnaryOp::SignExtend => Range::full(ty),
            _ => return None,
        };
        (kept.union(self.range(original)) == kept).then_some(original)
    }

    fn range(&self, value: Value) -> Range {
        match self.function.op(value) {
            Op::Int(number) => Range::new(number, number),
            _ => self.ranges[value.index()]
                .unwrap_or_else(|| Range::full(self.function.type_of(value))),
        }
    }

    fn truth(&self, value: Value) -> Option<bool> {
        match self.function.op(value) {
            Op::Compare(condition, left, right) => {
                let ty = self.function.type_of(left);
                let (left, right) = (self.range(left), self.range(right));
                match condition.overflowing() {
                    Some(op) => left.overflows(op, ty, right),
                    None => left.compare(condition, right),
                }
            }
            _ => self.range(value).truth(),
        }
    }

    fn assume_no_overflow(&mut self, failed: Value) {
        let Some((op, left, right)) = self.function.overflow_test(failed) else {
            return;
        };
        self.checked.insert((op, left, right), self.block);
        let ty = self.function.type_of(left);
        let range = self
            .range(left)
            .assume_no_overflow(op, ty, self.range(right));
        self.narrow(left, range, DEEPEST_NARROWING);
    }

    fn is_checked(&self, op: BinaryOp, left: Value, right: Value) -> bool {
        let home =
            matches!(op, Add | Subtract | Multiply).then(|| self.checked.get(&(op, left, right)));
        (home.flatten()).is_some_and(|&home| self.dominators.dominates(home, self.block))
    }

    fn assume_edge(&mut self, from: Block, index: usize) {
        match self.function.blocks[from].exit {
            Exit::Branch(condition) => self.assume(condition, index == 0, DEEPEST_NARROWING),
            Exit::Switch(value, ref cases) if index > 0 => {
                self.narrow(value, Range::new(cases[index - 1], cases[index - 1]), 0)
            }
            _ => {}
        }
    }

    fn assume(&mut self, value: Value, truth: bool, depth: u32) {
        match self.function.op(value) {
            Op::Compare(condition, left, right) => {
                let holding = if truth {
                    Some((condition, left, right))
                } else {
                    condition.negated(left, right)
                };
                let Some((condition, left, right)) = holding else {
                    return;
                };
                let (new_left, new_right) = self.range(left).assume(condition, self.range(right));
                self.narrow(left, new_left, depth);
                self.narrow(right, new_right, depth);
            }
            Op::Binary(Or, a, b) if !truth && depth > 0 => [a, b]
                .into_iter()
                .for_each(|part| self.assume(part, false, depth - 1)),
            _ => {
                let condition = if truth {
                    Condition::NotEqual
                } else {
                    Condition::Equal
                };
                self.narrow(
                    value,
                    self.range(value).assume(condition, Range::new(0, 0)).0,
                    depth,
                );
            }
        }
    }

    fn narrow(&mut self, value: Value, range: Range, depth: u32) {
        let old = self.range(value);
        let new = old.within(range);
        if new == old {
            return;
        }
        self.trail.push((self.block, value, old));
        self.ranges[value.index()] = Some(new);
        let (operand, addend) = match self.function.op(value) {
            Op::Unary(UnaryOp::SignExtend | UnaryOp::Index, operand) => (operand, 0),
            _ => self.function.split_addend(value),
        };
        if operand != value && depth > 0 {
            self.narrow(
                operand,
                new.plus(self.function.type_of(operand), -i128::from(addend)),
                depth - 1,
            );
        }
    }

    fn undo(&mut self, length: usize) {
        for (_, value, hidden) in self.trail.drain(length..).rev() {
            self.ranges[value.index()] = Some(hidden);
        }
    }
}
