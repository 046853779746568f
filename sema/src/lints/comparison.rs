//! Comparisons that do not compare what they seem to.

use std::cmp::Ordering;

use atomc_parser::ast::{self, ExprId, ExprKind, SpineLink};

use super::Linter;
use crate::constant::fold;
use crate::errors;
use crate::show::Show;
use crate::tree::{BinaryOperator, PlaceKind, ValueId, ValueKind};

impl Linter<'_> {
    pub(super) fn lint_comparison(
        &mut self,
        link: SpineLink,
        operator: BinaryOperator,
        left: ValueId,
        right: ValueId,
    ) {
        let span = self.ast[link.id].span;
        let warning = match (self.program[left].kind, self.program[right].kind) {
            _ if self
                .written_comparison(link.left)
                .is_some_and(|first| first.is_equality() == link.operator.is_equality()) =>
            {
                let ExprKind::Binary { right: middle, .. } = self.ast[link.left].kind else {
                    return;
                };
                errors::chained_comparison(
                    span,
                    self.ast[middle].span,
                    self.quote(self.ast[middle].span),
                )
            }
            (ValueKind::Decay(_), _) | (_, ValueKind::Decay(_))
                if self.compares_text(left, right) =>
            {
                let sides = [link.left, link.right].map(|it| self.ast[it].span);
                let top = self.place_to_include("<string.h>", span);
                errors::string_comparison(span, link.operator.text(), sides, self.rules, top)
                    .advice_if(
                        [left, right]
                            .iter()
                            .all(|&it| !self.program.is_string_literal(it))
                            && [left, right].iter().any(|&it| self.is_table_entry(it)),
                    )
            }
            (ValueKind::Load(one), ValueKind::Load(other))
                if self.program.is_same_variable(one, other)
                    && self.sources.text(self.ast[link.left].span)
                        == self.sources.text(self.ast[link.right].span)
                    && !self.types().is_floating(self.type_of(left)) =>
            {
                errors::fixed_comparison(
                    span,
                    fold::holds(operator, Some(Ordering::Equal)) == Some(true),
                    false,
                )
            }
            (_, ValueKind::Integer(0))
                if matches!(
                    operator,
                    BinaryOperator::Less | BinaryOperator::GreaterEqual
                ) && self.is_never_negative(left)
                    && self.is_literal(link.right) =>
            {
                errors::unsigned_comparison(
                    &self.show(left),
                    span,
                    operator == BinaryOperator::GreaterEqual,
                )
            }
            (_, ValueKind::Integer(_)) if self.joins_constants(link.right) => {
                errors::joined_constants(self.ast[link.right].span, false)
            }
            _ => return,
        };
        if !self.sources.is_from_macro(self.ast.operator_span(link.id)) {
            self.warn(warning);
        }
    }

    /// The operator, if `id` is a comparison without parentheses around it.
    pub(super) fn written_comparison(&self, id: ExprId) -> Option<ast::BinaryOperator> {
        match self.ast[id].kind {
            ExprKind::Binary { operator, .. } if operator.is_comparison() => Some(operator),
            _ => None,
        }
    }

    /// A string literal against anything but null, or an array of `char` against another or
    /// against an entry of a table. Any other pointer may well point into the array.
    fn compares_text(&self, left: ValueId, right: ValueId) -> bool {
        let is_text = |value: ValueId| {
            self.types()
                .pointee(self.type_of(value))
                .is_some_and(|it| self.types().is_character(it))
        };
        let is_array = |value: ValueId| matches!(self.program[value].kind, ValueKind::Decay(_));
        is_text(left)
            && is_text(right)
            && (self.program.is_string_literal(left)
                || self.program.is_string_literal(right)
                || [left, right]
                    .iter()
                    .all(|&it| is_array(it) || self.is_table_entry(it)))
    }

    fn is_table_entry(&self, value: ValueId) -> bool {
        matches!(self.program[value].kind, ValueKind::Load(place)
            if matches!(self.program[place].kind, PlaceKind::Element { .. } | PlaceKind::PointerElement { .. }))
    }

    fn is_never_negative(&self, value: ValueId) -> bool {
        let kind = self.types().kind(self.type_of(value));
        matches!(kind, crate::types::TypeKind::Integer { signed: false, .. })
            && fold::truth(&self.program[value]).is_none()
    }
}
