//! Finds the object that an expression such as `a[i].x` names, and reads or writes it.
//!
//! A scalar local whose address is never taken is a variable of the IR, and so ends up in a
//! register. Everything else is memory. Finding a place (`locate`) comes apart from using it
//! (`reach`, then `read` or `write`), because `a[i++] += f()` finds its place only once.

use atomc_diagnostics::Span;
use atomc_ir::emit::Emit;
use atomc_ir::{Access, Op, Type, Value, Variable};
use atomc_sema::layout::BitField;
use atomc_sema::tree::{BinaryOperator, GlobalId, LocalId, PlaceId, PlaceKind, ValueId, ValueKind};
use atomc_sema::types::TypeId;
use smallvec::SmallVec;

use crate::function::Lowering;

pub(crate) enum Location {
    Variable(LocalId, Variable),
    Memory(Memory),
}

/// The object of type `ty` at `base + steps + displacement`.
#[derive(Clone)]
pub(crate) struct Memory {
    pub ty: TypeId,
    pub bits: Option<BitField>,
    pub volatile: bool,
    /// Whether it is a variable or a field of a library's, where pointers have no tags.
    pub is_foreign: bool,
    pub span: Span,
    pub root: Root,
    pub base: Value,
    /// The bytes that each index adds, unless it is a constant.
    pub steps: SmallVec<[Value; 2]>,
    pub displacement: i64,
    /// The sum, once the place has been reached.
    pub address: Value,
}

/// What a base is the address of.
#[derive(Clone, Copy)]
pub(crate) enum Root {
    Local(LocalId),
    Global(GlobalId),
    Literal,
    Temporary,
    /// `errno`.
    Library,
    /// Whatever the pointer of this place points to.
    Pointer(PlaceId),
}

impl Memory {
    pub fn new(ty: TypeId, root: Root, base: Value) -> Memory {
        Memory {
            ty,
            bits: None,
            volatile: ty.is_volatile(),
            is_foreign: false,
            span: Span::NOWHERE,
            root,
            base,
            steps: SmallVec::new(),
            displacement: 0,
            address: base,
        }
    }

    pub fn part(mut self, ty: TypeId, offset: u64, bits: Option<BitField>) -> Memory {
        (self.ty, self.bits) = (ty, bits);
        self.volatile |= ty.is_volatile();
        self.displacement = self.displacement.wrapping_add(offset as i64);
        self
    }
}

impl Lowering<'_, '_> {
    pub(crate) fn locate(&mut self, id: PlaceId) -> Location {
        let place = &self.program[id];
        let memory = match place.kind {
            PlaceKind::Local(local) => return self.locate_local(local),
            PlaceKind::Literal(declaration) => {
                let local = self.compound_literal(declaration);
                return self.locate_local(local);
            }
            PlaceKind::Global(global)
                if self.types.size(place.ty).is_some() && !self.is_thread_copy(global) =>
            {
                let declared = self.unit.global(global);
                Memory::new(
                    place.ty,
                    Root::Global(global),
                    self.global_address(declared),
                )
            }
            // A string, or an `extern int a[]` whose size only another unit knows.
            PlaceKind::Global(_) | PlaceKind::String(_) => {
                Memory::new(place.ty, Root::Pointer(id), self.pointer_to(id))
            }
            PlaceKind::Deref(pointer) if let Some(errno) = self.locate_errno(pointer) => errno,
            PlaceKind::Deref(pointer) | PlaceKind::PointerElement { pointer, .. } => {
                match self.as_pointer_element(id) {
                    Some((pointer, index)) => self.pointer_element(id, pointer, index),
                    None => Memory::new(place.ty, Root::Pointer(id), self.scalar(pointer)),
                }
            }
            PlaceKind::Element { array, index } => self.element(id, array, index),
            PlaceKind::Member { record, field } => {
                let field = &self.types[field];
                self.locate_memory(record)
                    .part(place.ty, field.offset, field.bits)
            }
            PlaceKind::Temporary(value) => self.record_in_temporary(value),
        };
        Location::Memory(Memory {
            span: place.span,
            is_foreign: self.is_foreign_place(id),
            ..memory
        })
    }

    pub(crate) fn locate_memory(&mut self, id: PlaceId) -> Memory {
        match self.locate(id) {
            Location::Memory(memory) => memory,
            Location::Variable(..) => unreachable!("a struct or an array lives in memory"),
        }
    }

    /// The pointer and the index of `pointer[index]` or `*(pointer + index)`.
    pub(crate) fn as_pointer_element(&self, id: PlaceId) -> Option<(ValueId, ValueId)> {
        match self.program[id].kind {
            PlaceKind::PointerElement { pointer, index } => Some((pointer, index)),
            PlaceKind::Deref(sum) => match self.program[sum].kind {
                ValueKind::Binary(BinaryOperator::PointerAdd, pointer, index) => {
                    Some((pointer, index))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn pointer_element(&mut self, id: PlaceId, pointer: ValueId, index: ValueId) -> Memory {
        if let ValueKind::Decay(array) = self.program[pointer].kind
            && let PlaceKind::Local(_) | PlaceKind::Global(_) = self.program[array].kind
        {
            return self.element(id, array, index);
        }
        let base = self.indexed_pointer(pointer, index);
        let first = Memory::new(self.program[id].ty, Root::Pointer(id), base);
        let index = self.index(index);
        self.step(first, index)
    }

    fn element(&mut self, id: PlaceId, array: PlaceId, index: ValueId) -> Memory {
        let first = self.locate_memory(array).part(self.program[id].ty, 0, None);
        let index = self.index(index);
        self.check_index(id, array, first.root, index);
        self.step(first, index)
    }

    /// Moves on by `index` elements.
    fn step(&mut self, mut memory: Memory, index: Value) -> Memory {
        let size = self.size_of(memory.ty);
        let bytes = self.multiply(index, size);
        match self.as_int(bytes) {
            Some(bytes) => memory.displacement = memory.displacement.wrapping_add(bytes),
            None => memory.steps.push(bytes),
        }
        memory
    }

    pub(crate) fn reach(&mut self, location: Location, access: Access) -> Location {
        match location {
            Location::Memory(memory) => Location::Memory(self.reach_memory(memory, access)),
            variable => variable,
        }
    }

    /// Computes the address.
    pub(crate) fn reach_memory(&mut self, memory: Memory, access: Access) -> Memory {
        let address = self.check_access(&memory, access).unwrap_or_else(|| {
            let sum =
                (memory.steps.iter()).fold(memory.base, |sum, &step| self.add_bytes(sum, step));
            self.displace(sum, memory.displacement)
        });
        Memory { address, ..memory }
    }

    pub(crate) fn read(&mut self, location: &Location) -> Value {
        match location {
            Location::Variable(_, variable) => self.get(*variable),
            Location::Memory(memory) if self.is_special(memory) => self.read_special(memory),
            Location::Memory(memory) => self.load_from(memory),
        }
    }

    /// Gives what the place then holds.
    pub(crate) fn write(&mut self, location: &Location, value: Value) -> Value {
        match location {
            Location::Variable(_, variable) => self.set(*variable, value),
            Location::Memory(memory) if self.is_special(memory) => {
                return self.write_special(memory, value);
            }
            Location::Memory(memory) => self.store_to(memory, value),
        }
        value
    }

    pub(crate) fn load_from(&mut self, memory: &Memory) -> Value {
        let (address, volatile) = (memory.address, memory.volatile);
        self.emit(Op::Load { address, volatile }, self.machine_type(memory.ty))
    }

    pub(crate) fn store_to(&mut self, memory: &Memory, value: Value) {
        let (address, volatile) = (memory.address, memory.volatile);
        self.emit(
            Op::Store {
                address,
                value,
                volatile,
            },
            Type::Void,
        );
        self.track_store(memory);
    }
}
