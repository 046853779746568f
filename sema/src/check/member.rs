//! Fields: `s.f` and `p->f` (C11 6.5.2.3).

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, Name, Selector, SelectorId};
use smallvec::SmallVec;

use super::{Checker, Operand};

use crate::show::Show;
use crate::tree::{PlaceId, PlaceKind, ValueId, ValueKind};
use crate::types::{FieldId, Length, RecordId, TypeId, TypeKind};

impl Checker<'_> {
    pub(super) fn member(&mut self, base: ExprId, selector: SelectorId, span: Span) -> Operand {
        let selector = self.ast[selector];
        let Some((mut place, record)) = self.record_operand(base, selector) else {
            return Operand::Value(self.error_value(span));
        };

        let Some(path) = self.field_path(record, selector.field) else {
            return Operand::Value(self.error_value(span));
        };
        for field in path {
            let (ty, qualifiers) = (self.types()[field].ty, self.program[place].ty.qualifiers());
            let ty = self.program.types.qualified(ty, qualifiers);
            if ty.is_error() {
                return Operand::Value(self.error_value(span));
            }
            if let Some((_, Length::Unknown | Length::Fixed(0))) = self.types().array(ty) {
                place = self.through_address(place);
            }
            place = self.add_place(
                PlaceKind::Member {
                    record: place,
                    field,
                },
                ty,
                span,
            );
        }
        Operand::Place(place)
    }

    /// Turns `s` into `*&s`. A field without a size runs on past its struct, as far as the
    /// variable goes, and the run-time checks know that only of what a pointer reaches.
    fn through_address(&mut self, place: PlaceId) -> PlaceId {
        let node = self.program[place];
        match self.program[self.program.whole_object(place)].kind {
            PlaceKind::Local(local) if !self.program[local].is_register => {}
            PlaceKind::Global(_) => {}
            _ => return place,
        }
        let pointer = self.program.types.pointer_to(node.ty);
        let address = self.expose(place, ValueKind::Address(place), pointer, node.span);
        self.add_place(PlaceKind::Deref(address), node.ty, node.span)
    }

    /// The struct or union on the left of `.` or `->`.
    fn record_operand(&mut self, base: ExprId, selector: Selector) -> Option<(PlaceId, RecordId)> {
        let span = self.ast[base].span;
        let mut operand = self.operand(base);
        let mut ty = self.operand_type(operand);
        if selector.is_arrow {
            let pointer = self.read(operand);
            operand = Operand::Value(pointer);
            ty = self
                .types()
                .pointee(self.type_of(pointer))
                .unwrap_or(TypeId::VOID);
        }
        let TypeKind::Record(record) = self.types().kind(ty) else {
            self.not_a_record(operand, selector);
            return None;
        };
        let place = match operand {
            Operand::Place(place) => place,
            Operand::Value(pointer) if selector.is_arrow => {
                self.add_place(PlaceKind::Deref(pointer), ty, span)
            }
            Operand::Value(value) | Operand::Function(value) => {
                self.add_place(PlaceKind::Temporary(value), ty, span)
            }
        };
        self.require_complete(ty, span).then_some((place, record))
    }

    /// The anonymous members that lead to a field, and then the field.
    pub(super) fn field_path(
        &mut self,
        whole: RecordId,
        name: Name,
    ) -> Option<SmallVec<[FieldId; 2]>> {
        let (mut path, mut record) = (SmallVec::new(), whole);
        loop {
            let Some(&field) = self.fields.get(&(record, name.symbol)) else {
                self.annotations.add_field_use(name.span, whole, None);
                self.unknown_field(record, name);
                return None;
            };
            path.push(field);
            match (
                self.types()[field].name,
                self.types().kind(self.types()[field].ty),
            ) {
                (None, TypeKind::Record(inner)) => record = inner,
                _ => break,
            }
        }
        self.annotations
            .add_field_use(name.span, whole, path.last().copied());
        Some(path)
    }

    /// A bit-field that fits in an `int` computes as one, whatever its type (C11 6.3.1.1).
    pub(super) fn promote_bit_field(&mut self, place: PlaceId, value: ValueId) -> ValueId {
        match self.program.bit_field(place) {
            Some(_) => self.convert(value, self.computing_type(place)),
            None => value,
        }
    }

    /// The type that reading `place` gives.
    fn computing_type(&self, place: PlaceId) -> TypeId {
        let ty = self.program[place].ty.unqualified();
        match self.program.bit_field(place).map(|bits| bits.width) {
            Some(32) if !self.types().is_signed(ty) => TypeId::UNSIGNED_INT,
            Some(..=32) => TypeId::INT,
            _ => ty,
        }
    }
}
