//! Knows which object lies at each address, and records what is written there.

use std::collections::BTreeMap;
use std::ops::Range;

use atomc_diagnostics::c_literal;
use atomc_engine::{Memory, Object, Origin, Pointer, Program};
use atomc_ir::debug::{self, Description, TypeId};
use rustc_hash::FxHashMap;

use crate::cells::{Content, Reader, Run, text};
use crate::format::{Change, Declaration, Role, Shape, Value};
use crate::log::{Log, find};
use crate::types::Types;

/// A literal is named by so many of its bytes.
const LONGEST_NAME: usize = 40;

#[derive(Default)]
pub(crate) struct Objects {
    pub types: Types,
    pub declarations: Vec<Declaration>,
    declaration_ids: FxHashMap<Declaration, u32>,
    /// By their addresses.
    alive: BTreeMap<u32, Extent>,
    /// The object of each tag that has been seen. A dead object's address may be another's by now.
    tags: FxHashMap<u32, u32>,
    /// The writes that are yet to be read. Reading a pointer may add a whole object.
    unread: Vec<(Extent, Range<u32>)>,
    runs: Vec<Run>,
    /// A write to a bit-field also stores its neighbours, so only a new value counts as a change.
    /// This is the object and the last value, by the object's address and the cell.
    bit_fields: FxHashMap<(u32, u32), (u32, Value)>,
}

/// An object in memory.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub id: u32,
    address: u32,
    size: u32,
    ty: u32,
    born: u32,
}

impl Extent {
    fn range(&self) -> Range<u32> {
        self.address..self.address.saturating_add(self.size)
    }
}

/// What the objects are read from.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub program: &'a Program,
    pub debug: &'a Description,
    pub memory: &'a Memory,
}

impl Objects {
    pub fn declare(&mut self, name: &str, role: Role, ty: u32, function: Option<u32>) -> u32 {
        let declaration = Declaration {
            name: name.to_owned(),
            role,
            ty,
            function,
        };
        *self
            .declaration_ids
            .entry(declaration)
            .or_insert_with_key(|declaration| {
                self.declarations.push(declaration.clone());
                self.declarations.len() as u32 - 1
            })
    }

    /// Begins the life of an object, with all its cells unset.
    pub fn begin(
        &mut self,
        declaration: u32,
        address: u32,
        call: Option<u32>,
        log: &mut Log,
    ) -> Extent {
        let Declaration { role, ty, .. } = self.declarations[declaration as usize];
        let (id, size, born) = (
            log.add_object(declaration, call),
            self.types[ty].size,
            log.now(),
        );
        let extent = Extent {
            id,
            address,
            size,
            ty,
            born,
        };
        // A result is read once. Its memory is soon used for something else.
        if role != Role::Result && (size > 0 || role == Role::Heap) {
            self.alive.insert(address, extent);
        }
        extent
    }

    pub fn end(&mut self, extent: Extent, log: &mut Log) {
        if self
            .alive
            .get(&extent.address)
            .is_some_and(|it| it.id == extent.id)
        {
            self.alive.remove(&extent.address);
        }
        log.end_object(extent.id);
    }

    pub fn allocated(&mut self, block: &Object, log: &mut Log) {
        log.act();
        let ty = self.types.of_block(None, block.size);
        let declaration = self.declare("", Role::Heap, ty, None);
        let extent = self.begin(declaration, block.pointer.address(), None, log);
        self.tags.insert(block.pointer.tag(), extent.id);
    }

    pub fn freed(&mut self, block: &Object, log: &mut Log) {
        if let Some(&extent) = self.alive.get(&block.pointer.address()) {
            log.act();
            self.end(extent, log);
        }
    }

    pub fn wrote(&mut self, range: Range<u32>, scene: Scene, log: &mut Log) {
        let before_end = self
            .alive
            .range(..range.end)
            .rev()
            .map(|(_, extent)| extent);
        for extent in before_end.take_while(|it| it.range().end > range.start) {
            let inside = range.start.max(extent.address)..range.end.min(extent.range().end);
            self.unread.push((*extent, inside));
        }
        self.read_unread(scene, log);
    }

    /// Records all that an object holds.
    pub fn read(&mut self, extent: Extent, scene: Scene, log: &mut Log) {
        self.unread.push((extent, extent.range()));
        self.read_unread(scene, log);
    }

    pub fn cast(&mut self, pointer: Pointer, target: u32, scene: Scene, log: &mut Log) {
        if let Some(object) = scene.memory.object(pointer).filter(|it| !it.is_dead) {
            self.give_type(&object, pointer, target, log);
            self.read_unread(scene, log);
        }
    }

    /// After a cut, which would otherwise leave a tag for every call that was ever made.
    pub fn forget_cut(&mut self, log: &Log) {
        self.tags
            .retain(|_, id| find(&log.objects, *id, |it| it.id).is_some());
    }

    fn read_unread(&mut self, scene: Scene, log: &mut Log) {
        let mut runs = std::mem::take(&mut self.runs);
        while let Some((extent, range)) = self.unread.pop() {
            let (types, memory, found) = (&self.types, scene.memory, &mut runs);
            Reader {
                types,
                memory,
                range,
                found,
            }
            .read(extent.ty, extent.address, 0, None);
            for Run {
                cell,
                count,
                content,
                is_bit_field,
            } in runs.drain(..)
            {
                let value = match content {
                    Content::Value(Value::Unset) if extent.born == log.now() => continue,
                    Content::Value(value) => value,
                    Content::Pointer(bits, target) => {
                        self.follow(Pointer(bits), target, scene, log)
                    }
                };
                if count > 1 {
                    self.bit_fields.clear();
                } else if is_bit_field {
                    let now = (extent.id, value.clone());
                    if self.bit_fields.insert((extent.address, cell), now.clone()) == Some(now) {
                        continue;
                    }
                }
                let (step, object) = (log.act(), extent.id);
                log.changes.push(Change {
                    step,
                    object,
                    cell,
                    count,
                    value,
                });
            }
        }
        self.runs = runs;
    }

    fn follow(&mut self, pointer: Pointer, target: TypeId, scene: Scene, log: &mut Log) -> Value {
        let address = || text(format_args!("{:#x}", pointer.address()));
        if let debug::Type::Function(..) = scene.debug.types[target] {
            let function = scene.program.function_at(pointer);
            return function.map_or_else(address, |id| text(function_name(scene.program, id)));
        }
        let Some(object) = scene.memory.object(pointer) else {
            return address();
        };
        let (start, tag) = (object.pointer.address(), object.pointer.tag());
        let known = self.tags.get(&tag).filter(|_| object.is_dead).copied();
        let id = match known.or_else(|| self.alive.get(&start).map(|it| it.id)) {
            _ if matches!(object.origin, Origin::Integer | Origin::Wildcard) => return address(),
            _ if matches!(object.origin, Origin::Stream(_)) => {
                return text(if object.is_dead {
                    "a closed file"
                } else {
                    "a file"
                });
            }
            Some(id) => id,
            None if object.is_dead => return text("dangling"),
            // A later write has stored it, and is yet to be read.
            None if matches!(object.origin, Origin::Block(_)) => return address(),
            None => self.adopt(&object, target, scene, log),
        };
        self.tags.insert(tag, id);
        if !object.is_dead {
            let target = self.types.of(scene.debug, target);
            self.give_type(&object, pointer, target, log);
        }
        Value::Pointer(id, pointer.address().wrapping_sub(start) as i32)
    }

    /// A literal, or memory of the library's, enters the trace with the first pointer to it.
    fn adopt(&mut self, object: &Object, target: TypeId, scene: Scene, log: &mut Log) -> u32 {
        let target = Some(self.types.of(scene.debug, target)).filter(|&it| self.types[it].size > 0);
        let ty = self.types.of_block(target, object.size);
        let bytes = scene.memory.bytes(object.pointer.address(), object.size);
        let name = match (target.map(|it| self.types[it].size), bytes) {
            (Some(1), [string @ .., 0]) if string.len() <= LONGEST_NAME => c_literal(string, '"'),
            (Some(1), [string @ .., 0]) => c_literal(&string[..LONGEST_NAME], '"') + "…",
            _ => format!("({})", self.types[ty].name),
        };
        log.act();
        let declaration = self.declare(&name, Role::Given, ty, None);
        let extent = self.begin(declaration, object.pointer.address(), None, log);
        self.unread.push((extent, extent.range()));
        extent.id
    }

    /// A block takes its type from the first pointer to its start that has one.
    fn give_type(&mut self, object: &Object, pointer: Pointer, mut target: u32, log: &mut Log) {
        // If the length of a row of `int (*rows)[n]` is not known, the block is flat.
        while let Shape::Array { element, .. } = self.types[target].shape
            && self.types[target].size == 0
        {
            target = element;
        }
        let Some(extent) = self.alive.get_mut(&object.pointer.address()) else {
            return;
        };
        let has_type = !matches!(self.types[extent.ty].shape, Shape::Bytes);
        if has_type || pointer.address() != extent.address || self.types[target].size == 0 {
            return;
        }
        extent.ty = self.types.of_block(Some(target), extent.size);
        let (extent, typed) = (*extent, log.act());
        if let Some(row) = log.object(extent.id) {
            let Declaration { name, role, .. } =
                self.declarations[row.declaration as usize].clone();
            (row.declaration, row.typed) = (self.declare(&name, role, extent.ty, None), typed);
        }
        self.unread.push((
            Extent {
                born: typed,
                ..extent
            },
            extent.range(),
        ));
    }
}

/// As the source calls it.
pub(crate) fn function_name(program: &Program, id: atomc_ir::FunctionId) -> &str {
    let name = &program.declarations().functions[id].name;
    name.strip_prefix(atomc_ir::memory_map::CHECKED_PREFIX)
        .unwrap_or(name)
}
