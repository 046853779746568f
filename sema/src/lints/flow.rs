//! The pass over the typed tree, which follows control and the stores to variables.
//!
//! A real data-flow analysis needs a graph and a fixed point. But the tree can be walked in the
//! order in which it runs, so a clock answers the beginner's question: has anything been stored
//! in this variable since then?

mod state;

use std::mem;

use rustc_hash::FxHashSet;

use super::Linter;
use crate::tree::{
    Arm, BinaryOperator, Conversion, Initializer, LocalId, PlaceId, PlaceKind, Reachable,
    StatementId, StatementKind, ValueId, ValueKind,
};
pub(super) use state::{EarlyRead, Flow, Frame, Time};

impl Linter<'_> {
    pub(super) fn lint_flow(&mut self) {
        let program = self.program;
        let (mut open_ends, mut never_return) = (Vec::new(), FxHashSet::default());
        for function in &self.annotations.functions {
            let Some(body) = &program[function.id].body else {
                continue;
            };
            self.flow.begin_function(function.id, body);
            for &parameter in &program[body.parameters] {
                self.note_initialized(parameter);
            }
            self.walk_statement(body.block);
            if body.reaches_end != Reachable::Yes && !self.flow.has_return {
                never_return.insert(function.id);
            }
            // One error in the function could make any of the others wrong.
            if !function.has_errors {
                let signature = program.types.signature(program[function.id].ty);
                self.lint_parameters(body, signature.is_some_and(|it| it.result.is_void()));
                self.lint_shadows(body);
                self.lint_variables(body);
                self.lint_input_of_function();
                self.lint_compared_lines();
                self.lint_real_tests();
                self.warnings.append(&mut self.flow.deferred);
                if body.reaches_end == Reachable::Yes {
                    open_ends.push((function, mem::take(&mut self.flow.procedures)));
                }
            }
        }
        // A path may end in a call of the program's own `fail()`, which can be defined further down.
        for (function, procedures) in open_ends {
            if !procedures.iter().any(|it| never_return.contains(it)) {
                self.lint_missing_return(function);
            }
        }
    }

    fn walk_statement(&mut self, id: StatementId) {
        let program = self.program;
        let is_reachable = program.reachable[id] == Reachable::Yes;
        self.flow.is_reachable = is_reachable;
        match program[id].kind {
            StatementKind::Evaluate(value) => {
                self.walk_value(value);
                if let ValueKind::Binary(BinaryOperator::Equal, target, _) = program[value].kind {
                    self.excuse_unset(target);
                }
                self.note_possible_exit(value);
                self.note_store_to_parameter(value);
            }
            StatementKind::Declare { local, initializer } => {
                self.walk_declaration(local, initializer)
            }
            StatementKind::Block { statements, .. } => {
                let statements = &program[statements];
                for (position, &statement) in statements.iter().enumerate() {
                    self.lint_reachable(statements, position);
                    self.lint_fall_through(statements, position);
                    self.walk_statement(statement);
                }
                self.lint_reused_counter(id);
            }
            StatementKind::If { arms, otherwise } => {
                let guards = self.flow.guards;
                for arm in &program[arms] {
                    self.flow.is_reachable = is_reachable;
                    let start = self.flow.tick();
                    self.walk_value(arm.condition);
                    self.flow.guards = guards + 1;
                    self.walk_arm(arm, start);
                }
                otherwise.inspect(|&it| self.walk_branch(it));
                self.flow.guards = guards;
            }
            StatementKind::Loop {
                condition,
                step,
                body,
                tests_first,
            } => self.walk_loop(condition, step, body, tests_first),
            StatementKind::Switch {
                value,
                cases,
                default,
                body,
            } => {
                self.walk_value(value);
                let labels = program[cases].iter().map(|case| case.label);
                self.flow.case_labels.extend(labels.chain(default));
                self.flow.enter(false);
                self.walk_branch(body);
                self.flow.leave();
            }
            StatementKind::Label(label) => {
                self.flow.input.forget_since(0);
                self.flow.has_labels |= !self.flow.case_labels.contains(&label)
            }
            StatementKind::Goto(_) => self.flow.exit = self.flow.tick(),
            StatementKind::ComputedGoto(address) => {
                self.walk_value(address);
                self.flow.exit = self.flow.tick();
            }
            StatementKind::Break => {
                if let Some(frame) = self.flow.frames.last_mut() {
                    frame.has_break |= is_reachable;
                }
            }
            StatementKind::Continue => {
                if let Some(frame) = self.flow.frames.iter_mut().rfind(|it| it.is_loop) {
                    frame.has_continue |= is_reachable;
                }
            }
            StatementKind::Return(value) => {
                if let Some(value) = value {
                    self.walk_value(value);
                    self.lint_returned(value);
                }
                (self.flow.exit, self.flow.has_return) = (self.flow.tick(), true);
            }
        }
    }

    /// Where `scanf(…) != 1` holds, it has left more than a line break.
    fn walk_arm(&mut self, arm: &Arm, start: Time) {
        let means_failure = matches!(
            self.program[arm.condition].kind,
            ValueKind::Binary(BinaryOperator::NotEqual | BinaryOperator::Less, ..)
        );
        let hidden = (self.flow.input.latest).take_if(|it| means_failure && it.0 > start);
        self.walk_branch(arm.body);
        self.flow.input.latest = self.flow.input.latest.or(hidden);
    }

    fn walk_branch(&mut self, id: StatementId) {
        let start = self.flow.tick();
        self.walk_statement(id);
        self.flow.input.forget_since(start);
    }

    fn walk_declaration(&mut self, local: LocalId, initializer: Option<Initializer>) {
        self.flow.usage_mut(local).depth = self.flow.frames.len() as u32;
        self.flow.usage_mut(local).guards = self.flow.guards;
        if let Some(initializer) = initializer {
            for store in &self.program[initializer.stores] {
                self.walk_value(store.value);
                self.note_first_value(local, store.value);
            }
            self.note_initialized(local);
        }
    }

    fn walk_loop(
        &mut self,
        condition: Option<ValueId>,
        step: Option<ValueId>,
        body: StatementId,
        tests_first: bool,
    ) {
        let is_reachable = self.flow.is_reachable;
        self.flow.enter(true);
        if let Some(condition) = condition.filter(|_| tests_first) {
            let start = self.flow.clock;
            self.walk_value(condition);
            self.flow.input.forget_since(start);
            if step.is_some() {
                self.note_counter(condition);
            }
        }
        self.walk_statement(body);
        self.flow.is_reachable = is_reachable;
        if let Some(step) = step {
            let counter = self.steady_counter();
            self.walk_value(step);
            counter.inspect(|&counter| self.lint_counter(counter, step));
        }
        if let Some(condition) = condition.filter(|_| !tests_first) {
            self.walk_value(condition);
        }
        let frame = self.flow.leave();
        self.lint_input_of_loop(frame);
        if let Some(condition) = condition {
            self.lint_endless_loop(frame, condition, step, body);
            self.lint_feof_loop(condition, body);
        }
    }

    #[inline]
    fn walk_value(&mut self, id: ValueId) {
        match self.program[id].kind {
            ValueKind::Integer(_) | ValueKind::Float(_) | ValueKind::LongDouble(_) => {}
            ValueKind::Load(place) => {
                self.walk_place(place, false);
                self.note_read(place);
            }
            _ => self.walk_operation(id),
        }
    }

    fn walk_operation(&mut self, id: ValueId) {
        let program = self.program;
        if let ValueKind::Binary(BinaryOperator::Equal | BinaryOperator::NotEqual, left, right) =
            program[id].kind
            && program.types.is_floating(program[left].ty)
        {
            self.flow.reals.tests.push((left, right));
        }
        match program[id].kind {
            // `(void)x` is how one says that `x` is unused on purpose.
            ValueKind::Convert(Conversion::ToVoid, operand)
                if let ValueKind::Load(place) = program[operand].kind =>
            {
                self.walk_place(place, false);
                program
                    .local_around(place)
                    .inspect(|&it| self.note_initialized(it));
            }
            // Most chains have one operator, and need no list.
            ValueKind::Convert(_, operand) if !program.is_spine(operand) => {
                self.walk_value(operand)
            }
            ValueKind::Binary(operator, left, right) if !program.is_spine(left) => {
                self.walk_value(left);
                self.walk_right_operand(operator, right);
            }
            ValueKind::Binary(..) | ValueKind::Convert(..) => {
                let (bottom, spine) = program.left_spine(id);
                self.walk_value(bottom);
                for node in spine {
                    if let ValueKind::Binary(operator, _, right) = program[node].kind {
                        self.walk_right_operand(operator, right);
                    }
                }
            }
            ValueKind::Address(place) | ValueKind::Decay(place) => {
                self.walk_place(place, matches!(program[id].kind, ValueKind::Address(_)));
                self.note_exposure(place);
            }
            ValueKind::Conditional {
                condition,
                then,
                otherwise,
            } => {
                self.walk_value(condition);
                self.walk_guarded(then);
                self.walk_guarded(otherwise);
            }
            ValueKind::Assign(place, value) => {
                let since = self.flow.tick();
                self.walk_place(place, false);
                self.walk_value(value);
                self.note_write(place, since);
                if let PlaceKind::Local(local) = program[place].kind {
                    self.note_sign(local, value);
                }
            }
            ValueKind::Update(update) => {
                let update = program[update];
                self.walk_place(update.place, false);
                self.walk_value(update.operand);
                let since = self.flow.tick();
                self.note_read(update.place);
                self.note_write(update.place, since);
            }
            ValueKind::Call { callee, arguments } => {
                self.walk_value(callee);
                program[arguments]
                    .iter()
                    .for_each(|&it| self.walk_value(it));
                self.note_call(id, callee);
            }
            ValueKind::Statement(block) => self.walk_statement(block),
            ValueKind::Unary(_, operand) => self.walk_value(operand),
            ValueKind::VaStart(list) | ValueKind::VaArg(list) => {
                self.walk_value(list);
                self.flow.memory_write = self.flow.tick();
            }
            ValueKind::Atomic(_, operands) => {
                program[operands].iter().for_each(|&it| self.walk_value(it));
                self.flow.memory_write = self.flow.tick();
            }
            ValueKind::VaCopy { to, from } => {
                self.walk_value(to);
                self.walk_value(from);
            }
            ValueKind::Error
            | ValueKind::Integer(_)
            | ValueKind::Float(_)
            | ValueKind::LongDouble(_)
            | ValueKind::Load(_)
            | ValueKind::Function(_)
            | ValueKind::SizeOf(_) => {}
        }
    }

    #[inline]
    fn walk_right_operand(&mut self, operator: BinaryOperator, id: ValueId) {
        match operator {
            BinaryOperator::And | BinaryOperator::Or => self.walk_guarded(id),
            _ => self.walk_value(id),
        }
    }

    /// An operand that may be skipped.
    fn walk_guarded(&mut self, id: ValueId) {
        self.flow.guards += 1;
        self.walk_value(id);
        self.flow.guards -= 1;
    }

    /// `is_addressed` if it is the operand of `&`.
    fn walk_place(&mut self, id: PlaceId, is_addressed: bool) {
        match self.program[id].kind {
            PlaceKind::Local(local) => self.flow.usage_mut(local).mentions += 1,
            PlaceKind::Global(_) | PlaceKind::String(_) => {}
            PlaceKind::Deref(value) | PlaceKind::Temporary(value) => self.walk_value(value),
            PlaceKind::Element { array, index } => {
                self.walk_place(array, false);
                self.walk_value(index);
                self.lint_index(array, index, is_addressed);
            }
            PlaceKind::PointerElement { pointer, index } => {
                self.walk_value(pointer);
                self.walk_value(index);
            }
            PlaceKind::Member { record, .. } => self.walk_place(record, false),
            PlaceKind::Literal(declaration) => {
                if let StatementKind::Declare { local, initializer } =
                    self.program[declaration].kind
                {
                    self.walk_declaration(local, initializer);
                }
            }
        }
    }
}
