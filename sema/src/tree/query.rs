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
    pub(crate) fn is_same_variable(&self, one: PlaceId, other: PlaceId) -> bool {
        let is_same = match (self[one].kind, self[other].kind) {
            (PlaceKind::Local(one), PlaceKind::Local(other)) => one == other,
            (PlaceKind::Global(one), PlaceKind::Global(other)) => one == other,
            _ => false,
        };
        is_same && !self[one].ty.is_volatile()
    }

    /// Whether evaluating `value` can change anything.
    pub(crate) fn has_effects(&self, value: ValueId) -> bool {
        let (bottom, spine) = self.left_spine(value);
        let at_bottom = match self[bottom].kind {
            ValueKind::Integer(_)
            | ValueKind::Float(_)
            | ValueKind::LongDouble(_)
            | ValueKind::Function(_)
            | ValueKind::SizeOf(_) => false,
            ValueKind::Load(place) | ValueKind::Address(place) | ValueKind::Decay(place) => {
                self.place_has_effects(place)
            }
            ValueKind::Unary(_, operand) => self.has_effects(operand),
            ValueKind::Conditional {
                condition,
                then,
                otherwise,
            } => [condition, then, otherwise]
                .into_iter()
                .any(|it| self.has_effects(it)),
            _ => true,
        };
        at_bottom
            || spine
                .filter_map(|node| self.right_operand(node))
                .any(|it| self.has_effects(it))
    }

    pub(crate) fn place_has_effects(&self, place: PlaceId) -> bool {
        match self[place].kind {
            PlaceKind::Local(_) | PlaceKind::Global(_) | PlaceKind::String(_) => false,
            PlaceKind::Deref(value) | PlaceKind::Temporary(value) => self.has_effects(value),
            PlaceKind::Element { array, index } => {
                self.place_has_effects(array) || self.has_effects(index)
            }
            PlaceKind::PointerElement { pointer, index } => {
                self.has_effects(pointer) || self.has_effects(index)
            }
            PlaceKind::Member { record, .. } => self.place_has_effects(record),
            PlaceKind::Literal(_) => true,
        }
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
