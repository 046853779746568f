//! Unary and binary operators, and `=` (C11 6.5.3 to 6.5.16).
//!
//! Each rule checks the types of its operands, converts them to the type that it computes in,
//! and computes the result at once if they are constants. That is called *folding*, and
//! `add_operation` adds the folded result to the tree if there is one.

use atomc_parser::ast::{self, ExprId, SpineLink};

use super::{Checker, Destination, Operand};
use crate::constant::{fold, wide};
use crate::errors;
use crate::show::Show;
use crate::tree::{BinaryOperator, UnaryOperator, ValueId, ValueKind};
use crate::types::TypeId;

/// What an operator does to operands of two given types. `a + b` and `a += b` share it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operation {
    pub operator: BinaryOperator,
    /// The types to which the operands are converted.
    pub left: TypeId,
    pub right: TypeId,
    pub result: TypeId,
}

impl Checker<'_> {
    pub(super) fn assignment(&mut self, id: ExprId, target: ExprId, value: ExprId) -> ValueId {
        let span = self.ast[id].span;
        let operand = self.operand(target);
        let value = self.value(value);
        let Some(place) = self.modifiable(id, target, operand, Some(value)) else {
            return self.error_value(span);
        };
        let ty = self.program[place].ty.unqualified();
        let value = self.coerce(value, ty, Destination::Place(place));
        let assign = self.add_value(ValueKind::Assign(place, value), ty, span);
        self.promote_bit_field(place, assign)
    }

    /// Checks `a + b - c …` in a loop, so that its length does not matter.
    pub(super) fn binary_chain(&mut self, id: ExprId) -> ValueId {
        let (first, links) = self.ast.left_spine(id);
        let mut left = self.value_or_void(first);
        for link in links {
            left = match link.operator {
                ast::BinaryOperator::Comma => self.comma(link, left),
                ast::BinaryOperator::And | ast::BinaryOperator::Or => self.logical(link, left),
                _ => self.binary(link, left),
            };
            self.annotate(link.id, Operand::Value(left));
        }
        left
    }

    #[inline]
    fn binary(&mut self, link: SpineLink, left: ValueId) -> ValueId {
        let span = self.ast[link.id].span;
        let left = self.require_value(left);
        let right = self.value(link.right);
        let Some(operation) = self.operation(link.id, link.operator, left, right) else {
            return self.error_value(span);
        };
        let left = self.convert(left, operation.left);
        let right = self.convert(right, operation.right);
        let (program, operator) = (&self.program, operation.operator);
        let constant = fold::binary(&program.types, operator, &program[left], &program[right]);
        let constant = constant.or_else(|| wide::compare(program, operator, [left, right]));
        let written = ValueKind::Binary(operator, left, right);
        self.add_operation(written, constant, operation.result, span)
    }

    /// Decides what the operator of expression `id` does, or reports why it cannot.
    #[inline]
    pub(super) fn operation(
        &mut self,
        id: ExprId,
        written: ast::BinaryOperator,
        left: ValueId,
        right: ValueId,
    ) -> Option<Operation> {
        let operator = BinaryOperator::of(written);
        let types = (self.type_of(left), self.type_of(right));
        let Some((left, right)) = self.types().operand_types(operator, types) else {
            return self.pointer_operation(id, written, left, right);
        };
        let result = match operator.is_comparison() {
            true => TypeId::INT,
            false => left,
        };
        Some(Operation {
            operator,
            left,
            right,
            result,
        })
    }

    pub(super) fn unary(
        &mut self,
        id: ExprId,
        operator: ast::UnaryOperator,
        operand: ExprId,
    ) -> ValueId {
        use ast::UnaryOperator as Written;
        let span = self.ast[id].span;
        let meaning = match operator {
            Written::AddressOf => return self.address_of(operand, span),
            Written::Plus => None,
            Written::Negate => Some(UnaryOperator::Negate),
            Written::Complement => Some(UnaryOperator::Complement),
            Written::Not => Some(UnaryOperator::Not),
            _ => return self.increment(id, operator, operand),
        };
        let mut value = self.value(operand);
        let ty = self.type_of(value);
        let fits = match meaning {
            Some(UnaryOperator::Not) => self.has_truth(ty),
            Some(UnaryOperator::Complement) => self.types().is_integer(ty),
            _ => self.types().is_arithmetic(ty),
        };
        if ty.is_error() {
            return value;
        } else if !fits {
            return self.fail(errors::unary_operand(
                operator,
                self.ast.operator_span(id),
                &self.show(value),
            ));
        }
        let result = if meaning == Some(UnaryOperator::Not) {
            TypeId::INT
        } else {
            value = self.promote(value);
            self.type_of(value)
        };
        let Some(meaning) = meaning else { return value };
        let constant = fold::unary(self.types(), meaning, &self.program[value]);
        self.add_operation(ValueKind::Unary(meaning, value), constant, result, span)
    }
}
