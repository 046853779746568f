//! Structs and unions as values. Each lives in memory, and is copied as bytes.

use atomc_ir::emit::Emit;
use atomc_ir::{Access, Effects, Op, Type, Value};
use atomc_sema::tree::{ValueId, ValueKind};
use atomc_sema::types::TypeId;

use crate::function::Lowering;
use crate::place::{Memory, Root};
use crate::symbols::Helper;

/// A copy that the optimiser can neither drop nor see through.
const VOLATILE_COPY: Helper = Helper {
    name: "memmove",
    parameters: &[Type::POINTER, Type::POINTER, Type::I64],
    result: None,
    effects: Effects::Any,
};

impl Lowering<'_, '_> {
    /// Where the value of a struct or union is, until the next side effect.
    pub(crate) fn record(&mut self, id: ValueId) -> Memory {
        let node = &self.program[id];
        match node.kind {
            ValueKind::Load(place) => {
                let from = self.locate_memory(place);
                self.reach_memory(from, Access::Read)
            }
            ValueKind::Assign(place, value) => {
                let to = self.locate_memory(place);
                let from = self.record(value);
                let to = self.reach_memory(to, Access::Write);
                self.copy(&to, &from);
                to
            }
            ValueKind::Binary(_, first, second) => {
                self.discard(first);
                self.record(second)
            }
            ValueKind::Conditional {
                condition,
                then,
                otherwise,
            } => {
                let result = self.new_temporary(node.ty);
                self.choose(condition, Type::Void, |this, holds| {
                    this.put_record(if holds { then } else { otherwise }, result.address);
                    None
                });
                result
            }
            ValueKind::Call { .. } => Memory::new(node.ty, Root::Temporary, self.call(id, true)),
            ValueKind::VaArg(list) => {
                Memory::new(node.ty, Root::Temporary, self.next_argument(list, node.ty))
            }
            _ => unreachable!("not a struct"),
        }
    }

    /// Computes a struct, and copies it to the temporary at `address`.
    pub(crate) fn put_record(&mut self, id: ValueId, address: Value) {
        let from = self.record(id);
        self.copy(
            &Memory::new(self.program[id].ty, Root::Temporary, address),
            &from,
        );
    }

    /// The value of a struct, in memory that nothing else uses.
    pub(crate) fn record_in_temporary(&mut self, id: ValueId) -> Memory {
        let node = &self.program[id];
        if let ValueKind::Call { .. } | ValueKind::Conditional { .. } = node.kind {
            return self.record(id);
        }
        let temporary = self.new_temporary(node.ty);
        self.put_record(id, temporary.address);
        temporary
    }

    pub(crate) fn new_temporary(&mut self, ty: TypeId) -> Memory {
        let size = self.types.size(ty).unwrap_or(0);
        Memory::new(
            ty,
            Root::Temporary,
            self.builder.new_slot(size, self.types.align(ty)),
        )
    }

    /// Copies a struct or an array. Both places have been reached.
    pub(crate) fn copy(&mut self, to: &Memory, from: &Memory) {
        let size = self.copy_bytes(to, from);
        self.track_copy(to, from, size);
    }

    /// Gives their number.
    pub(crate) fn copy_bytes(&mut self, to: &Memory, from: &Memory) -> Value {
        let size = self.size_of(to.ty);
        if to.volatile || from.volatile || self.types.has_volatile_part(to.ty) {
            self.call_helper(&VOLATILE_COPY, &[to.address, from.address, size]);
        } else {
            self.copy_plain(to.address, from.address, size);
        }
        size
    }

    pub(crate) fn copy_plain(&mut self, to: Value, from: Value, size: Value) {
        self.emit(Op::Copy { to, from, size }, Type::Void);
    }

    pub(crate) fn fill(&mut self, to: Value, byte: i64, size: Value) {
        let byte = self.int(Type::I8, byte);
        self.emit(Op::Fill { to, byte, size }, Type::Void);
    }
}
