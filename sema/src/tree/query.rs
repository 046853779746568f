//! Questions about a node that the checker and its warnings share.

use super::{BinaryOperator, FunctionId, LocalId, PlaceId, PlaceKind, Program, ValueId, ValueKind};

impl Program {
    /// The function that `value` calls directly.
    pub(crate) fn called_function(&self, value: ValueId) -> Option<FunctionId> {
        let ValueKind::Call { callee, .. } = self[value].kind else {
            return None;
        };
        self.named_function(callee)
    }

    pub(crate) fn named_function(&self, callee: ValueId) -> Option<FunctionId> {
        match self[callee].kind {
            ValueKind::Function(function) => Some(function),
            _ => None,
        }
    }

    pub(crate) fn is_spine(&self, value: ValueId) -> bool {
        matches!(
            self[value].kind,
            ValueKind::Binary(..) | ValueKind::Convert(..)
        )
    }

    /// The operand of a comma that gives the value.
    pub(crate) fn last_of_commas(&self, mut value: ValueId) -> ValueId {
        while let ValueKind::Binary(BinaryOperator::Comma, _, last) = self[value].kind {
            value = last;
        }
        value
    }

    pub(crate) fn is_string_literal(&self, value: ValueId) -> bool {
        let ValueKind::Decay(place) = self[value].kind else {
            return false;
        };
        matches!(self[place].kind, PlaceKind::String(_))
    }

    pub(crate) fn is_array_parameter(&self, place: PlaceId) -> bool {
        match self[place].kind {
            PlaceKind::Local(local) => self[local].is_array_parameter,
            _ => false,
        }
    }

    /// Whether both name one variable, which reads the same each time.
    pub fn is_same_variable(&self, one: PlaceId, other: PlaceId) -> bool {
        let is_same = match (self[one].kind, self[other].kind) {
            (PlaceKind::Local(one), PlaceKind::Local(other)) => one == other,
            (PlaceKind::Global(one), PlaceKind::Global(other)) => one == other,
            _ => false,
        };
        is_same && !self[one].ty.is_volatile()
    }

    pub(crate) fn right_operand(&self, node: ValueId) -> Option<ValueId> {
        match self[node].kind {
            ValueKind::Binary(_, _, right) => Some(right),
            _ => None,
        }
    }

    pub(crate) fn loaded_local(&self, value: ValueId) -> Option<LocalId> {
        let ValueKind::Load(place) = self[value].kind else {
            return None;
        };
        match self[place].kind {
            PlaceKind::Local(local) => Some(local),
            _ => None,
        }
    }

    /// The local that `place` is, or is a part of.
    #[inline]
    pub(crate) fn local_around(&self, place: PlaceId) -> Option<LocalId> {
        match self[self.whole_object(place)].kind {
            PlaceKind::Local(local) => Some(local),
            _ => None,
        }
    }
}
