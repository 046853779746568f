//! Statements become blocks and the edges between them.

use atomc_ir::Block;
use atomc_sema::tree::{Arm, StatementId, StatementKind, ValueId};

use crate::function::Lowering;

/// Where `break` or `continue` goes, and how many scopes are open there.
#[derive(Clone, Copy)]
pub(crate) struct Destination {
    block: Block,
    depth: usize,
}

impl Lowering<'_, '_> {
    pub(crate) fn statement(&mut self, id: StatementId) {
        let program = self.program;
        self.start_expression(program[id].span);
        self.mark_statement(&program[id]);
        match program[id].kind {
            StatementKind::Evaluate(value) => self.discard(value),
            StatementKind::Declare { local, initializer } => self.declare(local, initializer),
            StatementKind::Block { statements, locals } => {
                self.mark_block(|this| this.block(id, statements, locals));
            }
            StatementKind::If { arms, otherwise } => self.if_chain(&program[arms], otherwise),
            StatementKind::Loop {
                condition,
                step,
                body,
                tests_first,
            } => {
                self.repeat(id, condition, step, body, tests_first);
            }
            StatementKind::Switch {
                value,
                cases,
                default,
                body,
            } => {
                self.switch(value, &program[cases], default, body);
            }
            StatementKind::Label(label) => {
                let block = self.label_block(label);
                self.continue_in(block);
                self.track_label(label);
                self.mark_label();
            }
            StatementKind::Goto(label) => {
                let way = self.way_to(label);
                self.builder.jump(way);
                self.start_unreachable();
            }
            StatementKind::ComputedGoto(address) => self.computed_goto(address),
            StatementKind::Break => self.leave(self.break_to),
            StatementKind::Continue => self.leave(self.continue_to),
            StatementKind::Return(value) => {
                match value {
                    Some(value) => self.return_statement(value),
                    None => self.return_nothing(),
                }
                self.start_unreachable();
            }
        }
    }

    /// A failed test goes on to the next arm's, and a body jumps to the end.
    fn if_chain(&mut self, arms: &[Arm], otherwise: Option<StatementId>) {
        let end = self.new_block();
        let mut after_first_test = None;
        for (index, arm) in arms.iter().enumerate() {
            let then = self.new_block();
            let is_last = index + 1 == arms.len() && otherwise.is_none();
            let next = if is_last { end } else { self.new_block() };
            self.test(arm.condition, then, next);
            after_first_test.get_or_insert(self.track_fork());
            self.builder.switch_to(then);
            self.conditionally(|this| this.statement(arm.body));
            self.builder.jump(end);
            self.builder.switch_to(next);
        }
        if let Some(otherwise) = otherwise {
            self.statement(otherwise);
            self.continue_in(end);
        }
        self.track_join(after_first_test.expect("an arm"));
    }

    /// `while`, `for` and `do` share three blocks: the head, the step and the end.
    fn repeat(
        &mut self,
        id: StatementId,
        condition: Option<ValueId>,
        step: Option<ValueId>,
        body: StatementId,
        tests_first: bool,
    ) {
        let [head, next, end] = [(); 3].map(|()| self.new_block());
        self.continue_in(head);
        self.track_loop();
        self.track_loop_head(id);
        if condition.is_none() {
            self.mark_step(self.program[id].span);
        }
        if let Some(condition) = condition.filter(|_| tests_first) {
            let inside = self.new_block();
            self.test(condition, inside, end);
            self.builder.switch_to(inside);
        }

        self.check_round(id, condition);
        let outer = (self.break_to, self.continue_to);
        (self.break_to, self.continue_to) = (self.destination(end), self.destination(next));
        self.conditionally(|this| this.statement(body));
        (self.break_to, self.continue_to) = outer;

        self.continue_in(next);
        self.conditionally(|this| {
            if let Some(step) = step {
                this.start_expression(this.program[step].span);
                this.mark_step(this.program[step].span);
                this.discard(step);
            }
            match condition.filter(|_| !tests_first) {
                Some(condition) => this.test(condition, head, end),
                None => this.builder.jump(head),
            }
        });
        self.track_loop_end();
        self.builder.switch_to(end);
    }

    fn test(&mut self, condition: ValueId, then: Block, otherwise: Block) {
        self.start_expression(self.program[condition].span);
        self.mark_step(self.program[condition].span);
        self.branch(condition, then, otherwise);
    }

    pub(crate) fn destination(&self, block: Block) -> Option<Destination> {
        let depth = self.scopes.depth();
        Some(Destination { block, depth })
    }

    fn leave(&mut self, destination: Option<Destination>) {
        let destination = destination.expect("the checker allows this only in a loop or switch");
        self.close_scopes_from(destination.depth);
        self.builder.jump(destination.block);
        self.start_unreachable();
    }
}
