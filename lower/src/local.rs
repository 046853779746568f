//! Where each local lives, and how it gets its first value.

use atomc_ir::emit::Emit;
use atomc_ir::site::SiteKind;
use atomc_ir::{Access, Effects, Op, Type, Value, Variable};
use atomc_sema::tree::{
    Initializer, LocalId, PlaceKind, StatementId, StatementKind, Store, ValueKind,
};

use crate::data::{alignment, object_site};
use crate::function::Lowering;
use crate::place::{Location, Memory, Root};
use crate::symbols::Helper;

// Cranelift's frames have a fixed size, so a variable-length array lives on the heap.
const MALLOC: Helper = Helper {
    name: "malloc",
    parameters: &[Type::I64],
    result: Some(Type::POINTER),
    effects: Effects::None,
};
const FREE: Helper = Helper {
    name: "free",
    parameters: &[Type::POINTER],
    result: None,
    effects: Effects::KeepsArguments,
};
const ALLOCATE_ARRAY: Helper = Helper {
    name: "__atomc_allocate_array",
    parameters: &[Type::I64, Type::POINTER],
    ..MALLOC
};
const RELEASE_ARRAY: Helper = Helper {
    name: "__atomc_release_array",
    ..FREE
};

#[derive(Clone, Copy)]
pub(crate) enum Home {
    Variable(Variable),
    Frame(Value),
    /// A variable-length array. The variable holds the pointer to it, or null.
    Heap(Variable),
}

impl Lowering<'_, '_> {
    pub(crate) fn home(&mut self, id: LocalId) -> Home {
        if let Some(home) = self.unit.homes[id] {
            return home;
        }
        let local = &self.program[id];
        let ty = self.machine_type(local.ty);
        let needs_memory = local.address_taken || local.ty.is_volatile() || self.unit.options.debug;
        let home = match self.types.size(local.ty) {
            None => Home::Heap(self.builder.new_variable(Type::POINTER)),
            Some(_) if ty != Type::Void && !needs_memory && !self.types.is_wide(local.ty) => {
                Home::Variable(self.builder.new_variable(ty))
            }
            Some(size) => {
                let align = alignment(self.types, local.ty, local.align);
                Home::Frame(self.builder.new_slot(size, align))
            }
        };
        self.settle(id, home);
        home
    }

    fn settle(&mut self, id: LocalId, home: Home) {
        self.unit.homes[id] = Some(home);
        if let Home::Frame(address) = home {
            self.note_address(id, address);
        }
    }

    /// All of a local. It needs no `reach`.
    pub(crate) fn locate_local(&mut self, id: LocalId) -> Location {
        let address = match self.home(id) {
            Home::Variable(variable) => return Location::Variable(id, variable),
            Home::Frame(address) => address,
            Home::Heap(pointer) => {
                let pointer = self.get(pointer);
                self.untag(pointer)
            }
        };
        Location::Memory(Memory::new(self.program[id].ty, Root::Local(id), address))
    }

    /// A struct arrives as the address of a copy, which is the function's own.
    pub(crate) fn receive_parameter(&mut self, id: LocalId, value: Value) {
        if self.types.record(self.program[id].ty).is_some() {
            return self.settle(id, Home::Frame(value));
        }
        let location = self.locate_local(id);
        self.track_parameter(id, &location);
        self.write(&location, value);
    }

    pub(crate) fn declare(&mut self, id: LocalId, initializer: Option<Initializer>) {
        if let Home::Heap(pointer) = self.home(id) {
            self.allocate_array(id, pointer);
        }
        self.mark_declaration(id);
        let location = self.locate_local(id);
        self.track_declaration(id, &location, initializer);
        let Some(Initializer { zero_first, stores }) = initializer else {
            // Its old value ends here, and so is not carried round the loops outside.
            if let Location::Variable(_, variable) = location {
                let zero = self
                    .builder
                    .function
                    .zero(self.machine_type(self.program[id].ty));
                self.set(variable, zero);
            }
            return;
        };
        let (ty, stores) = (self.program[id].ty, &self.program[stores]);
        match (&location, stores.last()) {
            (Location::Memory(object), _) if self.types.scalar(ty).is_none() => {
                if zero_first {
                    let size = self.size_of(ty);
                    self.fill(object.address, 0, size);
                }
                for store in stores {
                    self.initialize_part(object, store, zero_first);
                }
            }
            (_, Some(store)) => {
                let value = self.copied(store.value);
                self.track_write(store.value, &location);
                self.write(&location, value);
            }
            (_, None) => {
                let zero = match self.types.is_wide(ty) {
                    true => self.wide_zero(ty),
                    false => self.builder.function.zero(self.machine_type(ty)),
                };
                self.track_set(&location);
                self.write(&location, zero);
            }
        }
    }

    /// Runs the declaration of a compound literal, and gives the local that holds it.
    pub(crate) fn compound_literal(&mut self, declaration: StatementId) -> LocalId {
        let StatementKind::Declare { local, initializer } = self.program[declaration].kind else {
            unreachable!("a compound literal is a declaration");
        };
        self.declare(local, initializer);
        local
    }

    fn initialize_part(&mut self, object: &Memory, store: &Store, is_cleared: bool) {
        let value = &self.program[store.value];
        let mut part = object.clone().part(value.ty, store.offset, store.bits);
        part.is_foreign = self.unit.is_foreign_part(object.ty, store.offset);
        let part = self.reach_memory(part, Access::Write);
        if self.types.scalar(value.ty).is_some() {
            let (part, scalar) = (Location::Memory(part), self.copied(store.value));
            match is_cleared {
                true => self.track_update(store.value, &part),
                false => self.track_write(store.value, &part),
            }
            self.write(&part, scalar);
        } else if let ValueKind::Load(place) = value.kind
            && let PlaceKind::String(string) = self.program[place].kind
        {
            let literal = self.unit.string(string);
            let literal = Memory::new(value.ty, Root::Literal, self.global_address(literal));
            self.copy(&part, &literal);
        } else {
            let from = self.record(store.value);
            self.copy(&part, &from);
        }
    }

    fn allocate_array(&mut self, id: LocalId, pointer: Variable) {
        let local = &self.program[id];
        if self.scopes.has_labels {
            // A `goto` may have come back here without leaving the block.
            self.release_array(pointer);
        }
        self.check_lengths(local);
        let size = self.size_of(local.ty);
        let array = if self.checked {
            let site = self.add_site(object_site(
                self.types,
                SiteKind::Local,
                local.span,
                local.ty,
            ));
            let site = self.address(Op::Site(site));
            self.call_helper(&ALLOCATE_ARRAY, &[size, site])
        } else {
            self.call_helper(&MALLOC, &[size])
        };
        self.set(pointer, array);
        self.note_address(id, array);
    }

    pub(crate) fn release_array(&mut self, pointer: Variable) {
        let array = self.get(pointer);
        self.call_helper(if self.checked { &RELEASE_ARRAY } else { &FREE }, &[array]);
    }
}
