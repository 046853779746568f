//! Blocks, branches and loops (C11 6.8).
//!
//! Checking a statement appends its typed form to the open block. One statement may add several
//! (`int a, b;`) or none (`typedef`).

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, ForHeaderId, IfArm, List, StmtId, StmtKind};
use smallvec::SmallVec;

use super::{Checker, Destination};
use crate::show::Show;
use crate::tree::{Arm, Statement, StatementId, StatementKind, ValueId};
use crate::types::TypeId;

impl Checker<'_> {
    pub(super) fn statements(&mut self, list: List<StmtId>) {
        for &id in &self.ast[list] {
            self.statement(id);
        }
    }

    pub(super) fn statement(&mut self, id: StmtId) {
        let span = self.ast[id].span;
        let kind = match self.ast[id].kind {
            StmtKind::Error => return self.function.has_errors = true,
            StmtKind::Empty => return,
            StmtKind::Declaration(declaration) => return self.declaration(declaration),
            StmtKind::StaticAssert(assertion) => return self.static_assert(assertion),
            StmtKind::Labeled { labels, body } => return self.labeled(&self.ast[labels], body),
            StmtKind::Expr(expression) => StatementKind::Evaluate(self.value_or_void(expression)),
            StmtKind::Block(block) => self.scoped(block.close, |it| it.statements(block.items)),
            StmtKind::If { arms, otherwise } => self.if_statement(&self.ast[arms], otherwise),
            StmtKind::While {
                condition, body, ..
            } => StatementKind::Loop {
                condition: Some(self.condition(condition, "while")),
                body: self.loop_body(body),
                step: None,
                tests_first: true,
            },
            StmtKind::DoWhile { body, condition } => StatementKind::Loop {
                body: self.loop_body(body),
                condition: Some(self.condition(condition, "while")),
                step: None,
                tests_first: false,
            },
            StmtKind::For { header, body } => {
                self.scoped(span, |it| it.for_loop(header, body, span))
            }
            StmtKind::Switch {
                header,
                value,
                body,
            } => self.switch(header, value, body),
            StmtKind::Goto(label) => self.goto(label),
            StmtKind::ComputedGoto(address) => self.computed_goto(address),
            StmtKind::Break => self.break_statement(span),
            StmtKind::Continue => self.continue_statement(span),
            StmtKind::Return(value) => StatementKind::Return(self.returned_value(value, span)),
        };
        self.emit(kind, span);
    }

    /// Appends a statement to the open block.
    #[inline]
    pub(super) fn emit(&mut self, kind: StatementKind, span: Span) {
        let statement = self.add_statement(kind, span);
        self.function.statements.push(statement);
    }

    #[inline]
    pub(super) fn add_statement(&mut self, kind: StatementKind, span: Span) -> StatementId {
        self.program.statements.push(Statement { kind, span })
    }

    /// Runs `check` in a scope of its own, and makes a block of what it emits.
    pub(super) fn scoped(&mut self, end: Span, check: impl FnOnce(&mut Self)) -> StatementKind {
        let function = &self.function;
        let (first_statement, first_local) = (function.statements.len(), function.locals.len());
        let barrier = function.jumps.barrier;
        self.scopes.open();
        check(self);
        self.close_scope(end);
        self.function.jumps.barrier = barrier;
        self.collect_block(first_statement, first_local)
    }

    /// Makes a block of the statements and the locals from these positions on.
    pub(super) fn collect_block(&mut self, statement: usize, local: usize) -> StatementKind {
        let (program, open) = (&mut self.program, &mut self.function);
        let statements = open.statements.drain(statement..);
        StatementKind::Block {
            statements: program.statement_lists.add(statements),
            locals: program.local_lists.add(open.locals.drain(local..)),
        }
    }

    /// The body of a branch or loop, as exactly one statement.
    pub(super) fn substatement(&mut self, id: StmtId) -> StatementId {
        let first = self.function.statements.len();
        self.statement(id);
        if self.function.statements.len() == first + 1 {
            return self.function.statements.remove(first);
        }
        let kind = self.collect_block(first, self.function.locals.len());
        self.add_statement(kind, self.ast[id].span)
    }

    fn condition(&mut self, id: ExprId, keyword: &str) -> ValueId {
        self.function.is_in_condition = true;
        let value = self.truth_value(id, keyword);
        self.function.is_in_condition = false;
        value
    }

    fn if_statement(&mut self, written: &[IfArm], otherwise: Option<StmtId>) -> StatementKind {
        let check = |arm: &IfArm| Arm {
            condition: self.condition(arm.condition, "if"),
            body: self.substatement(arm.body),
        };
        let arms: SmallVec<[Arm; 4]> = written.iter().map(check).collect();
        StatementKind::If {
            otherwise: otherwise.map(|body| self.substatement(body)),
            arms: self.program.arms.add(arms),
        }
    }

    fn for_loop(&mut self, header: ForHeaderId, body: StmtId, span: Span) {
        let header = self.ast[header];
        if let Some(init) = header.init {
            self.for_initializer(init);
        }
        let kind = StatementKind::Loop {
            condition: header.condition.map(|it| self.condition(it, "for")),
            body: self.loop_body(body),
            step: header.step.map(|step| self.value_or_void(step)),
            tests_first: true,
        };
        self.emit(kind, span);
    }

    fn loop_body(&mut self, body: StmtId) -> StatementId {
        self.function.jumps.open_loops += 1;
        let body = self.substatement(body);
        self.function.jumps.open_loops -= 1;
        body
    }

    fn returned_value(&mut self, written: Option<ExprId>, span: Span) -> Option<ValueId> {
        let result = self.function.result;
        match written.map(|value| self.value_or_void(value)) {
            _ if result.is_error() => {}
            Some(value) if result.is_void() => match self.type_of(value) {
                TypeId::VOID if self.rules.has_gnu_c => {
                    self.emit(StatementKind::Evaluate(value), span)
                }
                _ => self.return_value_in_void(value),
            },
            Some(value) => {
                let value = self.require_value(value);
                return Some(self.coerce(value, result, Destination::Result));
            }
            None if result.is_void() || self.rules.allows_bare_return => {}
            None => self.return_without_value(span),
        }
        None
    }
}
