//! What gives a report more to show: the values of an assertion, the elements of an array, and, in
//! the test runner's second run, the place of a wrong output.

use atomc_contract::library::SIGNAL_SETTERS;
use atomc_contract::site::{MOST_ELEMENTS, ROW_SHIFT};
use atomc_diagnostics::Span;
use atomc_ir::emit::Emit;
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{Effects, Op, Type, Value};
use atomc_sema::tree::{self, BinaryOperator, PlaceKind, StatementId, ValueId, ValueKind};
use smallvec::SmallVec;

use super::kept::Course;
use super::{Role, Shown};
use crate::call::Call;
use crate::function::Lowering;
use crate::library;
use crate::place::{Memory, Root};
use crate::symbols::Helper;

const START: Helper = helper("__atomc_start_details", &[], None);
// Each of these three tells whether to stop the program.
const WROTE_WRONG: Helper = helper("__atomc_wrote_wrong", &[], Some(Type::I32));
const ENDS_AS_WATCHED: Helper = helper("__atomc_ends_as_watched", &[], Some(Type::I32));
// This one and the next take a site and the values of its variables.
const MUST_STOP: Helper = helper("__atomc_must_stop", &[Type::I64; 4], Some(Type::I32));
const ASSERTION: Helper = helper("__atomc_assertion", &[Type::I64; 4], None);
const LEAVE_SIGNAL: Helper = helper("__atomc_leave_signal", &[Type::I32], None);

const SIGINT: i64 = 2;

const fn helper(name: &'static str, parameters: &'static [Type], result: Option<Type>) -> Helper {
    Helper {
        name,
        parameters,
        result,
        effects: Effects::None,
    }
}

impl Lowering<'_, '_> {
    fn is_detailed(&self) -> bool {
        self.checked && self.unit.options.detailed
    }

    /// Comes first in a function.
    pub(crate) fn track_start(&mut self) {
        if self.is_detailed() && self.checks.may_run_first {
            self.call_helper(&START, &[]);
        }
    }

    /// Comes at the start of a loop's body.
    pub(crate) fn check_round(&mut self, id: StatementId, condition: Option<ValueId>) {
        if self.is_detailed() {
            let span = condition.map_or(self.here(), |id| self.program[id].span);
            let shown = self.tested_variables(&Course::of(self.unit, id));
            let failed = self.hand_over(&MUST_STOP, span, &shown);
            self.check_showing(failed, Site::new(SiteKind::Round, span, span), &[], &shown);
        }
    }

    /// Whether `condition ? then : otherwise` is what `assert` stands for.
    pub(crate) fn is_assertion(&self, then: ValueId, otherwise: ValueId) -> bool {
        self.checked
            && matches!(self.program[otherwise].kind, ValueKind::Call { .. })
            && self.describe_call(otherwise).import == "__assert_fail"
            && !self.program.has_effects(then)
    }

    /// Each operand of `&&` fails by a way of its own, on which its values are still at hand.
    pub(crate) fn assertion(&mut self, condition: ValueId, failure: ValueId) {
        let (fails, start) = (self.new_block(), self.track_fork());
        let was_in_assertion = std::mem::replace(&mut self.checks.is_in_assertion, true);
        let first = self.checks.shown.len();
        for claim in self.program.operands_of(BinaryOperator::And, condition) {
            let (holds, own) = (self.new_block(), self.checks.shown.len());
            let mut fork = None;
            for way in self.program.operands_of(BinaryOperator::Or, claim) {
                let next = self.new_block();
                self.branch(way, holds, next);
                self.builder.switch_to(next);
                fork.get_or_insert(self.track_fork());
            }
            let shown = self.asserted_values(first, own);
            self.hand_over(&ASSERTION, self.program[failure].span, &shown);
            self.builder.jump(fails);
            self.track_join(fork.expect("an operand"));
            self.builder.switch_to(holds);
        }
        self.checks.is_in_assertion = was_in_assertion;
        let end = self.new_block();
        self.builder.jump(end);
        self.track_join(start);
        self.builder.switch_to(fails);
        self.conditionally(|this| this.discard(failure));
        self.continue_in(end);
    }

    /// The values from `own` on, which are those of the claim that failed, and then the earlier
    /// ones. `sum(a, n)` goes before `n`.
    fn asserted_values(&self, first: usize, own: usize) -> Vec<Shown> {
        let all = self.checks.shown.iter().copied().enumerate();
        let mut latest = Vec::from_iter(all.skip(first).rev().take(super::SHOWN_WINDOW));
        let names = Vec::from_iter(latest.iter().map(|(_, it)| it.name));
        let is_part = |name: Span| {
            (names.iter()).any(|&it| it != name && it.start <= name.start && name.end <= it.end)
        };
        latest.sort_by_key(|&(index, it)| (index < own, is_part(it.name), index));
        let sources = self.unit.sources;
        let text = |it: &Shown| sources.text(sources.resolve(it.name));
        let mut shown: Vec<Shown> = Vec::new();
        for (_, value) in latest {
            if shown.iter().all(|it| text(it) != text(&value)) {
                shown.push(value);
            }
        }
        shown
    }

    pub(crate) fn show_result(&mut self, call: &Call, value: Value) {
        if self.checks.is_in_assertion && self.is_short_number(call.node.ty) {
            let shown = Shown::new(call.node.span, call.node.ty, value, Role::Asserted);
            self.checks.shown.push(shown);
        }
    }

    /// Comes just before a call.
    pub(super) fn track_ending(&mut self, call: &Call, values: &[Value]) {
        match (call.import, values) {
            ("exit" | "_exit" | "_Exit" | "quick_exit", _) => self.check_end(call.node.span),
            (name, &[number, _, ..])
                if SIGNAL_SETTERS.contains(&name)
                    && self.type_of(number) == Type::I32
                    && self.as_int(number).is_none_or(|it| it == SIGINT) =>
            {
                self.call_helper(&LEAVE_SIGNAL, &[number]);
            }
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
                shown.push(Shown::new(name, ty, value, Role::Number));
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
        if !self.is_short_number(ty) || memory.bits.is_some() {
            return;
        }
        let size = self.types.size(ty).unwrap_or(1);
        let length = |array| {
            let length = self.types.size(array)? / size;
            (length <= MOST_ELEMENTS.into()).then_some(length as u32)
        };
        let element = |array| Some(self.types.array(array)?.0.unqualified());
        let row = match (memory.root, self.program[place].kind) {
            (Root::Pointer(_), _) if self.as_pointer_element(place).is_some() => None,
            (Root::Pointer(_), PlaceKind::Element { array, .. })
                if self.as_pointer_element(array).is_some() =>
            {
                Some(self.program[array].ty)
            }
            (Root::Local(local), _) => {
                let array = self.program[local].ty;
                let row = element(array).filter(|&it| element(it) == Some(ty));
                match length(array) {
                    Some(length) if row.is_some() || element(array) == Some(ty) => {
                        site.number = length;
                    }
                    _ => return,
                }
                row
            }
            _ => return,
        };
        if let Some(row) = row.map_or(Some(0), length) {
            site.stride = self.notation(ty).with_size(size as u8) | row << ROW_SHIFT;
        }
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
