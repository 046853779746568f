//! `0.1 + 0.2 == 0.3`: a test for equality that only rounding makes fail.
//!
//! To compare two computed numbers is often right. So there is a warning only where both can be
//! worked out, from constants and from variables that keep their first value.

use rustc_hash::FxHashMap;

use super::Linter;
use crate::errors;
use crate::show::Show;
use crate::tree::{BinaryOperator, LocalId, PlaceKind, ValueId, ValueKind};
use crate::types::TypeId;

/// How many operators and variables deep a value is followed.
const DEEPEST: u32 = 6;

#[derive(Debug, Default)]
pub(super) struct Reals {
    /// The floating variables that nothing has changed so far, with their initialisers.
    pub first_values: FxHashMap<LocalId, ValueId>,
    /// The operands of each `==` and `!=` on floating numbers.
    pub tests: Vec<(ValueId, ValueId)>,
}

impl Linter<'_> {
    pub(super) fn lint_real_tests(&mut self) {
        for (left, right) in std::mem::take(&mut self.flow.reals.tests) {
            if let Some(one) = self.known_real(left, DEEPEST)
                && let Some(other) = self.known_real(right, DEEPEST)
                // A `float` against a `double` constant has a warning of its own.
                && [left, right].map(|it| self.type_of(self.unconverted(it)) == TypeId::FLOAT)
                    == [self.type_of(left) == TypeId::FLOAT; 2]
            {
                self.lint_near_miss((left, one), (right, other));
            }
        }
    }

    pub(super) fn lint_near_miss(&mut self, left: (ValueId, f64), right: (ValueId, f64)) {
        let is_float = self.type_of(left.0) == TypeId::FLOAT;
        let tolerance = if is_float { 1e-6 } else { 1e-14 };
        if left.1 != right.1 && (left.1 - right.1).abs() < tolerance * right.1.abs() {
            let side = |(id, real): (ValueId, f64)| match is_float {
                true => (self.show(id), (real as f32).to_string()),
                false => (self.show(id), real.to_string()),
            };
            self.warn(errors::rounded_apart(side(left), side(right)));
        }
    }

    fn known_real(&self, id: ValueId, depth: u32) -> Option<f64> {
        let node = self.program[id];
        let known = |it| self.known_real(it, depth.checked_sub(1)?);
        let real = match node.kind {
            _ if ![TypeId::FLOAT, TypeId::DOUBLE].contains(&node.ty) => return None,
            ValueKind::Float(real) => real,
            ValueKind::Convert(_, operand) => known(operand)?,
            ValueKind::Load(place) => match self.program[place].kind {
                PlaceKind::Local(local) => known(*self.flow.reals.first_values.get(&local)?)?,
                _ => return None,
            },
            ValueKind::Binary(operator, left, right) => {
                let (left, right) = (known(left)?, known(right)?);
                match operator {
                    BinaryOperator::Add => left + right,
                    BinaryOperator::Subtract => left - right,
                    BinaryOperator::Multiply => left * right,
                    BinaryOperator::Divide => left / right,
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(match node.ty {
            TypeId::FLOAT => (real as f32).into(),
            _ => real,
        })
    }
}
