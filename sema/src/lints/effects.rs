//! Statements that compute something and then throw it away.

use atomc_diagnostics::Span;
use atomc_parser::ast::{self, ExprId, ExprKind};

use super::Linter;
use crate::errors::{self, Idle};
use crate::show::Show;
use crate::tree::{BinaryOperator, PlaceId, ValueId, ValueKind};
use crate::types::Qualifiers;

impl Linter<'_> {
    /// Looks at an expression whose value is not used.
    #[inline]
    pub fn lint_dropped(&mut self, id: ExprId, value: ValueId) {
        match self.program[value].kind {
            ValueKind::Assign(place, assigned) => self.lint_assigned(id, place, assigned),
            ValueKind::Call { .. } if self.is_pure_call(value) => {
                self.warn(errors::no_effect(self.ast[id].span, Idle::Result));
            }
            ValueKind::Call { .. } | ValueKind::Update(_) => {}
            _ => self.lint_idle(id, value),
        }
    }

    #[inline]
    fn lint_assigned(&mut self, id: ExprId, place: PlaceId, assigned: ValueId) {
        let span = self.ast[id].span;
        let warning = match self.program[assigned].kind {
            ValueKind::Load(source) if self.program.is_same_variable(place, source) => {
                errors::no_effect(span, Idle::SelfAssignment)
            }
            ValueKind::Update(update)
                if self
                    .program
                    .is_same_variable(place, self.program[update].place)
                    && self.program[update].yields_old =>
            {
                errors::no_effect(span, Idle::UndoneIncrement(self.program[assigned].span))
            }
            _ => match self.sign_after_equal(id) {
                Some((both, b"=+")) => errors::reversed_assignment('+', both),
                // `x=-1` is a usual way to write `x = -1`; `x =- 1` is not.
                Some((both, b"=-"))
                    if self.sources.text(Span::new(both.end, both.end + 1)) == b" " =>
                {
                    errors::reversed_assignment('-', both)
                }
                _ => return,
            },
        };
        if !self.sources.is_from_macro(self.ast.operator_span(id)) {
            self.warn(warning);
        }
    }

    /// The place and the text from the `=` of an assignment to the sign that begins its value.
    #[inline]
    pub(super) fn sign_after_equal(&self, id: ExprId) -> Option<(Span, &[u8])> {
        let ExprKind::Assign { value, .. } = self.ast[id].kind else {
            return None;
        };
        let ExprKind::Unary { .. } = self.ast[value].kind else {
            return None;
        };
        let both = self.ast.operator_span(id).to(self.ast.operator_span(value));
        Some((both, self.sources.text(both)))
    }

    fn lint_idle(&mut self, id: ExprId, value: ValueId) {
        let (id, ty) = (self.ast.without_parens(id), self.type_of(value));
        let span = self.ast[id].span;
        if ty.is_void()
            || ty.is_error()
            || self.follows_error(span)
            || self.sources.is_from_macro(self.ast.operator_span(id))
        {
            return;
        }
        let idle = match (self.ast[id].kind, self.program[value].kind) {
            (
                ExprKind::Binary {
                    operator: ast::BinaryOperator::Comma,
                    right,
                    ..
                },
                ValueKind::Binary(_, _, last),
            ) => match self.ast.operator_span(id) {
                comma if self.is_between_digits(comma) => Idle::DecimalComma(comma),
                _ => return self.lint_dropped(right, last),
            },
            _ if !self.rules.has_decrement && self.sources.text(span).starts_with(b"--") => {
                Idle::TwoNegations
            }
            (
                ExprKind::Binary {
                    operator: ast::BinaryOperator::Equal,
                    ..
                },
                _,
            ) => Idle::Comparison(self.ast.operator_span(id)),
            (
                ExprKind::Unary {
                    operator: ast::UnaryOperator::Dereference,
                    operand,
                    ..
                },
                _,
            ) if self.is_postfix_step(operand) => Idle::PointerStep,
            (
                ExprKind::Binary {
                    operator: ast::BinaryOperator::And | ast::BinaryOperator::Or,
                    ..
                }
                | ExprKind::Conditional { .. },
                ValueKind::Integer(_),
            ) => return,
            (ExprKind::Statements(_), _) => return,
            (_, ValueKind::Function(_)) => Idle::Function,
            (_, ValueKind::Load(place)) if self.program[place].ty.is_volatile() => return,
            (ExprKind::Binary { operator, left, .. }, ValueKind::Binary(_, changed, _))
                if !operator.is_comparison()
                    && !matches!(operator, ast::BinaryOperator::And | ast::BinaryOperator::Or)
                    && self.types().is_arithmetic(ty)
                    && let ValueKind::Load(place) =
                        self.program[self.unconverted(changed)].kind
                    && self.types().is_arithmetic(self.program[place].ty)
                    && !(self.program[place].ty.qualifiers()).contains(Qualifiers::CONST)
                    && let ExprKind::Name(name) = self.ast[left].kind =>
            {
                Idle::Unstored(self.name(name))
            }
            (_, ValueKind::Binary(operator, ..))
                if !matches!(operator, BinaryOperator::And | BinaryOperator::Or) =>
            {
                Idle::Value
            }
            _ if self.program.has_effects(value) => return,
            _ => Idle::Value,
        };
        self.warn(errors::no_effect(span, idle));
    }

    /// `if (a > b, a > c)`
    pub(super) fn lint_comma_in_condition(&mut self, condition: ExprId) {
        let (mut rest, mut parts, mut commas) = (condition, Vec::new(), Vec::new());
        while let ExprKind::Binary {
            operator: ast::BinaryOperator::Comma,
            left,
            right,
            ..
        } = self.ast[rest].kind
        {
            commas.push(self.ast.operator_span(rest));
            parts.push(self.ast.without_parens(right));
            rest = left;
        }
        parts.push(self.ast.without_parens(rest));
        let is_test = |&it: &ExprId| self.written_comparison(it).is_some();
        if let Some(lost) = parts[1..].iter().position(is_test)
            && !self.sources.is_from_macro(commas[lost])
        {
            let joins = if parts.iter().all(is_test) {
                &commas[..]
            } else {
                &[]
            };
            self.warn(errors::comma_in_condition(commas[lost], joins));
            let spans = parts[1..].iter().map(|&it| self.ast[it].span);
            self.explained.extend(spans);
        }
    }

    /// `else (x < 0);`. Returns whether it gave a warning.
    pub(super) fn lint_else_condition(&mut self, body: ExprId) -> bool {
        let (span, test) = (self.ast[body].span, self.ast.without_parens(body));
        let is_there = test != body
            && self.written_comparison(test).is_some()
            && self.value_of(body).is_some()
            && !self.sources.is_from_macro(span);
        if is_there {
            self.warn(errors::no_effect(span, Idle::ElseCondition));
        }
        is_there
    }

    fn is_postfix_step(&self, id: ExprId) -> bool {
        matches!(self.ast[id].kind, ExprKind::Unary { operator, .. } if operator.is_postfix())
    }

    fn is_between_digits(&self, mark: Span) -> bool {
        let around = self.sources.text(Span::new(mark.start - 1, mark.end + 1));
        matches!(around, [b'0'..=b'9', _, b'0'..=b'9'])
    }
}
