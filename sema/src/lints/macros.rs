//! Macros that are taken for constants or functions, though they only paste text.
//!
//! Each operator's place says whether it was written in a macro's body, in an argument, or around
//! the use. The text has been torn apart if the tree does not nest as those three do.

use atomc_diagnostics::{Expansion, Span};
use atomc_parser::ast::{BinaryOperator, ExprId, ExprKind};
use rustc_hash::FxHashMap;

use super::Linter;
use crate::errors;
use crate::show::Show;

/// How many nodes after a repeated argument may be the `?:` that chooses between its copies.
const LONGEST_BODY: usize = 200;

impl<'a> Linter<'a> {
    pub(super) fn lint_macros(&mut self) {
        let sources = self.sources;
        if sources
            .expansions()
            .iter()
            .all(|it| !self.has_operators(it))
        {
            return;
        }
        let mut effects = FxHashMap::default();
        for (id, expression) in self.ast.expressions.iter() {
            match expression.kind {
                // Parentheses, which a careful macro has everywhere, keep an operand whole.
                ExprKind::Binary { left, right, .. }
                    if self.is_operator(left) || self.is_operator(right) =>
                {
                    self.lint_torn_body(id, left, right);
                    self.lint_torn_argument(id, left, right);
                }
                ExprKind::Conditional {
                    then, otherwise, ..
                } => _ = self.lint_torn_conditional(id, then, otherwise),
                ExprKind::Unary { .. } | ExprKind::Call { .. } if self.has_effect(id) => {
                    if let Some(first) = effects.insert(self.ast.operator_span(id), id) {
                        self.lint_repeated_argument(first, id);
                    }
                }
                _ => {}
            }
        }
    }

    fn is_operator(&self, id: ExprId) -> bool {
        matches!(
            self.ast[id].kind,
            ExprKind::Binary { .. } | ExprKind::Unary { .. }
        )
    }

    fn has_operators(&self, expansion: &Expansion) -> bool {
        let is_operator = |it: &u8| b"+-*/%<>&|^?".contains(it);
        !self.sources.is_built_in(expansion.name)
            && self.sources.text(expansion.body).iter().any(is_operator)
    }

    /// The user's macro that has this operator in its body. An operator at an end of the body, as
    /// in `#define AND &&`, is meant to join what is outside.
    fn owner(&self, id: ExprId) -> Option<&'a Expansion> {
        let at = self.ast.operator_span(id);
        let it = self.sources.expansion_at(at.start)?;
        let is_prefix = matches!(self.ast[id].kind, ExprKind::Unary { .. });
        let is_inside = (is_prefix || it.in_definition(at.start) > it.body.start)
            && it.in_definition(at.end) < it.body.end;
        (is_inside && !self.sources.is_built_in(it.name)).then_some(it)
    }

    /// The operator of `id`, if it is written in the same file or macro body as `call`.
    fn operator_beside(&self, id: ExprId, call: Span) -> Option<Span> {
        let at = self.ast.operator_span(id);
        let body = |it: Span| self.sources.expansion_at(it.start).map(std::ptr::from_ref);
        (self.is_operator(id) && body(at) == body(call)).then_some(at)
    }

    /// Whether grouping from the left gives another value than grouping from the right.
    fn order_matters(&self, first: ExprId, second: ExprId) -> bool {
        use BinaryOperator::*;
        let ExprKind::Binary {
            operator: second, ..
        } = self.ast[second].kind
        else {
            return true;
        };
        match self.ast[first].kind {
            ExprKind::Binary { operator, .. } => match operator {
                Add => !matches!(second, Add | Subtract),
                Multiply => !matches!(second, Multiply | Divide),
                And | Or | BitAnd | BitOr | BitXor | Comma => operator != second,
                _ => true,
            },
            ExprKind::Unary { operator, .. } if operator.text() == "-" => {
                !matches!(second, Multiply | Divide | Remainder)
            }
            _ => true,
        }
    }

    /// `seconds / HOUR` and `SIZE * 2`, where the operator of `id` is in the macro.
    fn lint_torn_body(&mut self, id: ExprId, mut left: ExprId, right: ExprId) -> Option<()> {
        let expansion = self.owner(id)?;
        let call = expansion.call;
        let before = |it| {
            self.operator_beside(it, call)
                .filter(|at| at.end <= call.start)
        };
        while let ExprKind::Binary { right: inner, .. } = self.ast[left].kind
            && before(left).and(before(inner)).is_some()
        {
            left = inner;
        }
        let outside = before(left).filter(|_| self.order_matters(left, id));
        let outside = outside.or(self.operator_after(right, call))?;
        self.torn_body(expansion, outside)
    }

    fn operator_after(&self, id: ExprId, call: Span) -> Option<Span> {
        let at = self.operator_beside(id, call)?;
        (at.start >= call.end).then_some(at)
    }

    /// `MAX(a, b) + 1`, where the body is a bare `?:`.
    fn lint_torn_conditional(&mut self, id: ExprId, then: ExprId, otherwise: ExprId) -> Option<()> {
        let ExprKind::Conditional { condition, .. } = self.ast[id].kind else {
            return None;
        };
        let expansion = self.owner(self.ast.without_parens(condition))?;
        let end = |it: Span| self.sources.resolve(it).end;
        let outside = self.operator_after(otherwise, expansion.call)?;
        let is_in_body = end(self.ast[then].span) <= end(expansion.call);
        (is_in_body && !self.sources.is_from_macro(outside))
            .then(|| self.torn_body(expansion, outside))?
    }

    fn torn_body(&mut self, expansion: &Expansion, operator: Span) -> Option<()> {
        let name = self.quote(expansion.name)?;
        if self.reported.insert(expansion.name) {
            self.warn(errors::torn_macro(&name, expansion, operator));
        }
        None
    }

    /// `AREA(side + 2)`, where the operator of `id` is in an argument.
    fn lint_torn_argument(&mut self, id: ExprId, left: ExprId, right: ExprId) -> Option<()> {
        let at = self.ast.operator_span(id);
        let tears = |inner: ExprId| {
            let expansion = self.operator_owner_around(inner, at)?;
            (inner == right || self.order_matters(inner, id)).then_some(expansion)
        };
        let expansion = tears(left).or_else(|| tears(right))?;
        // The operator may be a whole argument, as in `APPLY(a, +, b)`.
        let before = self.sources.text(Span::new(expansion.call.start, at.start));
        let is_whole = matches!(before.trim_ascii_end().last(), Some(b',' | b'('));
        let name = self.quote(expansion.name)?;
        if !is_whole && self.reported.insert(expansion.name) {
            self.warn(errors::torn_argument(&name, expansion, at));
        }
        None
    }

    /// The macro of the operator of `id`, if `at` is among the arguments of that use.
    fn operator_owner_around(&self, id: ExprId, at: Span) -> Option<&'a Expansion> {
        let expansion = self.is_operator(id).then(|| self.owner(id))??;
        let call = expansion.call;
        (!self.sources.is_from_macro(call) && call.start < at.start && at.end < call.end)
            .then_some(expansion)
    }

    /// Whether `id` steps a variable or reads a new value, runs, and is not itself from a macro.
    fn has_effect(&self, id: ExprId) -> bool {
        let changes = match self.ast[id].kind {
            ExprKind::Unary { operator, .. } => operator.is_step(),
            ExprKind::Call { callee, .. } => matches!(self.ast[callee].kind, ExprKind::Name(name)
                if matches!(self.interner.spelling(name), b"getchar" | b"getc" | b"fgetc" | b"rand" | b"get_i" | b"get_d" | b"get_c")),
            _ => false,
        };
        changes
            && !self.sources.is_from_macro(self.ast.operator_span(id))
            && self.annotations.expressions[id].is_some_and(|it| it.is_evaluated)
    }

    /// `TWICE(i++)`. A body with statements may repeat its argument on purpose.
    fn lint_repeated_argument(&mut self, first: ExprId, second: ExprId) -> Option<()> {
        let variable = match self.ast[second].kind {
            ExprKind::Unary { operand, .. } => self.quote(self.ast[operand].span),
            _ => None,
        };
        let (step, sources) = (self.ast.operator_span(second), self.sources);
        let later = self.ast.expressions.values().as_slice()[second.as_u32() as usize..].iter();
        let mut later = later.take(LONGEST_BODY);
        let are_alternatives = later.clone().any(|it| {
            matches!(it.kind, ExprKind::Conditional { condition, then, .. }
                if (condition.as_u32() + 1..=then.as_u32()).contains(&first.as_u32()) && then.as_u32() < second.as_u32())
        });
        let is_around = |it: &&Expansion| it.call.start < step.start && step.end < it.call.end;
        let expansion = later.find_map(|it| {
            let at = match it.kind {
                ExprKind::Binary { operator_start, .. } => operator_start,
                _ => it.span.start,
            };
            sources.expansion_at(at).filter(is_around)
        })?;
        let has_statements = sources.text(expansion.body).contains(&b';');
        let name = self.quote(expansion.name)?;
        if !are_alternatives && !has_statements && self.reported.insert(step) {
            let span = self.ast[second].span;
            self.warn(errors::repeated_argument(
                &name,
                variable,
                span,
                expansion.body,
            ));
        }
        None
    }

    /// `if (x) SWAP(a, b);`, where `next` is the second statement of the macro.
    pub(super) fn lint_guarded_macro(
        &mut self,
        header: Span,
        body: Span,
        next: Span,
    ) -> Option<()> {
        // Each statement but the last has its `;` from the macro.
        let expansion = self.sources.expansion_at(body.end)?;
        let (call, start) = (
            self.sources.resolve(expansion.call),
            self.sources.resolve(next).start,
        );
        let name = self.quote(expansion.name)?;
        if header.end <= call.start
            && start < call.end
            && expansion.in_definition(body.end) < expansion.body.end
        {
            self.warn(errors::guarded_macro(&name, call, expansion.body));
        }
        None
    }
}
