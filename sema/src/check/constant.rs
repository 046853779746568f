//! The expressions that must be constants, such as a `case` value (C11 6.6).

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, ExprKind, StaticAssertId};

use super::Checker;
use crate::constant::{address, fold};
use crate::errors;
use crate::show::Show;
use crate::tree::{ValueId, ValueKind};
use crate::types::TypeId;

impl Checker<'_> {
    /// Adds the operation `written`, or its `result` if that is a constant.
    pub(super) fn add_operation(
        &mut self,
        written: ValueKind,
        result: Option<ValueKind>,
        ty: TypeId,
        span: Span,
    ) -> ValueId {
        let id = self.add_value(result.unwrap_or(written), ty, span);
        if result.is_some() && self.function.is_open {
            self.program.folded.push((id, written));
        }
        id
    }

    /// The value of an integer constant expression, or `None` after reporting that it is none.
    pub(super) fn integer_constant(&mut self, id: ExprId, role: &str) -> Option<i128> {
        let value = self.value(id);
        self.require_integer_constant(value, role)
    }

    pub(super) fn require_integer_constant(&mut self, value: ValueId, role: &str) -> Option<i128> {
        let ty = self.type_of(value);
        let constant = self.known_integer(value);
        if constant.is_none() && !ty.is_error() {
            let error = if self.types().is_integer(ty) {
                errors::not_constant
            } else {
                errors::constant_not_integer
            };
            self.report(error(role, &self.show(value)));
        }
        constant
    }

    pub(super) fn known_integer(&self, value: ValueId) -> Option<i128> {
        let mut node = self.program[value];
        if !self.types().is_integer(node.ty) {
            return None;
        }
        let known = address::evaluate(&self.program, value).filter(|it| it.target.is_none())?;
        node.kind = ValueKind::Integer(known.offset);
        fold::exact(self.types(), &node)
    }

    pub(super) fn static_assert(&mut self, id: StaticAssertId) {
        let assertion = self.ast[id];
        if self.integer_constant(assertion.condition, "the condition of `_Static_assert`")
            == Some(0)
        {
            let message = assertion
                .message
                .and_then(|message| self.string_text(message));
            self.report(errors::static_assertion(
                message,
                self.ast[assertion.condition].span,
            ));
        }
    }

    pub(super) fn string_text(&self, id: ExprId) -> Option<String> {
        let ExprKind::String(symbol) = self.ast[id].kind else {
            return None;
        };
        Some(String::from_utf8_lossy(&self.interner.string(symbol).bytes).into_owned())
    }
}
