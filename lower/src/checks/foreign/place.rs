//! The variables and structs of foreign code. A pointer in them is always plain, so foreign code
//! can follow it at any depth and at any time, and a call has nothing to translate.

use atomc_contract::library::NO_ARGUMENT;
use atomc_ir::emit::Emit;
use atomc_ir::{Effects, Op, Relocation, Target, Type, Value};
use atomc_sema::tree::{self, PlaceId, PlaceKind, ValueId, ValueKind};
use atomc_sema::types::{TypeId, TypeKind};

use super::{ALL, helper, is_const};
use crate::function::Lowering;
use crate::place::{Memory, Root};
use crate::symbols::Helper;
use crate::{Unit, library};

const SHARE_STREAMS: Helper = helper("__atomc_share_streams", 0, false);
const ERRNO_LOCATION: Helper = Helper {
    effects: Effects::None,
    ..helper("__errno_location", 0, true)
};

impl Unit<'_> {
    /// Whether what lies at this offset in an object of type `ty` is part of a foreign struct.
    pub(crate) fn is_foreign_part(&self, ty: TypeId, offset: u64) -> bool {
        let types = &self.program.types;
        let ty = types.innermost_element(ty);
        let (TypeKind::Record(id), Some(size @ 1..)) = (types.kind(ty), types.size(ty)) else {
            return false;
        };
        let fields = &types[id].fields;
        let before = &fields[..fields.partition_point(|&it| types[it].offset <= offset % size)];
        self.is_foreign_record(id)
            || before
                .last()
                .map(|&field| &types[field])
                .is_some_and(|field| self.is_foreign_part(field.ty, offset % size - field.offset))
    }
}

impl Lowering<'_, '_> {
    pub(crate) fn is_foreign_place(&self, id: PlaceId) -> bool {
        match self.program[id].kind {
            PlaceKind::Global(global) => self.unit.is_foreign_global(global),
            PlaceKind::Member { field, .. } => {
                self.unit.is_foreign_record(self.types[field].record)
            }
            PlaceKind::Element { array, .. } => self.is_foreign_place(array),
            _ => false,
        }
    }

    /// `errno` lies above the program's memory, so it is reached without checks.
    pub(crate) fn locate_errno(&mut self, pointer: ValueId) -> Option<Memory> {
        let is_call = self.checked && matches!(self.program[pointer].kind, ValueKind::Call { .. });
        (is_call && self.describe_call(pointer).import == ERRNO_LOCATION.name).then(|| {
            let address = self.call_helper(&ERRNO_LOCATION, &[]);
            Memory::new(TypeId::INT, Root::Library, address)
        })
    }

    /// An address of only four bytes makes the linker move the variable into the program.
    pub(crate) fn pointer_to_foreign(&mut self, id: tree::GlobalId) -> Value {
        let relocation = Relocation {
            offset: 0,
            width: 4,
            target: Target::Global(self.unit.global(id)),
            addend: 0,
        };
        let word = self.unit.literal(vec![0; 8]);
        let global = &mut self.unit.module.declarations.globals[word];
        (global.pieces, global.relocations, global.align) = (Vec::new(), vec![relocation], 8);
        let (address, volatile) = (self.global_address(word), true);
        self.emit(Op::Load { address, volatile }, Type::POINTER)
    }

    /// What the program gets for a value that it has loaded from memory.
    pub(crate) fn adopt_loaded(&mut self, memory: &Memory, mut value: Value) -> Value {
        if !memory.is_foreign || !self.is_tagged(memory.ty) {
            return value;
        }
        // An unset pointer may be copied, but not followed.
        if let Some(shadow) = self.shadow(memory) {
            let (mask, null) = (self.load(Type::I64, shadow), self.long(0));
            value = self.emit(Op::Select(mask, null, value), Type::POINTER);
        }
        self.adopt(value, memory.ty)
    }

    /// What memory gets for a value that the program stores.
    pub(crate) fn lend_stored(&mut self, memory: &Memory, value: Value) -> Value {
        let Some(pointee) = self.tagged_pointee(memory.ty).filter(|_| memory.is_foreign) else {
            return value;
        };
        if !is_const(pointee) && !self.is_tagged(pointee) {
            let all = self.long(ALL);
            self.count_as_set(value, all);
        }
        self.lend(value, memory.ty, NO_ARGUMENT, ALL)
    }

    /// The program has its own `stdin`, `stdout` and `stderr`, and the library's must follow them.
    pub(crate) fn track_store(&mut self, memory: &Memory) {
        let is_file = |ty| self.unit.shape(ty) == atomc_contract::library::Shape::Stream;
        let may_be_standard = match memory.root {
            _ if !self.tagged_pointee(memory.ty).is_some_and(is_file) => false,
            Root::Global(id) => (self.program[id].name)
                .is_some_and(|name| library::is_stream(self.unit.interner.name(name))),
            root => matches!(root, Root::Pointer(_)),
        };
        if may_be_standard {
            self.call_helper(&SHARE_STREAMS, &[]);
        }
    }
}
