//! Which statements control can get to.
//!
//! The warnings about dead code and a missing `return` use this, and so does the run-time check
//! for a missing result. Only the conditions of loops are looked at: `if (0)` is usually meant.

use std::mem::{replace, take};

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::{Case, LabelId, Program, StatementId, StatementKind, ValueId, ValueKind};
use crate::constant::fold;
use crate::list::List;
use crate::types::TypeKind;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reachable {
    #[default]
    No,
    /// Only past a `switch` that has a `case` for every value of its enum.
    Unlikely,
    Yes,
}

impl Program {
    pub(crate) fn find_reachable_statements(&mut self) {
        let mut reachable = SecondaryMap::new();
        reachable.resize(self.statements.len());
        for id in self.functions.keys() {
            let Some(block) = self[id].body.as_ref().map(|body| body.block) else {
                continue;
            };
            let mut walk = Walk {
                program: self,
                reachable: &mut reachable,
                breaks: Reachable::No,
                continues: Reachable::No,
                has_bare_return: false,
            };
            let end = walk.statement(block, Reachable::Yes);
            let may_lack_result = end != Reachable::No || walk.has_bare_return;
            if let Some(body) = &mut self.functions[id].body {
                (body.reaches_end, body.may_lack_result) = (end, may_lack_result);
            }
        }
        self.reachable = reachable;
    }

    /// Whether `value` ends in a call of `exit`, or of another `_Noreturn` function.
    pub(crate) fn never_returns(&self, value: ValueId) -> bool {
        let function = self.called_function(self.last_of_commas(value));
        function.is_some_and(|id| self[id].is_noreturn)
    }

    fn has_label(&self, id: StatementId) -> bool {
        match self[id].kind {
            StatementKind::Label(_) => true,
            StatementKind::Block { statements, .. } => {
                self[statements].iter().any(|&it| self.has_label(it))
            }
            StatementKind::If { arms, otherwise } => {
                let bodies = self[arms].iter().map(|arm| arm.body);
                bodies.chain(otherwise).any(|it| self.has_label(it))
            }
            StatementKind::Loop { body, .. } | StatementKind::Switch { body, .. } => {
                self.has_label(body)
            }
            _ => false,
        }
    }

    fn covers_enum(&self, value: ValueId, cases: List<Case>) -> bool {
        let ValueKind::Convert(_, unpromoted) = self[value].kind else {
            return false;
        };
        let TypeKind::Enum(id) = self.types.kind(self[unpromoted].ty) else {
            return false;
        };
        let values: FxHashSet<i64> = self[cases].iter().map(|case| case.value).collect();
        let ranges: Vec<_> = self[cases]
            .iter()
            .filter(|it| it.value != it.last)
            .collect();
        let is_in_range = |value| ranges.iter().any(|it| (it.value..=it.last).contains(value));
        let mut enumerators = self.types[id].enumerators.iter();
        enumerators.all(|(_, value)| values.contains(value) || is_in_range(value))
    }
}

struct Walk<'a> {
    program: &'a Program,
    reachable: &'a mut SecondaryMap<StatementId, Reachable>,
    /// Whether a `break` of the innermost loop or `switch` can be reached.
    breaks: Reachable,
    continues: Reachable,
    has_bare_return: bool,
}

impl Walk<'_> {
    /// Whether control gets to the end of a statement, given whether it gets to its `start`.
    fn statement(&mut self, id: StatementId, start: Reachable) -> Reachable {
        let program = self.program;
        self.reachable[id] = start;
        let mut inner_end = start;
        for inner in program.inner_statements(id) {
            inner_end = self.statement(inner, start);
        }
        match program[id].kind {
            StatementKind::Evaluate(value) if program.never_returns(value) => Reachable::No,
            StatementKind::Evaluate(value)
                if matches!(program[value].kind, ValueKind::Statement(_)) =>
            {
                inner_end
            }
            StatementKind::Evaluate(_) | StatementKind::Declare { .. } => start,
            StatementKind::Block { statements, .. } => {
                let statements = program[statements].iter();
                statements.fold(start, |start, &next| self.statement(next, start))
            }
            StatementKind::If { arms, otherwise } => {
                let last = otherwise.map_or(start, |last| self.statement(last, start));
                let arms = program[arms].iter();
                arms.fold(last, |end, arm| end.max(self.statement(arm.body, start)))
            }
            StatementKind::Loop {
                condition,
                body,
                tests_first,
                ..
            } => self.any_loop(condition, body, tests_first, start),
            StatementKind::Switch {
                value,
                cases,
                default,
                body,
            } => {
                let unmatched = self.unmatched(value, cases, default);
                let outer = take(&mut self.breaks);
                // Control enters the body only through its labels.
                let end = self.statement(body, Reachable::No);
                end.max(replace(&mut self.breaks, outer))
                    .max(start.min(unmatched))
            }
            StatementKind::Label(_) => Reachable::Yes,
            StatementKind::Goto(_) | StatementKind::ComputedGoto(_) => Reachable::No,
            StatementKind::Break => {
                self.breaks = self.breaks.max(start);
                Reachable::No
            }
            StatementKind::Continue => {
                self.continues = self.continues.max(start);
                Reachable::No
            }
            StatementKind::Return(value) => {
                self.has_bare_return |= value.is_none();
                Reachable::No
            }
        }
    }

    fn any_loop(
        &mut self,
        condition: Option<ValueId>,
        body: StatementId,
        tests_first: bool,
        mut start: Reachable,
    ) -> Reachable {
        // After a jump into the middle of the body, the next iteration starts at its top.
        if start != Reachable::Yes && self.program.has_label(body) {
            start = Reachable::Yes;
        }
        let outer = (take(&mut self.breaks), take(&mut self.continues));
        let mut test = self.statement(body, start).max(self.continues);
        if tests_first {
            test = test.max(start);
        }
        let can_fail = condition.is_some_and(|it| fold::truth(&self.program[it]) != Some(true));
        let end = self.breaks.max(if can_fail { test } else { Reachable::No });
        (self.breaks, self.continues) = outer;
        end
    }

    /// Whether the value of a `switch` can match none of its labels.
    fn unmatched(&self, value: ValueId, cases: List<Case>, default: Option<LabelId>) -> Reachable {
        match default {
            Some(_) => Reachable::No,
            None if self.program.covers_enum(value, cases) => Reachable::Unlikely,
            None => Reachable::Yes,
        }
    }
}
