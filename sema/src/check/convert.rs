//! Conversions. [`Checker::convert`] makes every one of them, as a node of the tree.
//! [`Checker::coerce`] first asks whether the language allows it without a cast (C11 6.5.16.1).

use atomc_lexer::Symbol;

use super::Checker;
use crate::constant::{fold, wide};
use crate::show::Show;
use crate::tree::{Conversion, PlaceId, ValueId, ValueKind};
use crate::types::TypeId;

/// Where a value is going. The rule is the same for all four, but the error message is not.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Destination {
    Place(PlaceId),
    /// The variable, if the value initialises all of it.
    Initializer(Option<Symbol>),
    Argument {
        callee: ValueId,
        position: usize,
    },
    Result,
}

impl Checker<'_> {
    /// Converts a scalar to a scalar type, or anything to `void`.
    #[inline]
    pub(super) fn convert(&mut self, value: ValueId, to: TypeId) -> ValueId {
        match self.type_of(value) == to {
            true => value,
            false => self.change_type(value, to),
        }
    }

    fn change_type(&mut self, value: ValueId, to: TypeId) -> ValueId {
        let (types, node) = (self.types(), self.program[value]);
        if node.ty.is_error() || to.is_error() {
            return self.error_value(node.span);
        }
        let constant =
            fold::convert(types, &node, to).or_else(|| wide::narrow(&self.program, value, to));
        let written = ValueKind::Convert(Conversion::between(types, node.ty, to), value);
        self.add_operation(written, constant, to, node.span)
    }

    /// Nothing computes in less than an `int` (C11 6.3.1.1).
    pub(super) fn promote(&mut self, value: ValueId) -> ValueId {
        self.convert(value, self.types().promoted(self.type_of(value)))
    }

    /// Converts a value that is assigned, passed or returned.
    #[inline]
    pub(super) fn coerce(&mut self, value: ValueId, to: TypeId, target: Destination) -> ValueId {
        match self.type_of(value) == to.unqualified() {
            true => value,
            false => self.coerce_other(value, to.unqualified(), target),
        }
    }

    fn coerce_other(&mut self, value: ValueId, to: TypeId, target: Destination) -> ValueId {
        if !self.can_become(value, to) {
            return self.mismatch(value, to, target, Vec::new());
        }
        if self.types().is_pointer(to) || self.types().is_pointer(self.type_of(value)) {
            self.check_pointer_conversion(value, to);
        }
        if self.unevaluated == 0 {
            self.annotations.conversions.push((value, to));
        }
        self.change_type(value, to)
    }

    /// Whether `value` converts to the unqualified type `to` without a cast.
    pub(super) fn can_become(&self, value: ValueId, to: TypeId) -> bool {
        let (from, types) = (self.type_of(value), self.types());
        from == to
            || types.is_arithmetic(from) && types.is_arithmetic(to)
            || self.pointer_can_become(value, to)
            || from.is_error()
            || to.is_error()
    }
}
