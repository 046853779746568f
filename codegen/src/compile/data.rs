//! Decides where each global lives.

use atomc_ir::{Global, GlobalId, Linkage, Module, Role, Target};
use cranelift_entity::SecondaryMap;

use super::Result;
use crate::errors;
use crate::link::layout::{AreaKind, Extent, Layout};
use crate::object::SectionKind;
use crate::polish::CACHE_LINE;
use crate::target::Machine;

/// The sections for globals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Store {
    Constants,
    Data,
    /// Takes no room in a file.
    Zeros,
    Threads,
}

pub(crate) struct DataLayout {
    /// `None` for an import, and for the entry of a constructor or destructor.
    pub places: SecondaryMap<GlobalId, Option<(Store, u32)>>,
    pub extents: [Extent; 4],
    /// If the data are pinned, the address of each store.
    addresses: Option<[u32; 4]>,
}

/// Pinned data push the table of sites up, and the runtime needs that at a low address.
const MOST_PINNED_WITH_CHECKS: u64 = 256 << 20;
const PAGE: u64 = 4096;

impl DataLayout {
    pub fn new(module: &Module, whole_program: bool, machine: &Machine) -> Result<DataLayout> {
        let globals = &module.declarations.globals;
        let defined = || {
            globals
                .iter()
                .filter(|(_, global)| global.linkage != Linkage::Import)
        };
        let total = defined().fold(0u64, |sum, (_, global)| sum.saturating_add(global.size));
        let pinned = whole_program && !(module.checked && total > MOST_PINNED_WITH_CHECKS);
        let mut places = SecondaryMap::with_capacity(globals.len());
        let mut extents = [Extent::EMPTY; 4];
        for (id, global) in defined() {
            let Some(store) = choose_store(global, module, pinned) else {
                continue;
            };
            let offset = extents[store as usize].append(room_for(global), alignment(global));
            places[id] = Some((store, offset as u32));
        }
        // Even if it is not pinned, it will have to fit in an image.
        let layout = Layout::new(machine, |kind| {
            let store = Store::ALL
                .into_iter()
                .find(|it| kind == AreaKind::Sections(it.kind(true)));
            store.map_or(Extent::EMPTY, |store| extents[store as usize])
        });
        let layout = layout.ok_or_else(|| {
            let sizes = defined().map(|(_, global)| (global.name.as_str(), global.size));
            errors::program_too_large(sizes.max_by_key(|&(_, size)| size))
        })?;
        let address = |store: Store| layout.area(AreaKind::Sections(store.kind(true))).address;
        Ok(DataLayout {
            places,
            extents,
            addresses: pinned.then(|| Store::ALL.map(address)),
        })
    }

    pub fn is_pinned(&self) -> bool {
        self.addresses.is_some()
    }

    /// The address of a global, if it is known before linking.
    pub fn address(&self, global: GlobalId) -> Option<u32> {
        let (store, offset) = self.places[global].filter(|it| it.0 != Store::Threads)?;
        Some(self.addresses?[store as usize] + offset)
    }
}

impl Store {
    pub const ALL: [Store; 4] = [Store::Constants, Store::Data, Store::Zeros, Store::Threads];

    /// The index of its section in the object, and of the symbol for its start.
    pub fn symbol(self) -> u32 {
        self as u32
    }

    pub fn kind(self, pinned: bool) -> SectionKind {
        match (self, pinned) {
            (Store::Threads, _) => SectionKind::ThreadData,
            (Store::Constants, true) => SectionKind::PinnedConstants,
            (Store::Data, true) => SectionKind::PinnedData,
            (Store::Zeros, true) => SectionKind::PinnedZeros,
            (Store::Constants, false) => SectionKind::Constants,
            (Store::Data, false) => SectionKind::Data,
            (Store::Zeros, false) => SectionKind::Zeros,
        }
    }
}

fn choose_store(global: &Global, module: &Module, pinned: bool) -> Option<Store> {
    match global.role {
        Role::Ordinary => {}
        Role::ThreadLocal => return Some(Store::Threads),
        Role::Constructor(_) | Role::Destructor(_) => return None,
    }
    let is_zero = global.pieces.is_empty() && global.relocations.is_empty();
    if is_zero && (global.writable || global.size > PAGE) {
        return Some(Store::Zeros);
    }
    // An address that is known only when the program starts has to be written then.
    let is_known = |target| match target {
        Target::Global(id) => module.declarations.globals[id].linkage != Linkage::Import,
        Target::Function(id) => module.declarations.functions[id].linkage != Linkage::Import,
        Target::Site(_) => true,
    };
    let is_final = global
        .relocations
        .iter()
        .all(|relocation| pinned && is_known(relocation.target));
    if is_final && !global.writable {
        Some(Store::Constants)
    } else {
        Some(Store::Data)
    }
}

/// Arrays of a whole number of pages would compete for the same sets of the cache when a loop
/// walks them side by side. A gap after each staggers them.
fn room_for(global: &Global) -> u64 {
    let gap = if global.size >= PAGE {
        5 * CACHE_LINE
    } else {
        0
    };
    global.size.max(1).saturating_add(gap.into())
}

/// gcc's code counts on 16 for an array of that size.
fn alignment(global: &Global) -> u32 {
    let preferred = match global.size {
        _ if global.name.is_empty() => 1,
        0..16 => 1,
        16..PAGE => 16,
        PAGE.. => CACHE_LINE,
    };
    global.align.max(preferred)
}
