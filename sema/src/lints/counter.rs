//! The variable that a `for` loop tests and steps.
//!
//! When nothing else changes it and nothing leaves the loop early, every value that it takes is
//! known, and so is whether the loop ends and whether it stays inside an array.

use atomc_diagnostics::Span;

use super::Linter;
use crate::errors;
use crate::show::Show;
use crate::tree::{
    BinaryOperator, LocalId, PlaceId, PlaceKind, StatementId, StatementKind, ValueId, ValueKind,
};

/// The condition `local operator bound`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Counter {
    local: LocalId,
    operator: BinaryOperator,
    bound: ValueId,
    condition: Span,
    /// An array that every iteration indexes by the counter, its length, and the index.
    shortest: Option<(PlaceId, u64, Span)>,
}

impl Linter<'_> {
    pub fn note_counter(&mut self, condition: ValueId) {
        if let ValueKind::Binary(operator, left, bound) = self.program[condition].kind
            && let Some(local) = self.program.loaded_local(left)
            && self.program.types.is_signed(self.program[local].ty)
            && let Some(frame) = self.flow.frames.last_mut()
        {
            let condition = self.program[condition].span;
            frame.counter = Some(Counter {
                local,
                operator,
                bound,
                condition,
                shortest: None,
            });
            self.flow.usage_mut(local).is_counter = true;
        }
    }

    pub(super) fn note_counted_index(&mut self, array: PlaceId, length: u64, index: ValueId) {
        let ValueKind::Convert(_, narrow) = self.program[index].kind else {
            return;
        };
        let (local, guards) = (self.program.loaded_local(narrow), self.flow.guards);
        let frame = self.flow.frames.last_mut().filter(|it| it.guards == guards);
        if let Some(counter) = frame.and_then(|it| it.counter.as_mut())
            && Some(counter.local) == local
            && counter.shortest.is_none_or(|(_, other, _)| length < other)
        {
            counter.shortest = Some((array, length, self.program[index].span));
        }
    }

    /// The counter of the loop whose body has just ended, if that body leaves its course alone.
    pub fn steady_counter(&self) -> Option<Counter> {
        let frame = self.flow.frames.last()?;
        let counter = frame.counter?;
        let usage = self.flow.usage(counter.local);
        let is_left_alone = usage.last_write < frame.start
            && !usage.is_exposed
            && !self.may_change(counter.bound, frame.start, &mut Vec::new());
        let runs_whole = !frame.has_break && !frame.has_continue && self.flow.exit < frame.start;
        (is_left_alone && runs_whole).then_some(counter)
    }

    pub fn lint_counter(&mut self, counter: Counter, step: ValueId) {
        use BinaryOperator::{Greater, GreaterEqual, Less, LessEqual};
        let Some(stride) = self.stride(counter.local, step) else {
            return;
        };
        let warning = match (
            counter.operator,
            stride,
            self.program[counter.bound].kind,
            counter.shortest,
        ) {
            (Less | LessEqual, ..=-1, ..) | (Greater | GreaterEqual, 1.., ..) => {
                errors::counts_away(counter.condition, self.program[step].span, stride > 0)
            }
            (Less | LessEqual, 1, ValueKind::Integer(bound), Some((array, length, index))) => {
                let last = bound.saturating_sub(i64::from(counter.operator == Less));
                if !u64::try_from(last).is_ok_and(|last| last >= length) {
                    return;
                }
                errors::loop_overruns(
                    &self.show_place(array),
                    length,
                    last,
                    counter.condition,
                    index,
                )
            }
            _ => return,
        };
        self.defer(warning);
    }

    /// The constant that `step` adds to `local`.
    fn stride(&self, local: LocalId, step: ValueId) -> Option<i64> {
        let (place, operator, amount) = match self.program[step].kind {
            ValueKind::Update(update) => {
                let update = self.program[update];
                (update.place, update.operator, update.operand)
            }
            ValueKind::Assign(place, sum) => match self.program[sum].kind {
                ValueKind::Binary(operator, old, amount)
                    if self.program.loaded_local(old) == Some(local) =>
                {
                    (place, operator, amount)
                }
                _ => return None,
            },
            _ => return None,
        };
        match (
            self.program[place].kind,
            operator,
            self.program[amount].kind,
        ) {
            (PlaceKind::Local(stepped), ..) if stepped != local => None,
            (PlaceKind::Local(_), BinaryOperator::Add, ValueKind::Integer(amount)) => Some(amount),
            (PlaceKind::Local(_), BinaryOperator::Subtract, ValueKind::Integer(amount)) => {
                amount.checked_neg()
            }
            _ => None,
        }
    }

    /// Looks at the first clause of a `for`, if `block` is one.
    pub fn lint_reused_counter(&mut self, block: StatementId) {
        if let Some(&[statement]) = self.for_loop_start(block)
            && let StatementKind::Evaluate(value) = self.program[statement].kind
            && let ValueKind::Assign(place, start) = self.program[value].kind
            && let (PlaceKind::Local(local), ValueKind::Integer(_)) =
                (self.program[place].kind, self.program[start].kind)
            && let Some(outer) = self
                .flow
                .frames
                .last()
                .filter(|it| it.guards == self.flow.guards)
            && let Some(counter) = outer.counter.filter(|it| it.local == local)
        {
            self.warn(errors::reused_counter(
                &self.show_place(place),
                counter.condition,
            ));
        }
    }
}
