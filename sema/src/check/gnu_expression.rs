//! The expressions that gcc adds to C: `({ … })` and `a ?: b`. Each keeps a value in a hidden local.

use std::mem;

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_parser::ast::{ExprId, Name, StmtId, StmtKind};

use super::{Checker, Operand};
use crate::constant::fold;
use crate::errors;
use crate::show::Show;
use crate::tree::{
    BinaryOperator, LocalId, PlaceId, PlaceKind, StatementId, StatementKind, ValueId, ValueKind,
};
use crate::types::TypeId;

impl Checker<'_> {
    /// `a ?: b` is `(t = a) ? t : b`.
    pub(super) fn or_else(&mut self, first: ExprId, otherwise: ExprId, span: Span) -> ValueId {
        let first = self.truth_value(first, "?:");
        let runs = self.function.is_open && self.unevaluated == 0;
        let (condition, then) = match runs && fold::truth(&self.program[first]).is_none() {
            true => self.keep(first),
            false => (first, first),
        };
        self.choice(condition, then, otherwise, span)
    }

    /// `({ …; value; })` is `({ …; t = value; }), t`.
    pub(super) fn statement_expression(&mut self, written: StmtId, span: Span) -> ValueId {
        if !self.function.is_open || self.is_in_prototype {
            return self.fail(errors::statements_outside_function(span));
        }
        let block = self.inner_block(written, span);
        self.program.has_statement_expressions = true;
        let statements = self.add_value(ValueKind::Statement(block), TypeId::VOID, span);
        let Some((last, value)) = self.last_value(written, block) else {
            return statements;
        };
        let (assign, result) = self.keep(value);
        self.program.statements[last].kind = StatementKind::Evaluate(assign);
        let kind = ValueKind::Binary(BinaryOperator::Comma, statements, result);
        self.add_value(kind, self.type_of(result), span)
    }

    /// Checks a block apart from the expression or declaration around it.
    fn inner_block(&mut self, written: StmtId, span: Span) -> StatementId {
        let function = &mut self.function;
        let (barrier, was_in_condition) = (function.jumps.barrier, function.is_in_condition);
        let symbol = Symbol::EMPTY;
        function.jumps.add_barrier(Name { symbol, span });
        function.is_in_condition = false;
        let outer = (
            mem::take(&mut self.lengths),
            mem::take(&mut self.open_records),
            self.static_object.take(),
        );
        let block = self.substatement(written);
        (self.lengths, self.open_records, self.static_object) = outer;
        (self.function.jumps.barrier, self.function.is_in_condition) = (barrier, was_in_condition);
        block
    }

    /// The last statement of the block and its value, if it is an expression that has one.
    fn last_value(&self, written: StmtId, block: StatementId) -> Option<(StatementId, ValueId)> {
        let (ast, program) = (self.ast, &self.program);
        let (StmtKind::Block(written), StatementKind::Block { statements, .. }) =
            (ast[written].kind, program[block].kind)
        else {
            return None;
        };
        let mut written = ast[*ast[written.items].last()?].kind;
        if let StmtKind::Labeled { body, .. } = written {
            written = ast[body].kind;
        }
        let last = *program[statements].last()?;
        match (written, program[last].kind) {
            (StmtKind::Expr(_), StatementKind::Evaluate(value))
                if !self.type_of(value).is_void() =>
            {
                Some((last, value))
            }
            _ => None,
        }
    }

    /// The assignment of `value` to a new hidden local, and a read of that local.
    fn keep(&mut self, value: ValueId) -> (ValueId, ValueId) {
        let node = self.program[value];
        let local = self.add_local(None, node.span, node.ty);
        let place = self.local_place(local, node.span);
        let assign = self.add_value(ValueKind::Assign(place, value), node.ty, node.span);
        (assign, self.load_local(local, node.span))
    }

    pub(super) fn local_place(&mut self, local: LocalId, span: Span) -> PlaceId {
        self.add_place(PlaceKind::Local(local), self.program[local].ty, span)
    }

    pub(super) fn load_local(&mut self, local: LocalId, span: Span) -> ValueId {
        let place = self.local_place(local, span);
        self.read(Operand::Place(place))
    }
}
