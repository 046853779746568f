//! Writes the first values of the globals, at the places that [`DataLayout`] chose.
//!
//! [`DataLayout`]: crate::compile::DataLayout

use std::ops::Range;

use atomc_ir::{Global, Linkage, Target};

use super::Assembler;
use crate::compile::data::Store;
use crate::object::Place;

impl<'a> Assembler<'a> {
    pub(super) fn declare_globals(&mut self) {
        for (global, store, offset) in self.defined_globals() {
            if !global.name.is_empty() {
                let section = store.symbol();
                let place = Place::Inside { section, offset };
                let exported = global.linkage == Linkage::Export;
                self.contents
                    .add_symbol(&global.name, place, global.size as u32, exported);
            }
        }
    }

    /// They are the object's first sections.
    pub(super) fn add_stores(&mut self) {
        let size = |store: Store| self.unit.data.extents[store as usize].size as u32;
        let middle = size(Store::Constants);
        let end = middle + size(Store::Data);
        // Zeros that are allocated in one piece take no memory until they are overwritten.
        self.contents.bytes = vec![0; end as usize].into();
        self.add_store(Store::Constants, 0..middle);
        self.add_store(Store::Data, middle..end);
        self.add_store(Store::Zeros, end..end);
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
