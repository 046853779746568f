//! Code that never runs, loops that never end, and functions that end without a result.

use atomc_diagnostics::Span;
use atomc_lexer::Interner;

use super::Linter;
use super::flow::{Frame, Time};
use crate::annotations::CheckedFunction;
use crate::constant::fold;
use crate::errors;
use crate::show::Show;
use crate::tree::{
    Function, PlaceId, PlaceKind, Program, Reachable, StatementId, StatementKind, ValueId,
    ValueKind,
};

/// Whether a thread, a signal handler or another process may change memory at any time. A file
/// without `main` cannot tell.
fn is_concurrent(program: &Program, interner: &Interner) -> bool {
    const SIGNS: [&str; 7] = [
        "pthread_",
        "thrd_",
        "signal",
        "sigaction",
        "timer_create",
        "shmat",
        "mmap",
    ];
    let name = |function: &Function| interner.name(function.name);
    let mut used = program
        .functions
        .values()
        .filter(|it| it.first_use.is_some());
    used.any(|it| it.body.is_none() && SIGNS.iter().any(|sign| name(it).starts_with(sign)))
        || !program.functions.values().any(|it| name(it) == "main")
}

impl Linter<'_> {
    /// Looks at the statement at `position` of a block.
    #[inline]
    pub fn lint_reachable(&mut self, block: &[StatementId], position: usize) {
        if self.program.reachable[block[position]] != Reachable::No {
            self.flow.is_dead_code_reported = false;
        } else if !self.flow.is_dead_code_reported {
            self.lint_dead_statement(block[position], block[..position].last().copied());
        }
    }

    fn lint_dead_statement(&mut self, id: StatementId, previous: Option<StatementId>) {
        let (statement, previous) = (self.program[id], previous.map(|it| self.program[it]));
        let does_something = match statement.kind {
            // A last `return` or `break`, written just in case, does no harm.
            StatementKind::Return(_) => {
                previous.is_some_and(|it| matches!(it.kind, StatementKind::Return(_)))
            }
            StatementKind::Evaluate(_)
            | StatementKind::If { .. }
            | StatementKind::Loop { .. }
            | StatementKind::Switch { .. } => true,
            _ => self.for_loop_start(id).is_some(),
        };
        if does_something && !self.sources.is_from_macro(statement.span) {
            self.flow.is_dead_code_reported = true;
            let warning = errors::unreachable_code(statement.span, previous.map(|it| it.span));
            self.defer(warning);
        }
    }

    /// The statements of the first clause, if `id` is the block that a `for` has become.
    pub(super) fn for_loop_start(&self, id: StatementId) -> Option<&[StatementId]> {
        let StatementKind::Block { statements, .. } = self.program[id].kind else {
            return None;
        };
        let (&last, start) = self.program[statements].split_last()?;
        let is_loop = matches!(self.program[last].kind, StatementKind::Loop { .. });
        (is_loop && self.program[last].span == self.program[id].span).then_some(start)
    }

    /// A statement that calls `exit`, or another `_Noreturn` function, is the end of its path.
    #[inline]
    pub fn note_possible_exit(&mut self, value: ValueId) {
        let call = self.program.last_of_commas(value);
        let Some(function) = self.program.called_function(call) else {
            return;
        };
        if self.program[function].body.is_some() && self.type_of(call).is_void() {
            self.flow.procedures.push(function);
        }
        if self.program.never_returns(call) {
            self.flow.exit = self.flow.tick();
            self.flow.is_dead_code_reported = self.sources.is_from_macro(self.program[call].span);
        }
    }

    pub fn lint_endless_loop(
        &mut self,
        frame: Frame,
        condition: ValueId,
        step: Option<ValueId>,
        body: StatementId,
    ) {
        let has_way_out = frame.has_break || self.flow.exit > frame.start;
        let mut variables = Vec::new();
        if has_way_out
            || fold::truth(&self.program[condition]).is_some()
            || self.may_change(condition, frame.start, &mut variables)
            || self.reads_shared_memory(condition) && is_concurrent(self.program, self.interner)
        {
            return;
        }
        let body = self.program[body].span;
        if step.is_none() && self.sources.text(body) == b";" {
            self.stuck_loops.insert(body);
            return;
        }
        // A step such as `i + 2` has a warning of its own.
        let is_idle = |it: ValueId| {
            matches!(self.program[it].kind, ValueKind::Binary(..)) && !self.program.has_effects(it)
        };
        if step.is_some_and(is_idle) {
            return;
        }
        self.endless.insert(body, self.program[condition].span);
        let variables = variables.into_iter().take(3);
        let mut names: Vec<String> = variables.filter_map(|span| self.quote(span)).collect();
        names.dedup();
        let step = step.map(|step| self.program[step].span);
        let warning = errors::endless_loop(&names, self.program[condition].span, step);
        self.defer(warning);
    }

    /// Whether `value` reads anything but locals whose address is not taken.
    fn reads_shared_memory(&self, value: ValueId) -> bool {
        let (bottom, spine) = self.program.left_spine(value);
        let at_bottom = match self.program[bottom].kind {
            ValueKind::Load(place) => !matches!(self.program[place].kind,
                PlaceKind::Local(local) if !self.flow.usage(local).is_exposed),
            ValueKind::Unary(_, operand) => self.reads_shared_memory(operand),
            _ => false,
        };
        let mut others = spine.filter_map(|node| self.program.right_operand(node));
        at_bottom || others.any(|it| self.reads_shared_memory(it))
    }

    /// Whether anything that `value` reads may have been stored to since `start`.
    pub(super) fn may_change(
        &self,
        value: ValueId,
        start: Time,
        variables: &mut Vec<Span>,
    ) -> bool {
        let (bottom, spine) = self.program.left_spine(value);
        let at_bottom = match self.program[bottom].kind {
            ValueKind::Integer(_) | ValueKind::Float(_) | ValueKind::LongDouble(_) => false,
            ValueKind::Load(place) => self.place_may_change(place, start, variables),
            ValueKind::Unary(_, operand) => self.may_change(operand, start, variables),
            _ => true,
        };
        let mut others = spine.filter_map(|node| self.program.right_operand(node));
        at_bottom || others.any(|it| self.may_change(it, start, variables))
    }

    fn place_may_change(&self, place: PlaceId, start: Time, variables: &mut Vec<Span>) -> bool {
        let (node, is_memory_changed) = (self.program[place], self.flow.memory_write > start);
        let may_change = node.ty.is_volatile()
            || match node.kind {
                PlaceKind::Local(local) => {
                    let usage = self.flow.usage(local);
                    usage.last_write > start || usage.is_exposed && is_memory_changed
                }
                PlaceKind::Global(_) => is_memory_changed,
                PlaceKind::Member { record, .. } => self.place_may_change(record, start, variables),
                PlaceKind::Element { array, index } => {
                    self.may_change(index, start, variables)
                        || self.place_may_change(array, start, variables)
                }
                PlaceKind::Deref(pointer) => {
                    is_memory_changed || self.may_change(pointer, start, variables)
                }
                PlaceKind::PointerElement { pointer, index } => {
                    is_memory_changed
                        || self.may_change(index, start, variables)
                        || self.may_change(pointer, start, variables)
                }
                _ => true,
            };
        if !may_change && matches!(node.kind, PlaceKind::Local(_) | PlaceKind::Global(_)) {
            variables.push(node.span);
        }
        may_change
    }

    /// Looks at a function whose closing brace can be reached.
    pub fn lint_missing_return(&mut self, checked: &CheckedFunction) {
        let (function, written) = (&self.program[checked.id], &self.ast[checked.written]);
        if let Some(result) = self.types().signature(function.ty).map(|it| it.result)
            && !result.is_void()
            && !result.is_error()
            && self.interner.spelling(function.name) != b"main"
        {
            self.warn(errors::missing_return(
                &self.name(function.name),
                &self.noun(result),
                written.body.close,
                written.specifiers.span,
            ));
        }
    }
}
