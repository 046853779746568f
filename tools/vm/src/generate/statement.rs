//! Statements.

use atomc_sema::tree::{Arm, StatementId, StatementKind, ValueId};
use atomc_sema::types::TypeId;

use super::{Fallible, Generator};
use crate::instruction::Instruction::*;
use crate::instruction::Type;

impl Generator<'_> {
    /// `result` is the type of the function's result.
    pub(super) fn statement(&mut self, id: StatementId, result: TypeId) -> Fallible {
        let program = self.program;
        self.span = program[id].span;
        match program[id].kind {
            StatementKind::Evaluate(value) => self.discard(value),
            StatementKind::Declare {
                initializer: None, ..
            } => Ok(()),
            StatementKind::Declare { .. } => self.refuse("initialisers"),
            StatementKind::Block { statements, .. } => program[statements]
                .iter()
                .try_for_each(|&it| self.statement(it, result)),
            StatementKind::If { arms, otherwise } => self.choice(&program[arms], otherwise, result),
            StatementKind::Loop {
                condition,
                step,
                body,
                tests_first: true,
            } => self.repetition(condition, step, body, result),
            StatementKind::Break => {
                self.emit(Jump(*self.loop_ends.last().expect("a `switch` is refused")));
                Ok(())
            }
            StatementKind::Return(value) => self.leave(value, result),
            _ => self.refuse("statements of this kind"),
        }
    }

    /// `val(c); JF L; S; JMP M; L: NOP; T; M: NOP`, where `T` holds the later arms.
    fn choice(&mut self, arms: &[Arm], otherwise: Option<StatementId>, result: TypeId) -> Fallible {
        let mut ends = Vec::new();
        for (index, arm) in arms.iter().enumerate() {
            let next = self.fresh_label();
            self.condition(arm.condition)?;
            self.emit(JumpIfFalse(next));
            self.statement(arm.body, result)?;
            if index + 1 < arms.len() || otherwise.is_some() {
                let end = self.fresh_label();
                self.emit(Jump(end));
                ends.push(end);
            }
            self.land(next);
        }
        otherwise.map_or(Ok(()), |it| self.statement(it, result))?;
        ends.into_iter().rev().for_each(|end| self.land(end));
        Ok(())
    }

    /// `L: val(c); JF M; S; step; JMP L; M: NOP`.
    fn repetition(
        &mut self,
        condition: Option<ValueId>,
        step: Option<ValueId>,
        body: StatementId,
        result: TypeId,
    ) -> Fallible {
        let (start, end) = (self.fresh_label(), self.fresh_label());
        self.place(start);
        if let Some(condition) = condition {
            self.condition(condition)?;
            self.emit(JumpIfFalse(end));
        }
        self.loop_ends.push(end);
        self.statement(body, result)?;
        self.loop_ends.pop();
        step.map_or(Ok(()), |it| self.discard(it))?;
        self.emit(Jump(start));
        self.land(end);
        Ok(())
    }

    /// A function that should have a result and has none gives 0, as `main` must.
    pub(super) fn leave(&mut self, value: Option<ValueId>, result: TypeId) -> Fallible {
        let cells = self.frame.parameter_cells;
        if result.is_void() {
            value.map_or(Ok(()), |it| self.discard(it))?;
            self.emit(ReturnVoid(cells));
            return Ok(());
        }
        if self.is_struct(result) {
            self.emit(FrameAddress(Type::Address, -(cells as i32) - 1));
            self.emit(Load(Type::Address));
        }
        match value {
            Some(value) => self.value(value)?,
            None if self.is_struct(result) => {}
            None => self.emit(PushInt(0)),
        }
        if self.is_struct(result) && value.is_some() {
            self.emit(Copy(self.size(result)?));
        }
        self.emit(Return(cells));
        Ok(())
    }
}
