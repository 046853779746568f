//! `+=` and its like, `++` and `--`, and which places may be changed at all (C11 6.5.16).

use atomc_diagnostics::Span;
use atomc_parser::ast::{self, ExprId};

use super::{Checker, Operand};
use crate::errors;
use crate::show::Show;
use crate::tree::{BinaryOperator, PlaceId, PlaceKind, Update, ValueId, ValueKind};
use crate::types::{Qualifiers, TypeId};

impl Checker<'_> {
    pub(super) fn compound_assignment(
        &mut self,
        id: ExprId,
        operator: ast::BinaryOperator,
        target: ExprId,
        value: ExprId,
    ) -> ValueId {
        let operand = self.operand(target);
        let value = self.value(value);
        match self.modifiable(id, target, operand, None) {
            Some(place) => self.update(id, place, operator, value, false),
            None => self.error_value(self.ast[id].span),
        }
    }

    pub(super) fn increment(
        &mut self,
        id: ExprId,
        operator: ast::UnaryOperator,
        target: ExprId,
    ) -> ValueId {
        use ast::UnaryOperator::{PostIncrement, PreIncrement};
        let operand = self.operand(target);
        let Some(place) = self.modifiable(id, target, operand, None) else {
            return self.error_value(self.ast[id].span);
        };
        if self.types().scalar(self.program[place].ty).is_none() {
            return self.fail(errors::unary_operand(
                operator,
                self.ast.operator_span(id),
                &self.show_place(place),
            ));
        }
        let step = if matches!(operator, PreIncrement | PostIncrement) {
            ast::BinaryOperator::Add
        } else {
            ast::BinaryOperator::Subtract
        };
        let one = self.add_value(
            ValueKind::Integer(1),
            TypeId::INT,
            self.ast.operator_span(id),
        );
        self.update(id, place, step, one, operator.is_postfix())
    }

    fn update(
        &mut self,
        id: ExprId,
        place: PlaceId,
        written: ast::BinaryOperator,
        operand: ValueId,
        yields_old: bool,
    ) -> ValueId {
        let span = self.ast[id].span;

        // This load only lends its type to the operation; `Update` itself reads the place.
        let old = self.read(Operand::Place(place));

        let Some(operation) = self.operation(id, written, old, operand) else {
            return self.error_value(span);
        };
        let ty = self.program[place].ty.unqualified();
        if matches!(
            operation.operator,
            BinaryOperator::AddPointer | BinaryOperator::PointerDifference
        ) {
            return self.fail(errors::pointer_in_update(
                &self.show(operand),
                self.ast.operator_span(id),
            ));
        }

        let operand = self.convert(operand, operation.right);
        let update = self.program.updates.push(Update {
            place,
            operator: operation.operator,
            operand,
            computation: operation.left,
            yields_old,
        });
        let value = self.add_value(ValueKind::Update(update), ty, span);
        self.promote_bit_field(place, value)
    }

    /// The place that `operand` names, if it may be changed. `value` is given for a plain `=`.
    #[inline]
    pub(super) fn modifiable(
        &mut self,
        id: ExprId,
        target: ExprId,
        operand: Operand,
        value: Option<ValueId>,
    ) -> Option<PlaceId> {
        let Operand::Place(place) = operand else {
            self.not_a_place(id, target, operand, value.is_some());
            return None;
        };
        let node = self.program[place];
        let is_plain = matches!(node.kind, PlaceKind::Local(_))
            && node.ty == node.ty.unqualified()
            && self.types().is_arithmetic(node.ty);
        (is_plain || self.require_modifiable(place, self.ast[id].span, value)).then_some(place)
    }

    fn require_modifiable(&mut self, place: PlaceId, whole: Span, value: Option<ValueId>) -> bool {
        let (types, node) = (self.types(), self.program[place]);
        let object = self.program.whole_object(place);
        let error = if self.is_in_string_literal(object) {
            errors::store_into_string(node.span)
        } else if matches!(self.program[object].kind, PlaceKind::Temporary(_)) {
            errors::store_into_temporary(node.span)
        } else if types.array(node.ty).is_some()
            || !self.rules.has_pointers && types.is_pointer(node.ty)
        {
            if value.is_some_and(|value| self.type_of(value).is_error()) {
                return false;
            }
            errors::assignment_to_array(
                &self.show_place(place),
                self.declaration_of(place),
                self.array_copy(place, value, whole),
            )
        } else if node.ty.is_void() {
            errors::store_into_void(node.span)
        } else if types.has_const_part(node.ty) {
            let is_whole = node.ty.qualifiers().contains(Qualifiers::CONST);
            let declared = match self.program[object].kind {
                PlaceKind::Deref(pointer) | PlaceKind::PointerElement { pointer, .. } => {
                    self.origin_of(pointer)
                }
                _ if self.program[object].ty == self.program[object].ty.unqualified()
                    && object != place
                    && types.record(self.program[object].ty).is_some() =>
                {
                    self.declaration_of(place)
                }
                _ => self.declaration_of(object),
            };
            errors::store_into_const(&self.show_place(place), declared, is_whole)
        } else {
            return self.require_complete(node.ty, node.span);
        };
        self.report(error);
        false
    }

    fn is_in_string_literal(&self, object: PlaceId) -> bool {
        match self.program[object].kind {
            PlaceKind::String(_) => true,
            PlaceKind::Deref(pointer) => self.program.is_string_literal(pointer),
            _ => false,
        }
    }
}
