//! Writes the first values of the globals, at the places that [`DataLayout`] chose.
//!
//! [`DataLayout`]: crate::compile::DataLayout

use std::ops::Range;

use atomc_ir::{Global, Linkage, Role, Target};

use super::Assembler;
use crate::compile::data::Store;
use crate::object::{LAST, Place, SectionKind};

impl<'a> Assembler<'a> {
    pub(super) fn declare_globals(&mut self) {
        for (id, global) in &self.unit.module.declarations.globals {
            if let Some((store, offset)) = self.unit.data.places[id]
                && !global.name.is_empty()
            {
                let section = store.symbol();
                let place = Place::Inside { section, offset };
                let symbol = self.define(&global.name, place, global.size as u32, global.linkage);
                self.global_symbols[id] = Some(symbol);
            }
        }
    }

    /// Each gets a section of its own, which the linker sorts by priority.
    pub(super) fn add_constructors(&mut self) {
        for global in self.unit.module.declarations.globals.values() {
            let (kind, priority) = match global.role {
                Role::Constructor(priority) => (SectionKind::Constructors, priority),
                Role::Destructor(priority) => (SectionKind::Destructors, priority),
                Role::Ordinary | Role::ThreadLocal => continue,
            };
            let function = self.address_relocation(0, 8, global.relocations[0].target, 0);
            let section = self.contents.add_section(kind, 8, 8, &[0; 8], &[function]);
            self.contents.sections.to_mut()[section as usize].priority = priority.min(LAST);
        }
    }

    /// They are the object's first sections.
    pub(super) fn add_stores(&mut self) {
        let size = |store: Store| self.unit.data.extents[store as usize].size as u32;
        let middle = size(Store::Constants);
        let end = middle + size(Store::Data);
        let last = end + size(Store::Threads);
        // Zeros that are allocated in one piece take no memory until they are overwritten.
        self.contents.bytes = vec![0; last as usize].into();
        self.add_store(Store::Constants, 0..middle);
        self.add_store(Store::Data, middle..end);
        self.add_store(Store::Zeros, end..end);
        self.add_store(Store::Threads, end..last);
    }

    fn add_store(&mut self, store: Store, bytes: Range<u32>) {
        let mut relocations = Vec::new();
        for (global, _, start) in self.defined_globals().filter(|it| it.1 == store) {
            let room = &mut self.contents.bytes.to_mut()[bytes.start as usize..];
            for piece in &global.pieces {
                let at = start as usize + piece.offset as usize;
                room[at..][..piece.bytes.len()].copy_from_slice(&piece.bytes);
            }
            for relocation in &global.relocations {
                if !self.was_dropped(relocation.target) {
                    let at = start + relocation.offset as u32;
                    relocations.push(self.address_relocation(
                        at,
                        relocation.width,
                        relocation.target,
                        relocation.addend,
                    ));
                }
            }
        }
        let data = &self.unit.data;
        let (kind, extent) = (store.kind(data.is_pinned()), data.extents[store as usize]);
        let size = extent.size as u32;
        self.contents
            .add_section_in_place(kind, extent.align, size, bytes, &relocations);
    }

    /// Each with its store, and its offset there.
    fn defined_globals(&self) -> impl Iterator<Item = (&'a Global, Store, u32)> + use<'a> {
        let unit = self.unit;
        let globals = unit.module.declarations.globals.iter();
        globals.filter_map(|(id, global)| {
            let (store, offset) = unit.data.places[id]?;
            Some((global, store, offset))
        })
    }

    /// Only a global that nothing uses can point to a function that the optimiser has dropped.
    fn was_dropped(&self, target: Target) -> bool {
        let module = self.unit.module;
        matches!(target, Target::Function(id) if module.bodies[id].is_none()
            && module.declarations.functions[id].linkage != Linkage::Import)
    }
}
