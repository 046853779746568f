//! Puts tags on pointers, and takes them off.
//!
//! A tag leads to the record that holds the bounds of the object that the pointer was made from
//! (see [`atomc_ir::memory_map`]). Arithmetic keeps the tag and checks nothing, since a pointer
//! may stray so long as it is not used. Comparisons and casts see only the address.

mod record;

use atomc_diagnostics::Span;
use atomc_ir::emit::Emit;
use atomc_ir::memory_map::STACK_BOTTOM;
use atomc_ir::site::SiteKind;
use atomc_ir::{BinaryOp, Effects, GlobalId, Op, Type, UnaryOp, Value};
use atomc_sema::tree::{self, LocalId, StringId};
use atomc_sema::types::TypeId;

use crate::data::object_site;
use crate::function::Lowering;
use crate::local::Home;
use crate::symbols::Helper;

const FROM_INTEGER: Helper = Helper {
    name: "__atomc_from_integer",
    parameters: &[Type::I64],
    result: Some(Type::I64),
    effects: Effects::None,
};
const TO_INTEGER: Helper = Helper {
    name: "__atomc_to_integer",
    ..FROM_INTEGER
};

const THREAD_COPY: Helper = Helper {
    name: "__atomc_thread_copy",
    parameters: &[Type::POINTER, Type::POINTER, Type::I32],
    ..FROM_INTEGER
};

impl Lowering<'_, '_> {
    /// Gives a local whose address is taken a record.
    pub(crate) fn track_birth(&mut self, id: LocalId, address: Value) {
        let local = &self.program[id];
        let size = self.size_of(local.ty);
        let site = self.add_site(object_site(
            self.types,
            SiteKind::Local,
            local.span,
            local.ty,
        ));
        let tagged = self.emit(
            Op::Open {
                address,
                size,
                site,
            },
            Type::POINTER,
        );
        let pointer = &mut self.unit.checks.locals[id].pointer;
        let pointer = *pointer.get_or_insert_with(|| self.builder.new_variable(Type::POINTER));
        self.set(pointer, tagged);
    }

    /// The record dies with its local, so that a dangling pointer is caught.
    pub(crate) fn track_death(&mut self, id: LocalId) {
        if let Some(pointer) = self.unit.checks.locals[id].pointer {
            let tagged = self.get(pointer);
            self.emit(Op::Close(tagged), Type::Void);
        }
    }

    pub(crate) fn pointer_to_local(&mut self, local: LocalId) -> Value {
        match (self.home(local), self.unit.checks.locals[local].pointer) {
            (_, Some(pointer)) | (Home::Heap(pointer), _) => self.get(pointer),
            (Home::Frame(address), None) => address,
            (Home::Variable(_), None) => unreachable!("its address is taken"),
        }
    }

    pub(crate) fn pointer_to_global(&mut self, id: tree::GlobalId) -> Value {
        if self.unit.is_foreign_global(id) {
            return self.pointer_to_foreign(id);
        }
        let record = self.checked.then(|| self.unit.global_record(id)).flatten();
        let global = self.unit.global(id);
        if let Some(record) = record.filter(|_| self.is_thread_copy(id)) {
            let [record, first] = [record, global].map(|it| self.global_address(it));
            let align = self.int(Type::I32, self.program[id].align.into());
            return self.call_helper(&THREAD_COPY, &[record, first, align]);
        }
        self.tag(global, record)
    }

    /// Whether the variable is a copy that the runtime makes for each thread.
    pub(crate) fn is_thread_copy(&self, id: tree::GlobalId) -> bool {
        self.checked && self.program[id].is_thread_local
    }

    pub(crate) fn pointer_to_string(&mut self, id: StringId, span: Span) -> Value {
        let record = self.checked.then(|| self.unit.string_record(id, span));
        let string = self.unit.string(id);
        self.tag(string, record)
    }

    /// What to compare of two values of type `ty`. Two pointers to one place may differ in their
    /// tags, but a null pointer has none.
    pub(crate) fn comparable(&mut self, ty: TypeId, left: Value, right: Value) -> (Value, Value) {
        if !self.is_tagged(ty)
            || [left, right]
                .iter()
                .any(|&side| self.as_int(side) == Some(0))
        {
            return (left, right);
        }
        (self.untag(left), self.untag(right))
    }

    pub(crate) fn integer_to_pointer(&mut self, number: Value, ty: TypeId) -> Value {
        let no_address = i64::from(i32::MIN)..i64::from(STACK_BOTTOM);
        if !self.is_tagged(ty)
            || self
                .as_int(number)
                .is_some_and(|known| no_address.contains(&known))
        {
            return number;
        }
        self.call_helper(&FROM_INTEGER, &[number])
    }

    pub(crate) fn pointer_to_integer(&mut self, pointer: Value, ty: TypeId) -> Value {
        if !self.is_tagged(ty) || self.as_int(pointer).is_some() {
            return pointer;
        }
        self.call_helper(&TO_INTEGER, &[pointer])
    }

    pub(crate) fn untag(&mut self, pointer: Value) -> Value {
        match self.checked {
            true => self.unary(UnaryOp::Untag, Type::POINTER, pointer),
            false => pointer,
        }
    }

    fn tag(&mut self, global: GlobalId, record: Option<GlobalId>) -> Value {
        let address = self.global_address(global);
        let Some(record) = record else {
            return address;
        };
        let record = self.global_address(record);
        self.binary(BinaryOp::Tag, address, record)
    }

    /// A pointer to a function is always a plain address.
    pub(super) fn is_tagged(&self, ty: TypeId) -> bool {
        let is_object = |pointee| self.types.signature(pointee).is_none();
        self.checked && self.types.pointee(ty).is_some_and(is_object)
    }
}
