//! From a pointer to its object and back: `*p` and `&x` (C11 6.5.3.2).

use atomc_diagnostics::Span;
use atomc_parser::ast::ExprId;

use super::{Checker, Operand};
use crate::errors;
use crate::show::Show;
use crate::tree::{PlaceId, PlaceKind, StatementKind, ValueId, ValueKind};
use crate::types::TypeId;

impl Checker<'_> {
    pub(super) fn dereference(&mut self, operand: ExprId, span: Span) -> Operand {
        let pointer = self.value(operand);
        match self.types().pointee(self.type_of(pointer)) {
            Some(pointee) if self.types().signature(pointee).is_some() => {
                Operand::Function(pointer)
            }
            Some(pointee) => {
                Operand::Place(self.add_place(PlaceKind::Deref(pointer), pointee, span))
            }
            None if self.type_of(pointer).is_error() => Operand::Value(pointer),
            None => Operand::Value(self.not_a_pointer(pointer, span)),
        }
    }

    pub(super) fn address_of(&mut self, operand: ExprId, span: Span) -> ValueId {
        let place = match self.operand(operand) {
            Operand::Function(address) => return address,
            Operand::Value(value) if self.type_of(value).is_error() => return value,
            Operand::Value(value) => {
                return self.fail(errors::address_of_value(self.program[value].span));
            }
            Operand::Place(place) => place,
        };
        if self.is_field_of_temporary(place) {
            return self.fail(errors::address_of_value(self.program[place].span));
        }
        if self.program.bit_field(place).is_some() {
            return self.fail(errors::address_of_bit_field(span));
        }
        let pointer = self.program.types.pointer_to(self.program[place].ty);
        match self.program[place].kind {
            // `&*p` is `p`, and reaches no object even if `p` is null (C11 6.5.3.2).
            PlaceKind::Deref(inner) if !matches!(self.program[inner].kind, ValueKind::Error) => {
                self.program.values[inner].span = span;
                inner
            }
            _ => self.expose(place, ValueKind::Address(place), pointer, span),
        }
    }

    fn is_field_of_temporary(&self, mut place: PlaceId) -> bool {
        while let PlaceKind::Member { record, .. } = self.program[place].kind {
            place = record;
        }
        matches!(self.program[place].kind, PlaceKind::Temporary(_))
    }

    /// Makes an `Address` or `Decay` node, and marks the local that it gives away.
    pub(super) fn expose(
        &mut self,
        place: PlaceId,
        kind: ValueKind,
        pointer: TypeId,
        span: Span,
    ) -> ValueId {
        let local = match self.program[self.program.whole_object(place)].kind {
            PlaceKind::Local(local) => Some(local),
            PlaceKind::Literal(declare) => match self.program[declare].kind {
                StatementKind::Declare { local, .. } => Some(local),
                _ => None,
            },
            _ => None,
        };
        if let Some(local) = local {
            if self.program[local].is_register {
                return self.fail(errors::address_of_register(span, self.program[local].span));
            }
            self.program.locals[local].address_taken = true;
        }
        self.add_value(kind, pointer, span)
    }
}
