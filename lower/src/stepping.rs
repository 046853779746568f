//! Marks the moments at which `atomc trace` looks at a running program.
//!
//! A mark is a call that the interpreter answers with a pause. Its argument chooses one of the
//! function's [`Mark`]s. Without [`crate::LowerOptions::stepping`], nothing here writes anything.

use atomc_diagnostics::Span;
use atomc_ir::debug::{MARK_FUNCTION, Mark};
use atomc_ir::emit::Emit;
use atomc_ir::{Effects, Type, UnaryOp, Value};
use atomc_sema::tree::{LocalId, Statement, StatementKind, ValueId};
use atomc_sema::types::TypeId;

use crate::function::Lowering;
use crate::local::Home;
use crate::symbols::Helper;

const MARK: Helper = Helper {
    name: MARK_FUNCTION,
    parameters: &[Type::I32, Type::I64],
    result: None,
    effects: Effects::Any,
};

/// How many declarations a label repeats, so that many of both cost linear time.
const MOST_SKIPPED: usize = 32;

/// A mark as lowering knows it. `debug` describes its locals and types later.
pub(crate) type PlainMark = Mark<LocalId, TypeId>;

#[derive(Default)]
pub(crate) struct Marks {
    pub is_wanted: bool,
    pub all: Vec<PlainMark>,
    /// The declarations that are in scope, as indices of `all`.
    visible: Vec<usize>,
}

impl Lowering<'_, '_> {
    /// The parameters have been stored. The functions of our own headers count as the library.
    pub(crate) fn mark_entry(&mut self, name: Span) {
        self.marks.is_wanted = self.unit.options.stepping && !self.unit.sources.is_built_in(name);
        self.mark(Mark::Entry(name), None);
    }

    /// A statement that only holds others is no step, nor is a declaration that does nothing.
    pub(crate) fn mark_statement(&mut self, statement: &Statement) {
        use StatementKind::{Block, Declare, If, Label, Loop};
        match statement.kind {
            Block { .. } | If { .. } | Loop { .. } | Label(_) => {}
            Declare {
                local,
                initializer: None,
            } if self.types.size(self.program[local].ty).is_some() => {}
            _ => self.mark_step(statement.span),
        }
    }

    pub(crate) fn mark_step(&mut self, span: Span) {
        self.mark(Mark::Step(span), None);
    }

    /// The local has its room, and its initialiser comes next.
    pub(crate) fn mark_declaration(&mut self, id: LocalId) {
        let local = &self.program[id];
        let holds_length = local.name.is_none() && !local.address_taken;
        if !self.marks.is_wanted || holds_length {
            return;
        }
        // The checks keep no shadow for a local that is always set, but the recorder reads it.
        if let Home::Frame(address) = self.home(id) {
            let shadow = self.unary(UnaryOp::Shadow, Type::POINTER, address);
            let size = self.size_of(local.ty);
            self.fill(shadow, 0, size);
        }
        self.marks.visible.push(self.marks.all.len());
        let (variable, until) = (id, 0);
        self.mark(Mark::Declaration { variable, until }, None);
    }

    /// A jump to this label may have skipped declarations.
    pub(crate) fn mark_label(&mut self) {
        let count = self.marks.visible.len();
        for position in count.saturating_sub(MOST_SKIPPED)..count {
            self.call_mark(self.marks.visible[position], None);
        }
    }

    /// Lowers a block, at whose end its variables go out of sight.
    pub(crate) fn mark_block(&mut self, lower: impl FnOnce(&mut Self)) {
        let outer = self.marks.visible.len();
        lower(self);
        let end = self.marks.all.len() as u32;
        for index in self.marks.visible.drain(outer..) {
            if let Mark::Declaration { until, .. } = &mut self.marks.all[index] {
                *until = end;
            }
        }
    }

    /// Node `id` has converted `operand`. That is how a block from `malloc` gets its type.
    pub(crate) fn mark_cast(&mut self, id: ValueId, operand: ValueId, pointer: Value) {
        let [from, to] = [operand, id].map(|it| self.types.pointee(self.program[it].ty));
        if let Some(to) = to.filter(|_| from.is_some_and(|from| from.is_void())) {
            self.mark(Mark::Cast(to), Some(pointer));
        }
    }

    /// The function returns the value of node `id`, which is `scalar` or else lies `at` there.
    pub(crate) fn mark_result(&mut self, id: ValueId, scalar: Option<Value>, at: Option<Value>) {
        if !self.marks.is_wanted {
            return;
        }
        let node = &self.program[id];
        let address = at.unwrap_or_else(|| self.builder.new_slot(8, 8));
        scalar.inspect(|&value| self.store(address, value));
        if self.types.record(node.ty).is_none() {
            let shadow = self.unary(UnaryOp::Shadow, Type::POINTER, address);
            let size = self.size_of(node.ty);
            self.fill(shadow, 0, size);
        }
        let storage = self.storage_at(address);
        self.mark(Mark::Return(node.span, Some(storage)), None);
    }

    pub(crate) fn mark_return(&mut self) {
        let here = self.builder.position.offset;
        self.mark(Mark::Return(Span::new(here, here), None), None);
    }

    fn mark(&mut self, mark: PlainMark, value: Option<Value>) {
        if self.marks.is_wanted {
            self.marks.all.push(mark);
            self.call_mark(self.marks.all.len() - 1, value);
        }
    }

    fn call_mark(&mut self, index: usize, value: Option<Value>) {
        let index = self.int(Type::I32, index as i64);
        let value = value.unwrap_or_else(|| self.long(0));
        self.call_helper(&MARK, &[index, value]);
    }
}
