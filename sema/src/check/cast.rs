//! Casts (C11 6.5.4).

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, TypeNameId};

use super::Checker;
use crate::errors;
use crate::show::Show;
use crate::tree::{BinaryOperator, ValueId, ValueKind};
use crate::types::{Length, TypeId};

impl Checker<'_> {
    pub(super) fn cast(&mut self, type_name: TypeNameId, operand: ExprId, span: Span) -> ValueId {
        let (to, lengths) = self.type_name(type_name);
        let value = match to.unqualified() {
            TypeId::VOID => {
                let value = self.value_or_void(operand);
                self.convert(value, TypeId::VOID)
            }
            to => {
                let value = self.value(operand);
                self.cast_value(value, to, span)
            }
        };
        self.program.values[value].span = span;
        self.after_lengths(lengths, value)
    }

    fn cast_value(&mut self, value: ValueId, to: TypeId, span: Span) -> ValueId {
        let (types, from) = (self.types(), self.type_of(value));
        if from.is_error() || to.is_error() {
            return self.error_value(span);
        }
        let target = || self.show_type(to, span);
        let is_real_and_pointer =
            |real, pointer| types.is_floating(real) && types.is_pointer(pointer);
        let error = if types.record(from).is_some() || types.record(to).is_some() {
            if from == to && self.rules.casts_structs {
                return value;
            }
            errors::record_cast(&self.show(value), &target())
        } else if let Some((element, length)) = types.array(to) {
            return self.cast_to_array(value, to, element, length, span);
        } else if types.is_pointer(from) && !self.rules.has_pointers {
            errors::array_cast(&self.show(value), &target())
        } else if types.scalar(to).is_none()
            || is_real_and_pointer(from, to)
            || is_real_and_pointer(to, from)
        {
            errors::invalid_cast(&self.show(value), &target())
        } else {
            return self.convert(value, to);
        };
        self.fail(error)
    }

    /// AtomC's `(int[])v`, which changes nothing. C has no cast to an array.
    fn cast_to_array(
        &mut self,
        value: ValueId,
        to: TypeId,
        element: TypeId,
        length: Length,
        span: Span,
    ) -> ValueId {
        let found = self.types().pointee(self.type_of(value));
        let is_same = found.is_some_and(|found| self.types().compatible(found, element));
        if !is_same || self.rules.has_pointers && length != Length::Unknown {
            let error = if found.is_some() && !is_same {
                errors::element_cast
            } else {
                errors::array_cast
            };
            return self.fail(error(&self.show(value), &self.show_type(to, span)));
        }
        self.report_extension(errors::needless_array_cast(span));
        value
    }

    /// Computes the lengths that a type name needs, and then `value`.
    pub(super) fn after_lengths(&mut self, lengths: Vec<ValueId>, value: ValueId) -> ValueId {
        lengths.into_iter().rfold(value, |value, length| {
            let node = self.program[value];
            self.add_value(
                ValueKind::Binary(BinaryOperator::Comma, length, value),
                node.ty,
                node.span,
            )
        })
    }
}
