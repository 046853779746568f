//! Chooses the instructions for the run-time checks.

use atomc_ir::site::{SiteId, SiteKind};
use atomc_ir::{Access, BinaryOp, Condition, Op, Passing, Type, Value};

use super::Selector;
use crate::code::instruction::Instruction::*;
use crate::code::instruction::{self as shape, Detail, Register, Sum};
use crate::runtime::unset::origin_key;

/// An operation that can overflow, in one form for all the ways to write it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Operation(BinaryOp, Value, Operand);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operand {
    Value(Value),
    Constant(i64),
}

/// What came first in the block: the operation, or its check.
#[derive(Clone, Copy)]
pub(super) enum Result {
    Unchecked(Value),
    Checked(Register),
}

impl Selector<'_> {
    pub(super) fn for_checks(&mut self, op: Op) -> Option<Register> {
        match op {
            Op::Check {
                failed,
                site,
                values,
            } => {
                let values = self.reported(site, self.function.list(values));
                self.check(failed, &Detail::Check(site, values));
            }
            Op::Outside {
                pointer,
                offset,
                width,
                access,
            } => {
                let at = self.sum_in_object(pointer, offset);
                return Some(self.pure(|to| {
                    Outside(shape::Outside {
                        to,
                        at,
                        width,
                        access,
                    })
                }));
            }
            Op::Open {
                address,
                size,
                site,
            } => {
                let (size, to) = (self.register(size), self.fresh());
                let object = self.object(to, address, size, site);
                self.emit(Open(object));
                return Some(to);
            }
            Op::Narrow {
                pointer,
                size,
                site,
            } => {
                let (size, to) = (self.constant(size.into()), self.fresh());
                let object = self.object(to, pointer, size, site);
                self.push(Narrow(object), Detail::None, true);
                return Some(to);
            }
            Op::Widen { pointer, needed } => {
                let operands = [pointer, needed].map(|it| self.register(it));
                return Some(self.combine(Widen, operands));
            }
            Op::Close(pointer) => {
                let value = self.register(pointer);
                self.emit(Close(shape::Single { value }));
            }
            Op::Note { mask, values } => {
                let values = self.function.list(values).iter();
                let detail = Detail::Note(values.map(|&it| self.address(it)).collect());
                let value = self.register(mask);
                self.emit_with(Note(shape::Single { value }), detail);
            }
            Op::Send {
                callee,
                passing,
                values,
            } => self.send(callee, passing, self.function.list(values)),
            Op::Receive {
                callee,
                passing,
                index,
            } => return Some(self.receive(callee, passing, index)),
            Op::Keep { site, index, value } => self.keep(site, index, value),
            _ => unreachable!("{op:?} is gone by now"),
        }
        None
    }

    fn object(
        &mut self,
        to: Register,
        start: Value,
        size: Register,
        site: SiteId,
    ) -> shape::Object {
        shape::Object {
            to,
            start: self.register(start),
            size,
            site,
        }
    }

    fn keep(&mut self, site: SiteId, index: u8, value: Value) {
        let key = (site, self.position.inlined.expand());
        let count = self.declarations.sites[site].variables.len();
        let known = self.kept.get(&key).copied();
        let cells = known.unwrap_or_else(|| self.reserve(8 * count as u64, 8));
        self.kept.insert(key, cells);
        let at = self.displaced(self.frame, cells + 8 * u32::from(index));
        let value = self.register(value);
        self.emit(Store64(shape::Store { value, at }));
    }

    fn reported(&mut self, site: SiteId, values: &[Value]) -> Box<[Sum]> {
        let starts_with_address = self.declarations.sites[site].kind == SiteKind::Unset;
        let function = self.function;
        let sum = |(index, &value): (usize, &Value)| match index == 0 && starts_with_address {
            // What was in such a slot is in registers now, and the report must not look for it.
            true if matches!(function.op(value), Op::Slot(it) if function.slots[it].size == 0) => {
                let zero = self.constant(0);
                self.displaced(zero, 0)
            }
            true => self.address(value),
            false => self.sum(value),
        };
        values.iter().enumerate().map(sum).collect()
    }

    fn check(&mut self, failed: Value, detail: &Detail) {
        // A load can be done again by the check only if nothing has been written since.
        let is_current = self.epochs[failed] == self.epoch;
        let pair = |this: &mut Self, operands: [Value; 2]| {
            let [left, right] = operands.map(|it| this.register(it));
            shape::Pair { left, right }
        };
        let instruction = match self.function.op(failed) {
            Op::Int(0) => return,
            Op::Compare(Condition::Equal, a, b) => CheckNotEqual(pair(self, [a, b])),
            Op::Compare(Condition::NotEqual, a, b) => CheckEqual(pair(self, [a, b])),
            Op::Compare(Condition::UnsignedLessOrEqual, a, b) => CheckBelow(pair(self, [b, a])),
            Op::Compare(condition, left, right)
                if let Some(op) = condition.overflowing()
                    && self.function.type_of(left).bytes() >= 4 =>
            {
                return self.check_overflow(op, [left, right], detail);
            }
            Op::Load { address, .. } if is_current => {
                let width = self.function.type_of(failed).bytes();
                let make = [CheckSet8, CheckSet16, CheckSet32, CheckSet64][width.ilog2() as usize];
                let at = self.address(address);
                make(shape::Place { at })
            }
            Op::Outside {
                pointer,
                offset,
                width,
                access,
            } if is_current => {
                let at = self.sum_in_object(pointer, offset);
                match access {
                    Access::Read => CheckReadable(shape::Bytes { at, width }),
                    Access::Write => CheckWritable(shape::Bytes { at, width }),
                }
            }
            _ => {
                let (left, right) = (self.register(failed), self.constant(0));
                CheckEqual(shape::Pair { left, right })
            }
        };
        self.emit_with(instruction, detail.clone());
    }

    /// The check computes the result too, which then serves all later uses.
    fn check_overflow(&mut self, op: BinaryOp, operands: [Value; 2], detail: &Detail) {
        let makes = match op {
            BinaryOp::Add => [ExactAdd32, ExactAdd64],
            BinaryOp::Subtract => [ExactSubtract32, ExactSubtract64],
            _ => [ExactMultiply32, ExactMultiply64],
        };
        let make = makes[usize::from(self.function.type_of(operands[0]) == Type::I64)];
        let ([left, right], to) = (operands.map(|it| self.register(it)), self.fresh());
        self.emit_with(make(shape::Binary { to, left, right }), detail.clone());
        let operation = self.operation(op, operands);
        let earlier = self.operations.insert(operation, Result::Checked(to));
        if let Some(Result::Unchecked(value)) = earlier {
            self.registers[value] = Some(to);
        }
    }

    /// Where a check has put the result of this operation, if one has come before it.
    pub(super) fn checked_result(
        &mut self,
        value: Value,
        op: BinaryOp,
        operands: [Value; 2],
    ) -> Option<Register> {
        matches!(op, BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply).then_some(())?;
        let known = self.operations.entry(self.operation(op, operands));
        match *known.or_insert(Result::Unchecked(value)) {
            Result::Checked(register) => Some(register),
            Result::Unchecked(_) => None,
        }
    }

    fn operation(&self, op: BinaryOp, [left, right]: [Value; 2]) -> Operation {
        match (op, self.function.as_int(left), self.function.as_int(right)) {
            (BinaryOp::Subtract, _, Some(number)) => Operation(
                BinaryOp::Add,
                left,
                Operand::Constant(number.wrapping_neg()),
            ),
            (BinaryOp::Subtract, ..) => Operation(op, left, Operand::Value(right)),
            (_, _, Some(number)) => Operation(op, left, Operand::Constant(number)),
            (_, Some(number), _) => Operation(op, right, Operand::Constant(number)),
            _ => Operation(op, left.min(right), Operand::Value(left.max(right))),
        }
    }

    fn send(&mut self, callee: Value, passing: Passing, values: &[Value]) {
        let masks = values.iter().step_by(2);
        let masks = Vec::from_iter(masks.filter(|&&it| self.function.as_int(it) != Some(0)));
        let masks = Vec::from_iter(masks.into_iter().map(|&it| self.register(it)));
        if let Some(value) = masks.into_iter().reduce(|a, b| self.combine(Or, [a, b])) {
            let sums = [callee].into_iter().chain(values.iter().copied());
            let detail = Detail::Send(passing, sums.map(|it| self.sum(it)).collect());
            self.emit_with(Send(shape::Single { value }), detail);
        }
    }

    fn receive(&mut self, callee: Value, passing: Passing, index: u8) -> Register {
        let (position, is_origin) = (index / 2, index % 2 == 1);
        let key = origin_key(0, passing, position.into());
        if let Some(callee) = self.bits(callee).filter(|_| is_origin) {
            return self.constant(callee + u64::from(key));
        }
        let callee = self.register(callee);
        if is_origin {
            return self.with_constant(Add64, callee, key.into());
        }
        let to = self.fresh();
        self.emit(Receive(shape::Receive {
            to,
            callee,
            passing,
            position,
        }));
        to
    }
}
