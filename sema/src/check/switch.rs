//! `switch` (C11 6.8.4.2): a jump to one of its labels, chosen by a value.
//!
//! A `case` may stand anywhere in the body, so the open `switch` collects them as they come.

use std::collections::BTreeMap;

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, LabelKind, StmtId, StmtKind};

use super::Checker;
use super::jump::Barrier;
use crate::constant::fold;
use crate::errors;
use crate::show::Show;
use crate::tree::{Case, LabelId, StatementKind};
use crate::types::{TypeId, Types};

#[derive(Debug)]
pub(super) struct Switch {
    ty: TypeId,
    cases: Vec<Case>,
    /// The last value and the place of each case, by its first value.
    taken: BTreeMap<i128, (i128, Span)>,
    default: Option<(LabelId, Span)>,
    barrier: Barrier,
}

impl Switch {
    /// Returns a value that has a case already, and the place of that case.
    fn add(
        &mut self,
        types: &Types,
        (first, last): (i128, i128),
        label: LabelId,
        span: Span,
    ) -> Option<(i128, Span)> {
        let [first, last] =
            [first, last].map(|it| types.number(fold::wrap(types, it, self.ty), self.ty));
        if first > last {
            return None;
        }
        if let Some((&start, &(end, earlier))) = self.taken.range(..=last).next_back()
            && end >= first
        {
            return Some((start.max(first), earlier));
        }
        self.taken.insert(first, (last, span));
        let (value, last) = (first as i64, last as i64);
        self.cases.push(Case { value, last, label });
        None
    }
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
        let (ty, barrier) = (self.type_of(value), self.function.jumps.barrier);

        self.function.jumps.switches.push(Switch {
            ty,
            cases: Vec::new(),
            taken: BTreeMap::new(),
            default: None,
            barrier,
        });
        let body = self.substatement(body);
        let Switch { cases, default, .. } =
            self.function.jumps.switches.pop().expect("pushed above");
        let cases = self.program.cases.add(cases);
        StatementKind::Switch {
            value,
            cases,
            default: default.map(|(label, _)| label),
            body,
        }
    }

    /// Any label but a named one.
    pub(super) fn case_label(&mut self, kind: LabelKind, span: Span) -> LabelId {
        let (keyword, values) = match kind {
            LabelKind::Case(value) => ("case", self.case_value(value).map(|it| (it, it))),
            LabelKind::Range(first, last) => {
                ("case", self.case_value(first).zip(self.case_value(last)))
            }
            _ => ("default", None),
        };
        let jumps = &mut self.function.jumps;
        let label = jumps.new_label();
        let Some(switch) = jumps.switches.last_mut() else {
            self.outside(keyword, "a `switch`", span);
            return label;
        };
        let repeated = match (kind, values) {
            (LabelKind::Default, _) => switch
                .default
                .replace((label, span))
                .map(|(_, first)| (None, first)),
            (_, values) => values
                .and_then(|it| switch.add(&self.program.types, it, label, span))
                .map(|(value, first)| (Some(value), first)),
        };
        let from = switch.barrier;
        if let Some(barrier) = jumps.crossed_barrier(from, jumps.barrier) {
            self.jump_across(span, barrier);
        }
        if let Some((value, first)) = repeated {
            self.report(errors::duplicate_case(value, span, first));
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
