//! Conditions that read like mathematics or English, and mean something else in C.

use atomc_parser::ast::{self, ExprId, ExprKind, SpineLink};

use super::Linter;
use crate::constant::fold;
use crate::errors;
use crate::show::Show;
use crate::tree::{BinaryOperator, Conversion, PlaceId, ValueId, ValueKind};
use crate::types::TypeId;

/// `variable operator constant`
#[derive(Clone, Copy)]
struct Test {
    variable: PlaceId,
    operator: BinaryOperator,
    constant: f64,
    is_real: bool,
}

impl Test {
    fn holds_for(self, number: f64) -> bool {
        fold::holds(self.operator, number.partial_cmp(&self.constant)) == Some(true)
    }

    /// The constant, and the nearest value of the variable's type on each side of it.
    fn points(self) -> [f64; 3] {
        let it = self.constant;
        match self.is_real {
            true => [it.next_down(), it, it.next_up()],
            false => [it - 1.0, it, it + 1.0],
        }
    }
}

impl Linter<'_> {
    #[inline]
    pub fn lint_condition(&mut self, id: ExprId, value: ValueId, keyword: &str) {
        self.lint_lone_eof(id);
        if matches!(keyword, "while" | "for")
            && !self.sources.is_from_macro(self.ast.operator_span(id))
        {
            self.lint_narrow_variable(id);
        }
        if self.lint_assigned_comparison(id) {
            return;
        }
        let warning = match (self.ast[id].kind, self.program[value].kind) {
            (
                ExprKind::Assign {
                    operator: None,
                    value: assigned,
                    ..
                },
                _,
            ) if keyword == "if" || !self.fetches_next(assigned) => match self.sign_after_equal(id)
            {
                Some((both, b"=!")) => errors::reversed_not_equal(both),
                _ => errors::assignment_in_condition(self.ast.operator_span(id)),
            },
            (ExprKind::Binary { left, right, .. }, ValueKind::Integer(truth))
                if self.written_comparison(id).is_some()
                    && self.is_literal(left)
                    && self.is_literal(right) =>
            {
                errors::fixed_comparison(self.ast[id].span, truth != 0, true)
            }
            (_, ValueKind::Function(_)) => errors::function_as_condition(&self.show(value)),
            (_, ValueKind::Decay(_)) if self.rules.has_pointers => {
                errors::array_as_condition(&self.show(value))
                    .advice_if(self.program.is_string_literal(value))
            }
            _ => return,
        };
        if !self.sources.is_from_macro(self.ast.operator_span(id)) {
            self.warn(warning);
        }
    }

    /// `c = getchar() != EOF` in a condition. `(ok = f() == 0)` may be meant.
    #[inline]
    fn lint_assigned_comparison(&mut self, written: ExprId) -> bool {
        let id = self.ast.without_parens(written);
        if let ExprKind::Assign {
            operator: None,
            target,
            value,
            ..
        } = self.ast[id].kind
            && let (first, mut links) = self.ast.left_spine(value)
            && let ExprKind::Call { .. } = self.ast[first].kind
            && let Some(test) = links.next().filter(|it| it.operator.is_comparison())
            && !(test.operator.is_equality()
                && self.sources.text(self.ast[test.right].span) == b"0")
            && self
                .value_of(id)
                .is_some_and(|it| self.type_of(it) != TypeId::BOOL)
            && let Some(name) = self.quote(self.ast[target].span)
            && !self.sources.is_from_macro(self.ast.operator_span(id))
        {
            let meant = self.ast[target].span.to(self.ast[first].span);
            let warning = errors::assigned_comparison(&name, test.operator.text(), meant);
            self.warn(warning.advice_if(id != written));
            return true;
        }
        false
    }

    /// The right side of the idioms `while (c = *s++)` and `while (node = next(list))`.
    fn fetches_next(&self, id: ExprId) -> bool {
        matches!(
            self.ast[id].kind,
            ExprKind::Call { .. }
                | ExprKind::Index { .. }
                | ExprKind::Member { .. }
                | ExprKind::Unary {
                    operator: ast::UnaryOperator::Dereference,
                    ..
                }
        )
    }

    pub fn lint_logical(&mut self, link: SpineLink, left: ValueId, right: ValueId) {
        let span = self.ast[link.id].span;
        if self.sources.is_from_macro(self.ast.operator_span(link.id)) {
            return;
        }
        for written in [link.left, link.right] {
            self.lint_lone_eof(written);
            self.lint_assigned_comparison(written);
            let side = self.ast.without_parens(written);
            if let ExprKind::Assign {
                operator: None,
                value,
                ..
            } = self.ast[side].kind
                && self.is_literal(value)
            {
                let warning = errors::assignment_in_condition(self.ast.operator_span(side));
                self.warn(warning.advice_if(true));
            }
        }
        if let ExprKind::Binary {
            operator,
            left: subject,
            ..
        } = self.ast[link.left].kind
            && operator.is_equality()
            && self.is_literal(link.right)
        {
            let subject = self.quote(self.ast[subject].span);
            return self.warn(errors::lone_constant(
                link.operator.text(),
                self.ast[link.right].span,
                subject,
                operator.text(),
            ));
        }
        if let (Some(one), Some(other)) = (self.test(left), self.test(right))
            && self.program.is_same_variable(one.variable, other.variable)
        {
            // The two constants cut the number line into pieces; try a point of each.
            let is_or = link.operator == ast::BinaryOperator::Or;
            let mut points = [one, other].into_iter().flat_map(Test::points);
            if points.all(|point| one.holds_for(point) == is_or || other.holds_for(point) == is_or)
            {
                self.warn(errors::contradiction(
                    span,
                    self.ast.operator_span(link.id),
                    is_or,
                ));
            }
        }
    }

    pub(super) fn is_literal(&self, id: ExprId) -> bool {
        matches!(
            self.ast[id].kind,
            ExprKind::Integer(_) | ExprKind::Character(_) | ExprKind::String(_)
        ) && !self.sources.is_from_macro(self.ast[id].span)
    }

    fn test(&self, value: ValueId) -> Option<Test> {
        let ValueKind::Binary(operator, mut left, right) = self.program[value].kind else {
            return None;
        };
        let (constant, is_real) = match self.program[right].kind {
            _ if !operator.is_comparison() => return None,
            ValueKind::Float(real) if real.is_finite() => (real, true),
            // Small enough that it and its neighbours are exact.
            _ => (
                i32::try_from(fold::exact(self.types(), &self.program[right])?)
                    .ok()?
                    .into(),
                false,
            ),
        };
        if let ValueKind::Convert(Conversion::Integer, inner) = self.program[left].kind
            && self.types().size(self.type_of(inner)) < self.types().size(self.type_of(left))
        {
            left = inner;
        }
        let ValueKind::Load(variable) = self.program[left].kind else {
            return None;
        };
        Some(Test {
            variable,
            operator,
            constant,
            is_real,
        })
    }

    /// `1 || 2`, which is just 1.
    pub(super) fn joins_constants(&self, id: ExprId) -> bool {
        let ExprKind::Binary {
            operator, right, ..
        } = self.ast[self.ast.without_parens(id)].kind
        else {
            return false;
        };
        operator == ast::BinaryOperator::Or
            && self.is_literal(right)
            && !matches!(self.sources.text(self.ast[right].span), b"0" | b"1")
    }

    pub fn lint_case(&mut self, id: ExprId) {
        if self.joins_constants(id) {
            self.warn(errors::joined_constants(self.ast[id].span, true));
        }
    }
}
