//! Globals and string literals.

use atomc_diagnostics::Span;
use atomc_sema::tree;
use atomc_sema::types::{Qualifiers, TypeId, Types};

use crate::{Unit, symbols};
use atomc_ir::memory_map::{CHECKED_PREFIX, NULL_RECORD};
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{Global, GlobalId, Linkage, Piece, Relocation, Role, Target};

impl Unit<'_> {
    pub(crate) fn global(&mut self, id: tree::GlobalId) -> GlobalId {
        if let Some(known) = self.globals[id] {
            return known;
        }
        let global = &self.program[id];
        let linkage = match global.data.is_some() && !self.is_replaceable(global.is_weak) {
            true => symbols::linkage(global.linkage),
            false => Linkage::Import,
        };
        let declared = self.declare_global(id, linkage);
        self.globals[id] = Some(declared);
        declared
    }

    pub(crate) fn is_replaceable(&self, is_weak: bool) -> bool {
        is_weak && !self.options.whole_program
    }

    fn declare_global(&mut self, id: tree::GlobalId, linkage: Linkage) -> GlobalId {
        let global = &self.program[id];
        let name = global.name.map_or("", |name| self.interner.name(name));
        let mut name = global.asm_label.as_deref().unwrap_or(name).to_owned();
        if linkage == Linkage::Import && self.options.checked && !self.is_foreign_global(id) {
            name.insert_str(0, CHECKED_PREFIX);
        }
        let align = alignment(&self.program.types, global.ty, global.align);
        let declared = self.module.declarations.globals.push(Global {
            writable: !is_constant(&self.program.types, global.ty),
            role: if global.is_thread_local {
                Role::ThreadLocal
            } else {
                Role::Ordinary
            },
            ..blank(name, linkage, self.size_of_global(global), align)
        });
        self.undefined
            .extend((linkage != Linkage::Import).then_some((id, declared)));
        declared
    }

    pub(crate) fn string(&mut self, id: tree::StringId) -> GlobalId {
        if let Some(known) = self.strings[id] {
            return known;
        }
        let declared = self.literal(self.program[id].to_vec());
        self.strings[id] = Some(declared);
        declared
    }

    pub(crate) fn literal(&mut self, bytes: Vec<u8>) -> GlobalId {
        // The tree does not say which literals are wide, but those end with four zeros.
        let align = if bytes.ends_with(&[0; 4]) { 4 } else { 1 };
        let mut literal = blank(String::new(), Linkage::Local, bytes.len() as u64, align);
        literal.pieces.push(Piece { offset: 0, bytes });
        self.module.declarations.globals.push(literal)
    }

    /// A table of constants that lowering makes once, under this name.
    pub(crate) fn table(&mut self, name: &'static str, make: impl FnOnce() -> Vec<u8>) -> GlobalId {
        let globals = &mut self.module.declarations.globals;
        *self.helper_globals.entry(name).or_insert_with(|| {
            let bytes = make();
            let mut table = blank(String::new(), Linkage::Local, bytes.len() as u64, 8);
            table.pieces.push(Piece { offset: 0, bytes });
            globals.push(table)
        })
    }

    /// Fills in every global that the code or another unit can reach.
    pub(crate) fn define_globals(&mut self) {
        let mut exports = Vec::new();
        for (id, global) in &self.program.globals {
            if global.linkage == tree::Linkage::External && global.data.is_some() {
                let object = match self.is_replaceable(global.is_weak) {
                    true => self.declare_global(id, Linkage::Weak),
                    false => self.global(id),
                };
                exports.push((id, object));
                if self.options.checked {
                    self.record_of(object, global);
                }
            }
        }
        while let Some((id, global)) = self.undefined.pop() {
            let data = self.program[id].data.as_ref().expect("a definition");
            let mut relocations = Vec::new();
            for relocation in &data.relocations {
                let is_plain = self.is_foreign_part(self.program[id].ty, relocation.offset);
                self.relocate(relocation, is_plain, &mut relocations);
            }
            let global = &mut self.module.declarations.globals[global];
            let pieces = data.chunks.iter().cloned();
            global.pieces = Vec::from_iter(pieces.map(|(offset, bytes)| Piece { offset, bytes }));
            global.relocations = relocations;
        }
        // A debugger wants the definition of a weak variable, and not the import that code uses.
        for (id, definition) in exports {
            self.globals[id] = Some(definition);
        }
    }

    /// The elements given to a flexible array member lie beyond the size of the type.
    fn size_of_global(&self, global: &tree::Global) -> u64 {
        let size = self.program.types.size(global.ty).unwrap_or(0);
        let Some(data) = &global.data else {
            return size;
        };
        let chunks = data
            .chunks
            .last()
            .map_or(0, |(offset, bytes)| offset + bytes.len() as u64);
        let pointers = data.relocations.last().map_or(0, |last| last.offset + 8);
        size.max(chunks).max(pointers)
    }

    /// A tagged pointer in data takes two relocations, one for each half.
    fn relocate(
        &mut self,
        relocation: &tree::Relocation,
        is_plain: bool,
        relocations: &mut Vec<Relocation>,
    ) {
        let &tree::Relocation { offset, addend, .. } = relocation;
        let checked = self.options.checked && !is_plain;
        // See `pointer_to_foreign`.
        let is_moved =
            matches!(relocation.target, tree::Target::Global(id) if self.is_foreign_global(id));
        let (target, record) = match relocation.target {
            tree::Target::Function(id) => (Target::Function(self.function(id)), None),
            tree::Target::Global(id) => (
                Target::Global(self.global(id)),
                (checked && !is_moved)
                    .then(|| self.global_record(id))
                    .flatten(),
            ),
            tree::Target::String(id) => (
                Target::Global(self.string(id)),
                checked.then(|| self.string_record(id, Span::NOWHERE)),
            ),
        };
        let mut add = |offset, width, target, addend| {
            relocations.push(Relocation {
                offset,
                width,
                target,
                addend,
            });
        };
        match record {
            None => add(offset, if is_moved { 4 } else { 8 }, target, addend),
            Some(record) => {
                add(offset, 4, target, addend);
                add(
                    offset + 4,
                    4,
                    Target::Global(record),
                    -i64::from(NULL_RECORD),
                );
            }
        }
    }
}

/// Describes an object of type `ty`, which the source calls by the text of `name`.
pub(crate) fn object_site(types: &Types, kind: SiteKind, name: Span, ty: TypeId) -> Site {
    let stride = types.array(ty).and_then(|(element, _)| types.size(element));
    Site {
        declared: name,
        stride: stride.unwrap_or(0) as u32,
        ..Site::new(kind, name, name)
    }
}

pub(crate) fn is_constant(types: &Types, mut ty: TypeId) -> bool {
    while let Some((element, _)) = types.array(ty) {
        ty = element;
    }
    ty.qualifiers().contains(Qualifiers::CONST) && !ty.is_volatile()
}

/// A read-only global that is all zeros.
pub(crate) fn blank(name: String, linkage: Linkage, size: u64, align: u32) -> Global {
    Global {
        name,
        linkage,
        size,
        align,
        writable: false,
        role: Role::Ordinary,
        pieces: Vec::new(),
        relocations: Vec::new(),
    }
}

/// The System V ABI aligns an array variable of 16 bytes or more to 16.
pub(crate) fn alignment(types: &Types, ty: TypeId, declared: u32) -> u32 {
    match types.array(ty).and(types.size(ty)) {
        Some(16..) => declared.max(16),
        _ => declared,
    }
}
