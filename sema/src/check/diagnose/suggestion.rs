//! The small change that would give a value the type that is wanted, such as a `&` or an index.

use crate::check::Checker;
use crate::errors::Suggestion;
use crate::show::Show;
use crate::tree::{PlaceKind, ValueId, ValueKind};
use crate::types::TypeId;

impl Checker<'_> {
    pub(in crate::check) fn suggestion(&self, value: ValueId, to: TypeId) -> Suggestion {
        let (types, node) = (self.types(), self.program[value]);
        let fits = |ty| self.fits_as_it_is(ty, to);
        let span_of = |value: ValueId| self.program[value].span;
        let wanted = types.pointee(to);
        let is_wanted = |ty| {
            wanted.is_some_and(|wanted| {
                wanted.is_void() || types.compatible_but_for_qualifiers(ty, wanted)
            })
        };
        let place = match node.kind {
            ValueKind::Load(place) | ValueKind::Decay(place) | ValueKind::Address(place) => {
                Some(self.program[place])
            }
            _ => None,
        };
        match (node.kind, place.map(|place| place.kind)) {
            (ValueKind::Decay(_), Some(PlaceKind::String(string))) if types.is_integer(to) => {
                Suggestion::Character {
                    is_single: self.program[string].len() == 2,
                }
            }
            (ValueKind::Integer(_), _)
                if self.is_character_literal(value)
                    && wanted.is_some_and(|it| types.is_character(it)) =>
            {
                Suggestion::String
            }
            (ValueKind::Address(inner), _) if self.decayed_fits(self.program[inner].ty, to) => {
                Suggestion::DropAmpersand
            }
            (_, Some(PlaceKind::Deref(pointer))) if fits(self.type_of(pointer)) => {
                Suggestion::DropStar
            }
            (ValueKind::Load(_), Some(PlaceKind::Element { array, .. })) if is_wanted(node.ty) => {
                Suggestion::DropIndex(self.program[array].span)
            }
            (ValueKind::Load(_), Some(PlaceKind::PointerElement { pointer, .. }))
                if is_wanted(node.ty) =>
            {
                Suggestion::DropIndex(span_of(pointer))
            }
            (ValueKind::Load(_), _) if is_wanted(node.ty) && self.rules.has_pointers => {
                Suggestion::TakeAddress
            }
            (ValueKind::Binary(_, left, right), _)
                if self.program.is_string_literal(left)
                    || self.program.is_string_literal(right) =>
            {
                Suggestion::Concatenate
            }
            _ if types.pointee(node.ty).is_some_and(fits) && self.is_array(value) => {
                Suggestion::PickElement
            }
            _ if types.pointee(node.ty).is_some_and(fits) => Suggestion::Dereference,
            _ if node.ty == TypeId::VOID_POINTER
                && matches!(node.kind, ValueKind::Integer(0))
                && types.is_arithmetic(to) =>
            {
                Suggestion::Zero
            }
            _ if types.record(node.ty).is_some() && types.is_arithmetic(to) => {
                Suggestion::PickField
            }
            _ if self.type_text(node.ty) == self.type_text(to) => Suggestion::SameName,
            _ if types
                .pointee(node.ty)
                .is_some_and(|row| types.array(row).is_some())
                && wanted.is_some() =>
            {
                Suggestion::Rows
            }
            _ => Suggestion::None,
        }
    }

    /// Like [`Checker::suggestion`], but knows what the commonest functions are for.
    pub(in crate::check) fn argument_suggestion(
        &self,
        callee: ValueId,
        position: usize,
        value: ValueId,
        to: TypeId,
    ) -> Suggestion {
        let suggestion = self.suggestion(value, to);
        let name = self
            .program
            .named_function(callee)
            .map(|id| &self.program[id])
            .filter(|it| it.body.is_none());
        match (
            name.map_or("", |it| self.interner.name(it.name)),
            position,
            suggestion,
        ) {
            (_, _, Suggestion::String | Suggestion::Character { is_single: true }) => suggestion,
            ("put_i" | "put_d" | "put_c" | "put_s", ..)
                if !self.reported.is_suspect(self.origin_of(value)) =>
            {
                self.printer_for(self.type_of(value))
                    .map_or(suggestion, Suggestion::Printer)
            }
            ("printf" | "scanf", 0, _) | ("fprintf" | "fscanf" | "sprintf" | "sscanf", 1, _) => {
                Suggestion::Format
            }
            ("fprintf" | "fscanf", 0, _) if self.program.is_string_literal(value) => {
                Suggestion::Stream
            }
            ("free", _, Suggestion::TakeAddress) => Suggestion::None,
            (_, _, Suggestion::TakeAddress)
                if self.wants_array(callee, position)
                    || self
                        .types()
                        .pointee(to)
                        .is_some_and(|it| self.types().is_character(it))
                        && name.is_some() =>
            {
                Suggestion::DeclareArray
            }
            _ => suggestion,
        }
    }

    fn printer_for(&self, ty: TypeId) -> Option<&'static str> {
        let types = self.types();
        match types.pointee(ty) {
            Some(element) => types.is_character(element).then_some("put_s"),
            None if types.is_character(ty) => Some("put_c"),
            None if types.is_floating(ty) => Some("put_d"),
            None => types.is_integer(ty).then_some("put_i"),
        }
    }

    /// Whether an object of type `ty` would itself have been the right thing to write.
    fn decayed_fits(&self, ty: TypeId, to: TypeId) -> bool {
        let types = self.types();
        match (types.array(ty), types.pointee(to)) {
            (Some((element, _)), Some(wanted)) => {
                types.compatible_but_for_qualifiers(element, wanted)
            }
            _ => self.fits_as_it_is(ty, to),
        }
    }

    fn fits_as_it_is(&self, ty: TypeId, to: TypeId) -> bool {
        let types = self.types();
        types.compatible_but_for_qualifiers(ty, to)
            || types.is_arithmetic(ty) && types.is_arithmetic(to)
    }
}
