//! Finds the object that an expression such as `a[i].x` names, and reads or writes it.
//!
//! Finding and using are two steps, because `a[i++] += f()` finds its place once, and because
//! `f` might free the object in between. Where the array is at hand, its index is compared with
//! its length while finding. What is reached through a pointer is checked when it is used.

use atomc_diagnostics::Span;
use atomc_sema::layout::BitField;
use atomc_sema::tree::{BinaryOperator, LocalId, PlaceId, PlaceKind, ValueId, ValueKind};
use atomc_sema::types::{FieldId, Length, TypeId};

use crate::function::Lowering;
use crate::local::Home;
use crate::memory::{Address, Shadow};
use atomc_ir::emit::Emit;
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{Access, BinaryOp, Condition, Op, Type, Value, Variable};

pub(crate) enum Location {
    Variable(PlaceId, LocalId, Variable),
    Memory(Memory),
}

/// The bytes at `base + offset + displacement`.
pub(crate) struct Memory {
    place: PlaceId,
    pub ty: TypeId,
    pub bits: Option<BitField>,
    /// Set if the place is all of a local.
    pub whole_local: Option<LocalId>,
    root: Root,
    base: Value,
    /// Only beside a tagged pointer: a far index could carry into the tag if it were added.
    offset: Option<Value>,
    displacement: i64,
    /// The name in the declaration of the variable or field, if there is one.
    declared: Span,
    volatile: bool,
}

impl Memory {
    /// Whether it is an ordinary element or field, which may be copied as bytes.
    pub fn is_plain_part(&self) -> bool {
        self.whole_local.is_none() && self.bits.is_none() && !self.volatile
    }
}

#[derive(Clone, Copy)]
enum Root {
    /// The base is a plain address, which needs no more checking.
    Plain(Shadow),
    /// The base is a tagged pointer, the value of the expression at `subject`. If that is
    /// indexed, `stride` is the size of an element.
    Tagged { subject: Span, stride: u32 },
}

impl Lowering<'_, '_> {
    pub(crate) fn locate(&mut self, id: PlaceId) -> Location {
        let local = match self.program[id].kind {
            PlaceKind::Local(local) => local,
            PlaceKind::Literal(declaration) => self.compound_literal(declaration),
            _ => return Location::Memory(self.locate_memory(id)),
        };
        let address = match self.home(local) {
            Home::Variable(variable) => return Location::Variable(id, local, variable),
            Home::Frame(address) => address,
            Home::Heap(pointer) => {
                let pointer = self.get(pointer);
                self.untag(pointer)
            }
        };
        let root = Root::Plain(self.shadow_of_local(local));
        Location::Memory(Memory {
            whole_local: Some(local),
            declared: self.program[local].span,
            ..self.memory(id, root, address)
        })
    }

    /// Reads a scalar, and also gives its address if it has one.
    pub(crate) fn read(&mut self, location: &Location, access: Access) -> (Value, Option<Address>) {
        let (place, value, address) = match *location {
            Location::Variable(place, local, variable) => (
                place,
                self.read_variable(local, variable, &self.program[place]),
                None,
            ),
            Location::Memory(ref memory) => {
                let address = self.reach(memory, access);
                self.check_set(memory, address);
                let value = self.load_scalar(address, memory.ty, memory.bits);
                (memory.place, value, Some(address))
            }
        };
        self.show(&self.program[place], value);
        (value, address)
    }

    /// Writes a scalar, and gives what the place then holds.
    pub(crate) fn write(&mut self, location: &Location, value: Value) -> Value {
        match *location {
            Location::Variable(_, local, variable) => {
                self.write_variable(local, variable, value);
                value
            }
            Location::Memory(ref memory) => {
                let address = self.reach(memory, Access::Write);
                if let Some(local) = memory.whole_local {
                    self.locals.learn_set(local);
                }
                self.store_in(memory, address, value)
            }
        }
    }

    pub(crate) fn store_in(&mut self, memory: &Memory, address: Address, value: Value) -> Value {
        self.store_scalar(address, value, memory.ty, memory.bits)
    }

    pub(crate) fn reach_record(&mut self, location: &Location, access: Access) -> Address {
        match location {
            Location::Memory(memory) => self.reach(memory, access),
            Location::Variable(..) => unreachable!("a struct lives in memory"),
        }
    }

    /// The plain address of the place, once it is known to lie inside a live object.
    pub(crate) fn reach(&mut self, memory: &Memory, access: Access) -> Address {
        let (address, shadow) = match memory.root {
            Root::Plain(shadow) => (self.displace(memory.base, memory.displacement), shadow),
            Root::Tagged { subject, stride } => {
                let offset = match (memory.offset, memory.displacement) {
                    (None, displacement) => self.long(displacement),
                    (Some(offset), 0) => offset,
                    (Some(offset), displacement) => {
                        self.binary_with(BinaryOp::Add, offset, displacement)
                    }
                };
                let (pointer, size) = (memory.base, self.types.size(memory.ty).unwrap_or(0));
                let width = u32::try_from(size).unwrap_or(u32::MAX);
                let outside = self.emit(
                    Op::Outside {
                        pointer,
                        offset,
                        width,
                        access,
                    },
                    Type::BOOL,
                );
                let kind = match access {
                    Access::Read => SiteKind::Read,
                    Access::Write => SiteKind::Write,
                };
                let site = Site {
                    number: width,
                    stride,
                    ..Site::new(kind, self.program[memory.place].span, subject)
                };
                self.check(outside, site, &[pointer, offset]);
                let address = self.untag(pointer);
                (self.add_bytes(address, offset), Shadow::Unknown)
            }
        };
        Address {
            address,
            shadow,
            volatile: memory.volatile,
        }
    }

    fn check_set(&mut self, memory: &Memory, address: Address) {
        if address.shadow == Shadow::None
            || memory
                .whole_local
                .is_some_and(|id| !self.locals.learn_set(id))
        {
            return;
        }
        let unset = self.unset_bits(address, memory.ty, memory.bits);
        let span = self.program[memory.place].span;
        match memory.root {
            Root::Plain(_) => {
                let site = Site {
                    declared: memory.declared,
                    ..Site::new(SiteKind::Unset, span, span)
                };
                self.check(unset, site, &[]);
            }
            Root::Tagged { subject, .. } => {
                self.check(
                    unset,
                    Site::new(SiteKind::UnsetThroughPointer, span, subject),
                    &[memory.base],
                );
            }
        }
    }

    fn locate_memory(&mut self, id: PlaceId) -> Memory {
        let place = &self.program[id];
        match place.kind {
            PlaceKind::Local(_) | PlaceKind::Literal(_) => match self.locate(id) {
                Location::Memory(memory) => memory,
                Location::Variable(..) => unreachable!("a scalar has no parts"),
            },
            // Only the record of `extern int a[]` knows its size.
            PlaceKind::Global(global) if self.types.size(place.ty).is_some() => {
                let address = self.unit.global(global);
                let address = self.global_address(address);
                Memory {
                    declared: self.program[global].span,
                    ..self.memory(id, Root::Plain(Shadow::None), address)
                }
            }
            PlaceKind::Global(_) | PlaceKind::String(_) => {
                let pointer = self.pointer_to(id);
                let stride = self
                    .types
                    .array(place.ty)
                    .and_then(|(element, _)| self.types.size(element));
                self.through(id, pointer, place.span, stride)
            }
            PlaceKind::Deref(pointer) => match self.program[pointer].kind {
                ValueKind::Binary(BinaryOperator::PointerAdd, pointer, index) => {
                    self.pointer_element(id, pointer, index)
                }
                _ => {
                    let value = self.scalar(pointer);
                    self.through(id, value, self.program[pointer].span, None)
                }
            },
            PlaceKind::PointerElement { pointer, index } => {
                self.pointer_element(id, pointer, index)
            }
            PlaceKind::Element { array, index } => self.element(id, array, index),
            PlaceKind::Member { record, field } => self.member(id, record, field),
            PlaceKind::Temporary(value) => {
                let temporary = self.record_in_temporary(value);
                self.memory(id, Root::Plain(temporary.shadow), temporary.address)
            }
        }
    }

    fn memory(&self, place: PlaceId, root: Root, base: Value) -> Memory {
        let ty = self.program[place].ty;
        Memory {
            place,
            ty,
            bits: None,
            whole_local: None,
            root,
            base,
            offset: None,
            displacement: 0,
            declared: Span::NOWHERE,
            volatile: ty.is_volatile(),
        }
    }

    fn through(
        &self,
        place: PlaceId,
        pointer: Value,
        subject: Span,
        stride: Option<u64>,
    ) -> Memory {
        let stride = stride.unwrap_or(0) as u32;
        let root = match self.checked {
            true => Root::Tagged { subject, stride },
            false => Root::Plain(Shadow::None),
        };
        self.memory(place, root, pointer)
    }

    /// The same bytes as `whole`, as the start of one of its parts.
    fn part_of(&self, whole: Memory, place: PlaceId) -> Memory {
        let ty = self.program[place].ty;
        Memory {
            place,
            ty,
            whole_local: None,
            volatile: whole.volatile || ty.is_volatile(),
            ..whole
        }
    }

    fn member(&mut self, id: PlaceId, record: PlaceId, field: FieldId) -> Memory {
        let field = &self.types[field];
        let whole = self.locate_memory(record);
        let mut memory = self.part_of(whole, id);
        memory.displacement = memory.displacement.wrapping_add(field.offset as i64);
        memory.bits = field.bits;
        if self.types.array(field.ty).is_some() {
            memory.declared = field.span;
        }
        memory
    }

    fn pointer_element(&mut self, id: PlaceId, pointer: ValueId, index: ValueId) -> Memory {
        if let ValueKind::Decay(array) = self.program[pointer].kind
            && let PlaceKind::Local(_) | PlaceKind::Global(_) = self.program[array].kind
        {
            return self.element(id, array, index);
        }
        let value = self.scalar(pointer);
        let stride = self.types.size(self.program[id].ty);
        let mut start = self.through(id, value, self.program[pointer].span, stride);
        if let ValueKind::Load(variable) = self.program[pointer].kind
            && let PlaceKind::Local(local) = self.program[variable].kind
        {
            start.declared = self.program[local].span;
        }
        let index = self.index(index);
        self.step(start, index)
    }

    fn element(&mut self, id: PlaceId, array: PlaceId, index: ValueId) -> Memory {
        let whole = self.locate_memory(array);
        let index = self.index(index);
        let is_left_to_record =
            matches!(whole.root, Root::Tagged { .. }) && self.is_open_ended(array);
        if self.checked && !is_left_to_record {
            self.check_index(&whole, index, self.program[id].span);
        }
        let start = self.part_of(whole, id);
        self.step(start, index)
    }

    /// A negative index is a huge one when read without a sign, so one comparison is enough.
    fn check_index(&mut self, array: &Memory, index: Value, span: Span) {
        let (_, length) = self.types.array(array.ty).expect("an array");
        let count = self.length(length);
        let known = self.as_int(index).zip(self.as_int(count));
        if known.is_some_and(|(index, count)| (0..count).contains(&index)) {
            return;
        }
        let failed = self.compare(Condition::UnsignedLessOrEqual, count, index);
        let mut site = Site::new(SiteKind::Index, span, self.program[array.place].span);
        site.declared = array.declared;
        if let Length::Variable(_) = length {
            site.kind = SiteKind::VariableIndex;
            self.check(failed, site, &[index, count]);
        } else {
            site.number = self.as_int(count).unwrap_or(0) as u32;
            self.check(failed, site, &[index]);
        }
    }

    /// Moves on by `index` elements.
    fn step(&mut self, mut memory: Memory, index: Value) -> Memory {
        let size = self.size_of(memory.ty);
        let bytes = self.multiply(index, size);
        match (self.as_int(bytes), memory.root, memory.offset) {
            (Some(bytes), ..) => memory.displacement = memory.displacement.wrapping_add(bytes),
            (None, Root::Plain(_), _) => memory.base = self.add_bytes(memory.base, bytes),
            (None, _, None) => memory.offset = Some(bytes),
            (None, _, Some(offset)) => {
                memory.offset = Some(self.binary(BinaryOp::Add, offset, bytes))
            }
        }
        memory
    }
}
