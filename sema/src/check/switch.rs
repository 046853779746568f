//! `switch` (C11 6.8.4.2): a jump to one of its labels, chosen by a value.
//!
//! A `case` may stand anywhere in the body, so the open `switch` collects them as they come.

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, StmtId, StmtKind};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Checker;
use super::jump::ArrayScope;
use crate::constant::fold;
use crate::errors;
use crate::show::Show;
use crate::tree::{Case, LabelId, StatementKind};
use crate::types::TypeId;

#[derive(Debug)]
pub(super) struct Switch {
    ty: TypeId,
    cases: IndexMap<i64, (LabelId, Span), FxBuildHasher>,
    default: Option<(LabelId, Span)>,
    variable_length: ArrayScope,
}

impl Checker<'_> {
    pub(super) fn switch(&mut self, header: Span, value: ExprId, body: StmtId) -> StatementKind {
        if !matches!(self.ast[body].kind, StmtKind::Block(_)) {
            self.function.jumps.bare_switch = Some((header, self.ast[body], false));
        }
        let mut value = self.value(value);
        let written_type = self.type_of(value);
        if !self.types().is_integer(written_type) && !written_type.is_error() {
            value = self.fail(errors::switch_value(&self.show(value)));
        }
        let value = self.promote(value);
        let (ty, variable_length) = (self.type_of(value), self.function.jumps.variable_length);

        self.function.jumps.switches.push(Switch {
            ty,
            cases: IndexMap::default(),
            default: None,
            variable_length,
        });
        let body = self.substatement(body);
        let Switch { cases, default, .. } =
            self.function.jumps.switches.pop().expect("pushed above");
        let cases = self.program.cases.add(
            cases
                .into_iter()
                .map(|(value, (label, _))| Case { value, label }),
        );
        StatementKind::Switch {
            value,
            cases,
            default: default.map(|(label, _)| label),
            body,
        }
    }

    /// `case value:`, or `default:` if there is no value.
    pub(super) fn case_label(&mut self, value: Option<ExprId>, span: Span) -> LabelId {
        let number = value.map(|value| self.case_value(value));
        let jumps = &mut self.function.jumps;
        let label = jumps.new_label();
        let Some(switch) = jumps.switches.last_mut() else {
            self.outside(
                if value.is_some() { "case" } else { "default" },
                "a `switch`",
                span,
            );
            return label;
        };

        let first = match number {
            None => switch.default.replace((label, span)),
            Some(Some(number)) => switch.cases.insert(
                fold::wrap(&self.program.types, number, switch.ty),
                (label, span),
            ),
            Some(None) => None,
        };
        let from = switch.variable_length;
        if let Some(array) = jumps.skipped_array(from, jumps.variable_length) {
            self.report(errors::jump_past_array(
                span,
                &self.name(array.symbol),
                array.span,
            ));
        }
        if let Some((_, first)) = first {
            self.report(errors::duplicate_case(number.flatten(), span, first));
        }
        label
    }

    fn case_value(&mut self, id: ExprId) -> Option<i128> {
        let value = self.value(id);
        if self.program.is_string_literal(value) {
            self.report(errors::case_of_string(
                &self.show(value),
                self.suggestion(value, TypeId::INT),
            ));
            return None;
        }

        self.require_integer_constant(value, "a `case` value")
    }
}
