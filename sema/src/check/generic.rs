//! `_Generic`, which stands for the one expression whose type matches (C11 6.5.1.1).

use atomc_diagnostics::Span;
use atomc_parser::ast::{Association, ExprId, List};

use super::{Checker, Operand};
use crate::errors;
use crate::show::Show;
use crate::types::TypeId;

impl Checker<'_> {
    pub(super) fn generic(
        &mut self,
        controlling: ExprId,
        associations: List<Association>,
        span: Span,
    ) -> Operand {
        let controlling = self.without_evaluating(|checker| checker.value_or_void(controlling));
        let (ty, associations) = (self.type_of(controlling), &self.ast[associations]);
        let choices = self.generic_choices(associations);
        let is_match = |choice: &Option<TypeId>| {
            choice.is_some_and(|choice| self.types().compatible(choice, ty))
        };
        let chosen = choices
            .iter()
            .position(is_match)
            .or_else(|| choices.iter().position(Option::is_none));
        let mut result = None;
        for (position, association) in associations.iter().enumerate() {
            if Some(position) == chosen && !ty.is_error() {
                result = Some(self.operand(association.value));
            } else {
                self.without_evaluating(|checker| checker.operand(association.value));
            }
        }
        result.unwrap_or_else(|| {
            Operand::Value(if ty.is_error() {
                self.error_value(span)
            } else {
                self.fail(errors::generic_without_match(&self.show(controlling)))
            })
        })
    }

    /// The type of each association; `None` for `default`.
    fn generic_choices(&mut self, associations: &[Association]) -> Vec<Option<TypeId>> {
        let mut choices: Vec<Option<TypeId>> = Vec::new();
        for association in associations {
            let choice = association
                .type_name
                .map(|type_name| self.type_name(type_name).0);
            let types = self.types();
            let repeats = |earlier: &Option<TypeId>| match (*earlier, choice) {
                (Some(one), Some(other)) => {
                    types.compatible(one, other) && !one.is_error() && !other.is_error()
                }
                (one, other) => one == other,
            };
            if let Some(first) = choices.iter().position(repeats) {
                self.report(errors::generic_repeated(
                    association.span,
                    associations[first].span,
                ));
            } else if choice
                .is_some_and(|ty| !types.is_complete(ty) || types.is_variably_modified(ty))
            {
                self.report(errors::generic_type(association.span));
            }
            choices.push(choice);
        }
        choices
    }
}
