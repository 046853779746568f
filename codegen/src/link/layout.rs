//! Gives everything an address.
//!
//! The sections of one kind from all the objects are put end to end as one *area*. Neighbouring
//! areas with the same permissions form a *segment*, which the kernel maps in one piece:
//!
//! ```text
//! headers, pinned constants │ pinned data, zeros │ constants, code │ tables, data, zeros
//!         read only         │     read, write    │  read, execute  │     read, write
//! ```
//!
//! The pinned areas come first, so their addresses depend on nothing but their own sizes. The
//! compiler can therefore write those addresses into the code as plain numbers.

use super::Inputs;
use super::dynamic::Dynamic;
use super::resolve::Resolution;
use crate::object::SectionKind;
use crate::target::{JUMP_STUB_SIZE, Machine};
use atomc_contract::memory_map::IMAGE_START;

const IMAGE_LIMIT: u64 = 0x7000_0000;
/// Room for the ELF header and the list of segments.
const HEADER_SIZE: u32 = 0x280;
pub(super) const UNWIND_HEADER_SIZE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AreaKind {
    Sections(SectionKind),
    /// Those of the dynamic linker.
    Tables,
    /// Leads to the unwind tables.
    UnwindHeader,
    Stubs,
    Pointers,
    /// Variables that have moved here from libraries.
    Copies,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub size: u64,
    pub align: u32,
}

#[derive(Debug)]
pub(crate) struct Area {
    pub kind: AreaKind,
    pub size: u32,
    pub align: u32,
    /// 0 if it is not loaded.
    pub address: u32,
    /// In the file.
    pub offset: u32,
}

#[derive(Debug)]
pub(crate) struct Segment {
    pub address: u32,
    /// A whole number of pages, which reaches the next segment.
    pub size: u32,
    pub offset: u32,
    pub file_size: u32,
    pub writable: bool,
    pub executable: bool,
}

#[derive(Debug)]
pub(crate) struct Layout {
    pub areas: Vec<Area>,
    pub segments: Vec<Segment>,
    pub file_size: u32,
}

/// For each unit, where in its area each section starts; `None` for one that is left out.
pub(super) type Placement = Vec<Vec<Option<u32>>>;

/// `None` if the program is too large.
pub(super) fn lay_out(
    inputs: &Inputs,
    resolution: &Resolution,
    dynamic: &Dynamic,
) -> Option<(Placement, Layout)> {
    let unplaced = |unit| vec![None; inputs.contents(unit).sections.len()];
    let mut placement: Placement = (0..=inputs.runtime_unit()).map(unplaced).collect();
    let mut extents = [Extent::EMPTY; SectionKind::COUNT];
    for &(unit, index) in &resolution.sections {
        let section = &inputs.contents(unit).sections[index as usize];
        if section.kind.is_loaded() || !inputs.options.strip {
            let offset = extents[section.kind as usize].append(section.size.into(), section.align);
            placement[unit as usize][index as usize] = Some(offset.try_into().ok()?);
        }
    }
    let unwind_tables = &mut extents[SectionKind::Unwind as usize];
    let can_unwind = unwind_tables.size > 0;
    if can_unwind {
        // An entry of length 0 ends the list.
        unwind_tables.append(4, 4);
    }
    let array = |length: usize, size: usize| Extent {
        size: (length * size) as u64,
        align: size as u32,
    };
    let layout = Layout::new(inputs.target.machine(), |kind| match kind {
        AreaKind::Sections(kind) => extents[kind as usize],
        AreaKind::Tables => array(dynamic.size.div_ceil(8), 8),
        AreaKind::UnwindHeader => array(can_unwind.into(), UNWIND_HEADER_SIZE),
        AreaKind::Stubs => array(resolution.stubs.list.len(), JUMP_STUB_SIZE),
        AreaKind::Copies => resolution.copies,
        AreaKind::Pointers => array(resolution.pointers.list.len(), 8),
    })?;
    Some((placement, layout))
}

impl Extent {
    pub const EMPTY: Extent = Extent { size: 0, align: 1 };

    /// Makes room for something at the end, and returns its offset.
    pub fn append(&mut self, size: u64, align: u32) -> u64 {
        let offset = self
            .size
            .checked_next_multiple_of(align.into())
            .unwrap_or(u64::MAX);
        self.size = offset.saturating_add(size);
        self.align = self.align.max(align);
        offset
    }
}

impl AreaKind {
    fn in_order() -> impl Iterator<Item = AreaKind> {
        SectionKind::all().flat_map(|kind| {
            let before: &[AreaKind] = match kind {
                SectionKind::Unwind => &[AreaKind::UnwindHeader],
                SectionKind::Code => &[AreaKind::Stubs],
                SectionKind::Data => &[AreaKind::Tables, AreaKind::Pointers],
                SectionKind::Zeros => &[AreaKind::Copies],
                _ => &[],
            };
            before.iter().copied().chain([AreaKind::Sections(kind)])
        })
    }

    pub fn is_writable(self) -> bool {
        match self {
            AreaKind::Sections(kind) => kind.is_writable(),
            other => matches!(
                other,
                AreaKind::Tables | AreaKind::Pointers | AreaKind::Copies
            ),
        }
    }

    pub fn is_executable(self) -> bool {
        matches!(
            self,
            AreaKind::Sections(SectionKind::Code) | AreaKind::Stubs
        )
    }

    pub fn is_zeros(self) -> bool {
        self == AreaKind::Copies || matches!(self, AreaKind::Sections(kind) if kind.is_zeros())
    }

    pub fn is_loaded(self) -> bool {
        !matches!(self, AreaKind::Sections(kind) if !kind.is_loaded())
    }
}

impl Layout {
    /// `None` if the areas are too large.
    pub fn new(machine: &Machine, extent_of: impl Fn(AreaKind) -> Extent) -> Option<Layout> {
        let headers = Segment {
            address: IMAGE_START,
            size: HEADER_SIZE,
            offset: 0,
            file_size: HEADER_SIZE,
            writable: false,
            executable: false,
        };
        let mut layout = Layout {
            areas: Vec::new(),
            segments: vec![headers],
            file_size: HEADER_SIZE,
        };
        for kind in AreaKind::in_order() {
            if kind.is_loaded() {
                layout.add_loaded(kind, extent_of(kind), machine.page_size)?;
            } else {
                layout.add_unloaded(kind, extent_of(kind))?;
            }
        }
        for segment in &mut layout.segments {
            segment.size = segment.size.next_multiple_of(machine.page_size);
        }
        Some(layout)
    }

    fn add_loaded(&mut self, kind: AreaKind, extent: Extent, page_size: u32) -> Option<()> {
        let last = self.segments.last()?;
        if extent.size > 0 && last.writable != kind.is_writable() {
            // Valgrind reads no symbols of a program that has a segment with no byte in the file.
            let offset = self.file_size.next_multiple_of(page_size);
            self.file_size = offset + 1;
            self.segments.push(Segment {
                address: (last.address + last.size).next_multiple_of(page_size),
                size: 0,
                offset,
                file_size: 1,
                writable: kind.is_writable(),
                executable: false,
            });
        }
        let segment = self.segments.last_mut()?;
        let address =
            u64::from(segment.address + segment.size).next_multiple_of(extent.align.into());
        if address.saturating_add(extent.size) >= IMAGE_LIMIT {
            return None;
        }
        let (address, size) = (address as u32, extent.size as u32);
        let offset = segment.offset + (address - segment.address);
        if size > 0 {
            segment.size = address + size - segment.address;
            segment.executable |= kind.is_executable();
            if !kind.is_zeros() {
                segment.file_size = segment.size;
                self.file_size = offset + size;
            }
        }
        self.areas.push(Area {
            kind,
            size,
            align: extent.align,
            address,
            offset,
        });
        Some(())
    }

    fn add_unloaded(&mut self, kind: AreaKind, extent: Extent) -> Option<()> {
        let (offset, size) = (
            self.file_size.next_multiple_of(8),
            extent.size.try_into().ok()?,
        );
        self.file_size = offset
            .checked_add(size)
            .filter(|&end| u64::from(end) < IMAGE_LIMIT)?;
        self.areas.push(Area {
            kind,
            size,
            align: 1,
            address: 0,
            offset,
        });
        Some(())
    }

    pub fn area(&self, kind: AreaKind) -> &Area {
        let area = self.areas.iter().find(|area| area.kind == kind);
        area.expect("every kind has an area, if only an empty one")
    }

    /// The area of each kind of section, by the kind's number.
    pub fn section_areas(&self) -> Vec<&Area> {
        let holds_sections = |area: &&Area| matches!(area.kind, AreaKind::Sections(_));
        self.areas.iter().filter(holds_sections).collect()
    }

    pub fn end(&self) -> u32 {
        self.segments
            .last()
            .map_or(IMAGE_START, |last| last.address + last.size)
    }
}
