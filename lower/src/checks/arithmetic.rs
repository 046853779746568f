//! The checks on arithmetic: division by zero, shifts that go too far, and signed overflow.

use atomc_ir::emit::Emit;
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{BinaryOp, Condition, Type, Value};
use atomc_sema::tree::{self, BinaryOperator, UnaryOperator, ValueId, ValueKind};
use atomc_sema::types::TypeId;

use crate::arithmetic::{Operation, integer_op};
use crate::function::Lowering;

impl Lowering<'_, '_> {
    /// Comes before a binary operation.
    pub(crate) fn check_operands(&mut self, operation: &Operation, left: Value, right: Value) {
        use BinaryOperator as C;
        if !self.checked {
            return;
        }
        self.track_operation(operation, left, right);
        let can_fault = matches!(
            operation.operator,
            C::Add | C::Subtract | C::Multiply | C::Divide | C::Remainder
        );
        if (can_fault || operation.operator.is_shift()) && !self.types.is_floating(operation.ty) {
            let op = integer_op(operation.operator, self.types.is_signed(operation.ty));
            self.check_integers(op, operation, left, right);
        }
    }

    /// Comes before a unary operation.
    pub(crate) fn check_operand(
        &mut self,
        id: ValueId,
        operator: UnaryOperator,
        operand: ValueId,
        value: Value,
    ) {
        match operator {
            UnaryOperator::Complement => self.track_same(id, operand),
            _ => self.check_set(operand),
        }
        if operator == UnaryOperator::Negate && self.type_of(value).is_integer() {
            self.check_negation(value, &self.program[id]);
        }
    }

    /// Comes before a constant, which may have been folded from arithmetic that overflows.
    pub(crate) fn check_folding(&mut self, id: ValueId) {
        if let Some(node) = self.program.overflow_in(id).filter(|_| self.checked)
            && let ValueKind::Binary(operator, first, second) = self.program.unfolded(node)
        {
            let operation = Operation {
                node,
                operator,
                ty: self.program[node].ty,
                second,
            };
            let [left, right] = [first, second].map(|operand| self.scalar(operand));
            self.check_integers(integer_op(operator, true), &operation, left, right);
        }
    }

    fn check_integers(&mut self, op: BinaryOp, operation: &Operation, left: Value, right: Value) {
        use BinaryOp::*;
        let span = self.program[operation.node].span;
        let site = |this: &Self, kind| Site {
            number: this.type_of(left).bits(),
            ..Site::new(kind, span, this.program[operation.second].span)
        };
        match op {
            SignedDivide | SignedRemainder | UnsignedDivide | UnsignedRemainder => {
                if self.could_be(right, 0) {
                    let failed = self.compare_with(Condition::Equal, right, 0);
                    self.check(failed, site(self, SiteKind::DivisionByZero), &[]);
                }
                if matches!(op, SignedDivide | SignedRemainder)
                    && let Some(failed) = self.quotient_overflows(left, right)
                {
                    self.check(failed, site(self, SiteKind::DivisionOverflow), &[]);
                }
            }
            ShiftLeft | SignedShiftRight | UnsignedShiftRight => {
                let bits = i64::from(self.type_of(left).bits());
                if !self
                    .as_int(right)
                    .is_some_and(|count| (0..bits).contains(&count))
                {
                    let limit = self.int(self.type_of(right), bits);
                    let failed = self.compare(Condition::UnsignedLessOrEqual, limit, right);
                    let signed = self.types.is_signed(self.program[operation.second].ty);
                    let count = self.resize(right, Type::I64, signed);
                    self.check(failed, site(self, SiteKind::Shift), &[count]);
                }
            }
            Add | Subtract | Multiply if self.watches_overflow(operation.ty) => {
                let failed = self.overflows(op, left, right);
                let mut site = site(self, SiteKind::Overflow);
                site.stride = match op {
                    Add => '+',
                    Subtract => '-',
                    _ => '*',
                }
                .into();
                self.check(failed, site, &[left, right]);
            }
            _ => {}
        }
    }

    pub(super) fn check_negation(&mut self, operand: Value, node: &tree::Value) {
        if self.checked && self.watches_overflow(node.ty) {
            let ty = self.type_of(operand);
            let failed = self.compare_with(Condition::Equal, operand, least(ty));
            let site = Site {
                number: ty.bits(),
                ..Site::new(SiteKind::Overflow, node.span, node.span)
            };
            self.check(failed, site, &[operand]);
        }
    }

    fn watches_overflow(&self, ty: TypeId) -> bool {
        self.unit.options.overflow && self.types.is_signed(ty)
    }

    fn could_be(&self, value: Value, number: i64) -> bool {
        self.as_int(value).is_none_or(|known| known == number)
    }

    /// `None` if a constant operand rules it out.
    fn quotient_overflows(&mut self, left: Value, right: Value) -> Option<Value> {
        let least = least(self.type_of(left));
        (self.could_be(left, least) && self.could_be(right, -1)).then(|| {
            let is_least = self.compare_with(Condition::Equal, left, least);
            let is_minus_one = self.compare_with(Condition::Equal, right, -1);
            self.binary(BinaryOp::And, is_least, is_minus_one)
        })
    }

    fn overflows(&mut self, op: BinaryOp, left: Value, right: Value) -> Value {
        let condition = match op {
            BinaryOp::Add => Condition::AddOverflows,
            BinaryOp::Subtract => Condition::SubtractOverflows,
            _ => Condition::MultiplyOverflows,
        };
        self.compare(condition, left, right)
    }
}

fn least(ty: Type) -> i64 {
    i64::MIN >> (64 - ty.bits())
}
