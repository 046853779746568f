//! What gives a report more to show. All but the values of an assertion would slow a correct
//! program down, and so is made only for `--detailed-reports`.

use atomc_diagnostics::Span;
use atomc_ir::emit::Emit;
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{Effects, Function, Op, Type, Value};
use atomc_sema::tree::{self, ValueId, ValueKind};
use smallvec::SmallVec;

use super::Shown;
use crate::call::Call;
use crate::function::Lowering;
use crate::library;
use crate::place::{Memory, Root};
use crate::symbols::Helper;

const START: Helper = helper("__atomc_start_details", &[], None);
// Each of these three tells whether to stop the program.
const WROTE_WRONG: Helper = helper("__atomc_wrote_wrong", &[], Some(Type::I32));
const ENDS_AS_WATCHED: Helper = helper("__atomc_ends_as_watched", &[], Some(Type::I32));
// This one and the next two take a site and the values of its variables.
const MUST_STOP: Helper = helper("__atomc_must_stop", &[Type::I64; 4], Some(Type::I32));
const ENTER: Helper = helper("__atomc_enter", &[Type::I64; 4], None);
const ASSERTION: Helper = helper("__atomc_assertion", &[Type::I64; 4], None);

const fn helper(name: &'static str, parameters: &'static [Type], result: Option<Type>) -> Helper {
    Helper {
        name,
        parameters,
        result,
        effects: Effects::None,
    }
}

impl Lowering<'_, '_> {
    pub(super) fn is_detailed(&self) -> bool {
        self.checked && self.unit.options.detailed
    }

    /// Comes first in a function.
    pub(crate) fn track_start(&mut self, name: Span, body: &tree::Body) {
        if !self.is_detailed() {
            return;
        }
        let values = &self.builder.function.blocks[Function::ENTRY].parameters;
        let locals = self.program[body.parameters]
            .iter()
            .map(|&id| &self.program[id]);
        let mut shown = Vec::from_iter(
            (locals.rev().zip(values.iter().rev()))
                .filter(|(local, _)| local.name.is_some() && self.is_short_number(local.ty))
                .map(|(local, &value)| Shown {
                    name: local.span,
                    ty: local.ty.unqualified(),
                    value,
                }),
        );
        shown.reverse();
        if self.checks.may_run_first {
            self.call_helper(&START, &[]);
        } else if !shown.is_empty() {
            self.hand_over(&ENTER, name, &shown);
        }
    }

    /// Comes at the start of a loop's body.
    pub(crate) fn check_round(&mut self, condition: Option<ValueId>) {
        if self.is_detailed() {
            let span = condition.map_or(self.here(), |id| self.program[id].span);
            let failed = self.hand_over(&MUST_STOP, span, &self.shown_in(span));
            self.check(failed, Site::new(SiteKind::Round, span, span), &[]);
        }
    }

    /// Comes just before a call.
    pub(super) fn track_ending(&mut self, call: &Call) {
        match call.import {
            "__assert_fail" => {
                let shown = self.checks.shown.clone();
                self.hand_over(&ASSERTION, call.node.span, &shown);
            }
            "exit" | "_exit" | "_Exit" | "quick_exit" => self.check_end(call.node.span),
            _ => {}
        }
    }

    /// Comes just before a function returns.
    pub(super) fn check_end_of_main(&mut self) {
        if self.checks.is_main {
            let (here, brace) = (self.here(), self.checks.end);
            self.check_end(if here.start == brace.start {
                brace
            } else {
                here
            });
        }
    }

    fn check_end(&mut self, span: Span) {
        if self.is_detailed() {
            let failed = self.call_helper(&ENDS_AS_WATCHED, &[]);
            self.check(failed, Site::new(SiteKind::End, span, span), &[]);
        }
    }

    /// Comes just after a call. The report shows its arguments, and then the variables in them.
    pub(crate) fn check_output(&mut self, call: &Call, values: &[Value]) {
        let may_write = || {
            matches!(
                library::effects(call.import),
                None | Some(Effects::UsesStreams)
            )
        };
        if !self.is_detailed() || !self.is_library(call) || !may_write() {
            return;
        }
        let span = call.node.span;
        let mut variables = self.shown_in(span);
        let mut shown = Vec::new();
        for (&id, &value) in call
            .arguments
            .iter()
            .zip(&values[values.len() - call.arguments.len()..])
        {
            let tree::Value { span: name, ty, .. } = self.program[id];
            if let Some(index) = variables.iter().position(|it| it.name == name) {
                shown.push(variables.remove(index));
            } else if self.is_short_number(ty) && !self.is_literal_number(id) {
                shown.push(Shown {
                    name,
                    ty: ty.unqualified(),
                    value,
                });
            }
        }
        shown.extend(variables);
        let failed = self.call_helper(&WROTE_WRONG, &[]);
        self.check_showing(
            failed,
            Site::new(SiteKind::WrongOutput, span, span),
            &[],
            &shown,
        );
    }

    /// Lets the report of an unset element list the array around it.
    pub(super) fn describe_elements(&self, site: &mut Site, place: tree::PlaceId, memory: &Memory) {
        let ty = memory.ty.unqualified();
        if !self.is_detailed() || !self.is_short_number(ty) {
            return;
        }
        let size = self.types.size(ty).unwrap_or(1);
        match memory.root {
            Root::Pointer(_) if self.as_pointer_element(place).is_some() => {}
            Root::Local(local) => {
                let array = self.program[local].ty;
                match (self.types.array(array), self.types.size(array)) {
                    (Some((element, _)), Some(whole)) if element.unqualified() == ty => {
                        site.number = (whole / size) as u32;
                    }
                    _ => return,
                }
            }
            _ => return,
        }
        site.stride = self.notation(ty).with_size(size as u8);
    }

    fn is_literal_number(&self, mut id: ValueId) -> bool {
        while let ValueKind::Convert(_, operand) = self.program[id].kind {
            id = operand;
        }
        matches!(
            self.program[id].kind,
            ValueKind::Integer(_) | ValueKind::Float(_)
        )
    }

    /// Gives the runtime some variables, for a report that it may write later.
    fn hand_over(&mut self, helper: &Helper, span: Span, shown: &[Shown]) -> Value {
        let (mut site, mut values) = (Site::new(SiteKind::Values, span, span), SmallVec::new());
        self.pass_variables(&mut site, shown, &mut values);
        let site = self.add_site(site);
        let mut arguments = vec![self.address(Op::Site(site))];
        arguments.extend(
            values
                .into_iter()
                .map(|it| self.resize(it, Type::I64, false)),
        );
        arguments.resize(helper.parameters.len(), self.long(0));
        self.call_helper(helper, &arguments)
    }

    /// The start of the current statement.
    fn here(&self) -> Span {
        let offset = self.builder.position.offset;
        Span::new(offset, offset)
    }
}
