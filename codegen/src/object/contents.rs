//! What an object holds: sections of bytes, symbols that name places in them, and relocations,
//! which say where the address of a symbol has yet to be written.
//!
//! Parts refer to each other by index. That lets `build.rs`, which shares this file, print the
//! runtime with `{:?}` as a constant.

use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Contents {
    pub bytes: Cow<'static, [u8]>,
    pub names: Cow<'static, str>,
    pub sections: Cow<'static, [Section]>,
    pub symbols: Cow<'static, [Symbol]>,
    pub relocations: Cow<'static, [Relocation]>,
}

#[derive(Clone, Debug)]
pub struct Section {
    pub kind: SectionKind,
    pub align: u32,
    pub size: u32,
    /// Its part of [`Contents::bytes`], which is empty if it is all zeros.
    pub bytes: Range<u32>,
    pub relocations: Range<u32>,
    /// Among the sections of its kind, those with the lowest number come first.
    pub priority: u32,
}

/// The priority of a section that states none.
pub const LAST: u32 = 1 << 16;

/// In the order in which an executable has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum SectionKind {
    // The data of a whole program come first, at addresses that its code already contains.
    PinnedConstants,
    PinnedData,
    PinnedZeros,
    Constants,
    /// Tells the runtime where the code and the table of sites of each checked unit are.
    Units,
    /// How to find the caller of each function.
    Unwind,
    Code,
    Data,
    /// The addresses of the functions to call before `main`.
    Constructors,
    /// The same for the end of the program.
    Destructors,
    /// The first values of the variables of which each thread has a copy.
    ThreadData,
    Zeros,
    // For debuggers only, and never loaded.
    DebugInfo,
    DebugAbbreviations,
    DebugLines,
    DebugRanges,
}

/// The name that ELF has for each kind of section, in their order.
pub const SECTION_NAMES: [(SectionKind, &str); 16] = [
    (SectionKind::PinnedConstants, ".pinned.rodata"),
    (SectionKind::PinnedData, ".pinned.data"),
    (SectionKind::PinnedZeros, ".pinned.bss"),
    (SectionKind::Constants, ".rodata"),
    (SectionKind::Units, ".atomc.units"),
    (SectionKind::Unwind, ".eh_frame"),
    (SectionKind::Code, ".text"),
    (SectionKind::Data, ".data"),
    (SectionKind::Constructors, ".init_array"),
    (SectionKind::Destructors, ".fini_array"),
    (SectionKind::ThreadData, ".tdata"),
    (SectionKind::Zeros, ".bss"),
    (SectionKind::DebugInfo, ".debug_info"),
    (SectionKind::DebugAbbreviations, ".debug_abbrev"),
    (SectionKind::DebugLines, ".debug_line"),
    (SectionKind::DebugRanges, ".debug_ranges"),
];

#[derive(Clone, Debug)]
pub struct Symbol {
    /// Its part of [`Contents::names`], which may be empty.
    pub name: Range<u32>,
    pub place: Place,
    pub size: u32,
    pub exported: bool,
    /// Whether another definition of the name may replace it; for a use, whether it may be null.
    pub weak: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Inside {
        section: u32,
        offset: u32,
    },
    /// In another object, or else in the runtime, or else in the C library.
    Elsewhere,
    /// In the C library, even if the program has something of the same name.
    Library,
}

#[derive(Clone, Copy, Debug)]
pub struct Relocation {
    pub offset: u32,
    /// One of ELF's `R_` numbers for the target.
    pub kind: u32,
    pub symbol: u32,
    pub addend: i64,
}

impl Contents {
    pub fn name(&self, symbol: &Symbol) -> &str {
        &self.names[symbol.name.start as usize..symbol.name.end as usize]
    }

    /// Returns the section's index. `bytes` is empty or `size` long.
    pub fn add_section(
        &mut self,
        kind: SectionKind,
        align: u32,
        size: u32,
        bytes: &[u8],
        relocations: &[Relocation],
    ) -> u32 {
        let bytes = append(self.bytes.to_mut(), bytes);
        self.add_section_in_place(kind, align, size, bytes, relocations)
    }

    /// The same for bytes that are in [`Contents::bytes`] already.
    pub fn add_section_in_place(
        &mut self,
        kind: SectionKind,
        align: u32,
        size: u32,
        bytes: Range<u32>,
        relocations: &[Relocation],
    ) -> u32 {
        let section = Section {
            kind,
            align,
            size,
            bytes,
            relocations: append(self.relocations.to_mut(), relocations),
            priority: LAST,
        };
        self.sections.to_mut().push(section);
        self.sections.len() as u32 - 1
    }

    pub fn add_name(&mut self, name: &str) -> Range<u32> {
        let start = self.names.len() as u32;
        self.names.to_mut().push_str(name);
        start..self.names.len() as u32
    }

    /// Returns the symbol's index.
    pub fn add_symbol(&mut self, name: &str, place: Place, size: u32, exported: bool) -> u32 {
        let name = self.add_name(name);
        self.symbols.to_mut().push(Symbol {
            name,
            place,
            size,
            exported,
            weak: false,
        });
        self.symbols.len() as u32 - 1
    }
}

fn append<T: Copy>(list: &mut Vec<T>, items: &[T]) -> Range<u32> {
    let start = list.len() as u32;
    list.extend_from_slice(items);
    start..list.len() as u32
}
