//! Conditions, and the operators that fix an order: `&&`, `||`, `?:` and `,` (C11 6.5.13 to 6.5.17).

use atomc_diagnostics::Span;
use atomc_parser::ast::{self, ExprId, SpineLink};

use super::Checker;
use super::pointer::PointerFit;
use crate::constant::fold;
use crate::errors;
use crate::show::Show;
use crate::tree::{BinaryOperator, ValueId, ValueKind};
use crate::types::TypeId;

impl Checker<'_> {
    /// The condition of the statement or operator that `keyword` names.
    pub(super) fn truth_value(&mut self, id: ExprId, keyword: &str) -> ValueId {
        let value = self.value(id);
        if self.type_of(value).is_error() {
            return value;
        } else if !self.has_truth(self.type_of(value)) {
            return self.fail(errors::condition_type(keyword, &self.show(value)));
        }

        value
    }

    /// Whether a value of this type can be true or false.
    pub(super) fn has_truth(&self, ty: TypeId) -> bool {
        self.types().is_arithmetic(ty)
            || self.types().is_pointer(ty) && self.rules.compares_addresses
    }

    pub(super) fn logical(&mut self, link: SpineLink, left: ValueId) -> ValueId {
        let span = self.ast[link.id].span;
        let is_or = link.operator == ast::BinaryOperator::Or;
        let left = self.logical_operand(link, left);
        let known = fold::truth(&self.program[left]);
        let right = self.sometimes(known != Some(is_or), link.right);
        let right = self.logical_operand(link, right);
        if self.type_of(left).is_error() || self.type_of(right).is_error() {
            return self.error_value(span);
        }

        let result = match known {
            Some(truth) if truth == is_or => Some(truth),
            Some(_) => fold::truth(&self.program[right]),
            None => None,
        };
        let operator = if is_or {
            BinaryOperator::Or
        } else {
            BinaryOperator::And
        };
        let constant = result.map(|truth| ValueKind::Integer(truth.into()));
        self.add_operation(
            ValueKind::Binary(operator, left, right),
            constant,
            TypeId::INT,
            span,
        )
    }

    fn logical_operand(&mut self, link: SpineLink, value: ValueId) -> ValueId {
        let value = self.require_value(value);
        if self.has_truth(self.type_of(value)) || self.type_of(value).is_error() {
            return value;
        }
        self.fail(errors::logical_operand(
            link.operator.text(),
            &self.show(value),
        ))
    }

    /// Checks an operand that may be skipped at run time, or always is.
    fn sometimes(&mut self, can_run: bool, id: ExprId) -> ValueId {
        self.unevaluated += u32::from(!can_run);

        let value = self.value_or_void(id);

        self.unevaluated -= u32::from(!can_run);
        value
    }

    pub(super) fn conditional(
        &mut self,
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
        span: Span,
    ) -> ValueId {
        let condition = self.truth_value(condition, "?:");
        let known = fold::truth(&self.program[condition]);
        let then = self.sometimes(known != Some(false), then);
        self.choice(condition, then, otherwise, span)
    }

    /// Finishes a `?:` whose first two operands have been checked.
    pub(super) fn choice(
        &mut self,
        condition: ValueId,
        then: ValueId,
        otherwise: ExprId,
        span: Span,
    ) -> ValueId {
        let known = fold::truth(&self.program[condition]);
        let otherwise = self.sometimes(known != Some(true), otherwise);
        let ty = self.type_of_arms(then, otherwise);
        if ty.is_error() || self.type_of(condition).is_error() {
            return self.error_value(span);
        }
        let (then, otherwise) = (self.convert(then, ty), self.convert(otherwise, ty));
        match known {
            Some(true) => then,
            Some(false) => otherwise,
            None => self.add_value(
                ValueKind::Conditional {
                    condition,
                    then,
                    otherwise,
                },
                ty,
                span,
            ),
        }
    }

    /// The type that both arms of `?:` can take (C11 6.5.15).
    fn type_of_arms(&mut self, then: ValueId, otherwise: ValueId) -> TypeId {
        let (types, one, other) = (self.types(), self.type_of(then), self.type_of(otherwise));
        match (types.pointee(one), types.pointee(other)) {
            _ if one.is_error() || other.is_error() => TypeId::ERROR,
            _ if types.is_arithmetic(one) && types.is_arithmetic(other) => {
                types.common_arithmetic(one, other)
            }
            _ if one == other => one,
            _ if (one.is_void() || other.is_void()) && self.rules.has_gnu_c => TypeId::VOID,
            (Some(_), _) if self.is_null_pointer(otherwise) => one,
            (_, Some(_)) if self.is_null_pointer(then) => other,
            (Some(a), Some(b)) if self.pointer_fit(one, other) != PointerFit::Wrong => {
                if self.pointer_fit(one, other) == PointerFit::Sign {
                    self.mix_signs(self.program[otherwise].span, one, other);
                }
                let types = &mut self.program.types;
                let pointee = if a.is_void() || b.is_void() {
                    TypeId::VOID
                } else {
                    types.composite(a.unqualified(), b.unqualified())
                };
                let pointee = types.qualified(pointee, a.qualifiers() | b.qualifiers());
                types.pointer_to(pointee)
            }
            _ => self.fail_type(errors::conditional_arms(
                &self.show(then),
                &self.show(otherwise),
            )),
        }
    }

    pub(super) fn comma(&mut self, link: SpineLink, left: ValueId) -> ValueId {
        // `a, b, c;` is a declaration that has lost its type.
        let expected_names = self.reported.expected_names;
        self.reported.expected_names += u32::from(self.type_of(left).is_error());
        let right = self.value_or_void(link.right);
        self.reported.expected_names = expected_names.min(self.reported.expected_names);
        if self.type_of(left).is_error() {
            return left;
        }
        let kind = ValueKind::Binary(BinaryOperator::Comma, left, right);
        self.add_value(kind, self.type_of(right), self.ast[link.id].span)
    }
}
