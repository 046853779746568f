//! Statements, as labels and jumps.

use super::place::Location;
use super::{Operand, Translator};
use atomc_sema::tree::{
    Arm, Case, Initializer, LabelId, LocalId, StatementId, StatementKind, ValueId,
};

impl Translator<'_> {
    pub(super) fn statement(&mut self, statement: StatementId) {
        self.at(self.program[statement].span, |this| {
            this.instructions(statement)
        });
    }

    fn instructions(&mut self, statement: StatementId) {
        let program = self.program;
        match program[statement].kind {
            StatementKind::Evaluate(value) => self.effect(value),
            StatementKind::Declare { local, initializer } => self.declare(local, initializer),
            StatementKind::Block { statements, .. } => {
                program[statements]
                    .iter()
                    .for_each(|&each| self.statement(each));
            }
            StatementKind::If { arms, otherwise } => self.branch(&program[arms], otherwise),
            StatementKind::Loop {
                condition,
                step,
                body,
                tests_first,
            } => {
                self.repeat(condition, step, body, tests_first);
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
                let label = self.named_label(label);
                self.put_label(&label);
            }
            StatementKind::Goto(label) => {
                let label = self.named_label(label);
                self.write("jmp", &[&label]);
            }
            StatementKind::ComputedGoto(address) => {
                let address = self.value(address);
                self.write("jmp", &[&format!("*{}", address.text)]);
            }
            StatementKind::Break => self.leave(|this| &mut this.break_to),
            StatementKind::Continue => self.leave(|this| &mut this.continue_to),
            StatementKind::Return(Some(value)) if !program[value].ty.is_void() => {
                let value = self.value(value);
                self.write("return", &[&value.text]);
            }
            StatementKind::Return(value) => {
                value.into_iter().for_each(|value| self.effect(value));
                self.write("return", &[]);
            }
        }
    }

    fn declare(&mut self, local: LocalId, initializer: Option<Initializer>) {
        let (variable, ty) = (self.local(local), self.program[local].ty);
        if self.program.types.is_variable_length(ty) {
            let size = self.size_of(ty);
            self.write("alloc", &[&size.text, &variable.text]);
        }
        let Some(initializer) = initializer else {
            return;
        };
        if initializer.zero_first {
            self.write("clear", &[&variable.text]);
        }
        for store in &self.program[initializer.stores] {
            let (value, mut location) =
                (self.value(store.value), Location::Whole(variable.clone()));
            if initializer.zero_first {
                location = self.moved(location, Operand::fixed(store.offset));
            }
            self.store(&value, &location, store.bits);
        }
    }

    fn branch(&mut self, arms: &[Arm], otherwise: Option<StatementId>) {
        let mut end = None;
        for (index, arm) in arms.iter().enumerate() {
            let next = self.label();
            self.jump_if(arm.condition, false, &next);
            self.statement(arm.body);
            if otherwise.is_some() || index + 1 < arms.len() {
                let end = end.get_or_insert_with(|| self.label());
                self.write("jmp", &[end]);
            }
            self.put_label(&next);
        }
        otherwise.inspect(|&statement| self.statement(statement));
        end.inspect(|label| self.put_label(label));
    }

    fn repeat(
        &mut self,
        condition: Option<ValueId>,
        step: Option<ValueId>,
        body: StatementId,
        tests_first: bool,
    ) {
        let (top, end) = (self.label(), self.label());
        self.put_label(&top);
        if let Some(condition) = condition.filter(|_| tests_first) {
            self.jump_if(condition, false, &end);
        }
        self.break_to.push(Some(end.clone()));
        self.continue_to.push(None);
        self.statement(body);
        self.break_to.pop();
        self.continue_to
            .pop()
            .flatten()
            .inspect(|label| self.put_label(label));
        step.inspect(|&step| self.effect(step));
        match condition.filter(|_| !tests_first) {
            Some(condition) => self.jump_if(condition, true, &top),
            None => self.write("jmp", &[&top]),
        }
        self.put_label(&end);
    }

    fn switch(
        &mut self,
        value: ValueId,
        cases: &[Case],
        default: Option<LabelId>,
        body: StatementId,
    ) {
        let value = self.value(value);
        for case in cases {
            let label = self.named_label(case.label);
            let [first, last] = [case.value, case.last].map(|it| it.to_string());
            match first == last {
                true => self.write("jeq", &[&value.text, &first, &label]),
                false => self.write("jbetween", &[&value.text, &first, &last, &label]),
            }
        }
        let (default, end) = (default.map(|label| self.named_label(label)), self.label());
        self.write("jmp", &[default.as_ref().unwrap_or(&end)]);
        self.break_to.push(Some(end.clone()));
        self.statement(body);
        self.break_to.pop();
        self.put_label(&end);
    }

    /// Jumps to the innermost of some labels, which is made when it is first wanted.
    fn leave(&mut self, labels: fn(&mut Self) -> &mut Vec<Option<String>>) {
        let label = labels(self).pop().flatten().unwrap_or_else(|| self.label());
        self.write("jmp", &[&label]);
        labels(self).push(Some(label));
    }

    fn named_label(&mut self, id: LabelId) -> String {
        let label = self
            .named_labels
            .remove(&id)
            .unwrap_or_else(|| self.label());
        self.named_labels.insert(id, label.clone());
        label
    }
}
