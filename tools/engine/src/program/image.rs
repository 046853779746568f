//! The globals, as they are when the program starts.

use atomc_contract::memory_map::{NULL_RECORD, RECORD_READABLE, RECORD_START, RECORD_WRITABLE};
use atomc_ir::{Declarations, Global, GlobalId, Role, Target};
use cranelift_entity::SecondaryMap;

use super::layout::{self, GLOBALS, MOST_GLOBALS};
use crate::memory::{Memory, Origin, Pointer, Records};

pub(crate) struct Image {
    /// A record lies in no memory. It gets the address from which native code would compute its tag.
    pub addresses: SecondaryMap<GlobalId, u32>,
    pub records: Records,
    pub end: u32,
}

impl Image {
    /// `None` if the globals are too large.
    pub fn lay_out(declarations: &Declarations) -> Option<Image> {
        let (mut addresses, mut end) = (SecondaryMap::new(), u64::from(GLOBALS));
        for (id, global) in &declarations.globals {
            if site_of_record(global).is_none() {
                end = end.next_multiple_of(global.align.max(1).into());
                addresses[id] = end as u32;
                end = end.checked_add(global.size.max(1))?;
                (end <= u64::from(GLOBALS + MOST_GLOBALS)).then_some(())?;
            }
        }
        let mut image = Image {
            addresses,
            records: Records::new(),
            end: end as u32,
        };
        for (id, global) in &declarations.globals {
            if let Some(origin) = site_of_record(global) {
                image.addresses[id] = NULL_RECORD + image.add_record(global, origin).tag();
            }
        }
        Some(image)
    }

    fn add_record(&mut self, record: &Global, origin: Origin) -> Pointer {
        let field = |offset: u32| {
            let piece = record
                .pieces
                .iter()
                .find(|it| it.offset == u64::from(offset));
            let bytes = piece.and_then(|it| it.bytes.first_chunk());
            bytes.map_or(0, |&bytes| u32::from_le_bytes(bytes))
        };
        // The record of a thread-local variable learns its address at the first use.
        let start = (record.relocations.iter()).find(|it| it.offset == u64::from(RECORD_START));
        let start = start.map_or(0, |it| self.address_of(it.target));
        let pointer = self.records.open(start, field(RECORD_READABLE), origin);
        self.records[pointer.record()].writable = field(RECORD_WRITABLE);
        pointer
    }

    pub fn address_of(&self, target: Target) -> u32 {
        match target {
            Target::Global(id) => self.addresses[id],
            Target::Function(id) => layout::function_address(id),
            Target::Site(id) => layout::site_address(id),
        }
    }

    pub fn write(&self, declarations: &Declarations, memory: &mut Memory) {
        let globals = declarations.globals.iter();
        for (id, global) in globals.filter(|(_, it)| site_of_record(it).is_none()) {
            let start = self.addresses[id];
            for piece in &global.pieces {
                memory.store_bytes(start + piece.offset as u32, &piece.bytes);
            }
            for it in &global.relocations {
                let value = u64::from(self.address_of(it.target)).wrapping_add_signed(it.addend);
                memory.store(start + it.offset as u32, it.width.into(), value);
            }
        }
    }

    /// The addresses of the functions to which `priority` gives one, with the lowest first.
    pub fn functions_by(
        &self,
        declarations: &Declarations,
        priority: fn(Role) -> Option<u32>,
    ) -> Vec<u64> {
        let entry = |it: &Global| Some((priority(it.role)?, it.relocations.first()?.target));
        let mut entries = Vec::from_iter(declarations.globals.values().filter_map(entry));
        entries.sort_by_key(|&(priority, _)| priority);
        Vec::from_iter(entries.iter().map(|it| u64::from(self.address_of(it.1))))
    }
}

/// Only a record names a site.
fn site_of_record(global: &Global) -> Option<Origin> {
    match global.relocations.last()?.target {
        Target::Site(site) => Some(Origin::Declared(site)),
        _ => None,
    }
}
