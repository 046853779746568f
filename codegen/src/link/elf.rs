//! Wraps an image as an ELF executable.
//!
//! The file is described twice. *Program headers* tell the kernel what to map. *Section headers*
//! name the same bytes more finely, for tools such as gdb and objdump.

use atomc_contract::memory_map::IMAGE_START;
use object::elf;

use super::bytes::{Put, Strings};
use super::dynamic::{DIRECTORY_ENTRY_SIZE, RELOCATION_SIZE, SYMBOL_SIZE, Table, Tables};
use super::layout::{Area, AreaKind, HEADER_SIZE};
use super::{Image, symbol_table};

const FILE_HEADER_SIZE: u16 = 64;
const PROGRAM_HEADER_SIZE: u16 = 56;
const SECTION_HEADER_SIZE: u16 = 64;

pub(super) fn write(mut image: Image) -> Vec<u8> {
    let mut file = std::mem::take(&mut image.file);
    let machine = image.inputs.target.machine();
    let tables = Tables::new(&image.imports, image.import_holes.len(), machine);
    tables.write(&image.import_holes, &image.layout, &mut file);

    let sections = append_sections(&image, &tables, &mut file);
    let segments = program_headers(&image);
    let counts = [segments.len(), sections.len()].map(|count| count as u16);
    let mut headers = file_header(&image, file.len(), counts);
    segments.iter().for_each(|it| it.write(&mut headers));
    file[..HEADER_SIZE as usize][..headers.len()].copy_from_slice(&headers);
    sections.iter().for_each(|it| it.write(&mut file));
    file
}

/// The program headers follow it. The last section header is that of the sections' names.
fn file_header(image: &Image, sections_offset: usize, [segments, sections]: [u16; 2]) -> Vec<u8> {
    let mut header = Vec::from(elf::ELFMAG);
    header.extend([elf::ELFCLASS64, elf::ELFDATA2LSB, elf::EV_CURRENT]);
    header.resize(16, 0);
    let (processor, flags) = (image.inputs.target.machine().elf_machine, 0);
    header.u16(elf::ET_EXEC).u16(processor);
    header.u32(elf::EV_CURRENT.into()).u64(image.start);
    header.u64(FILE_HEADER_SIZE).u64(sections_offset as u64);
    header.u32(flags).u16(FILE_HEADER_SIZE);
    header.u16(PROGRAM_HEADER_SIZE).u16(segments);
    header.u16(SECTION_HEADER_SIZE).u16(sections);
    header.u16(sections - 1);
    header
}

struct ProgramHeader {
    kind: u32,
    flags: u32,
    offset: u32,
    address: u32,
    file_size: u32,
    size: u32,
    align: u32,
}

fn program_headers(image: &Image) -> Vec<ProgramHeader> {
    let part = |kind, flags, offset, address, size| ProgramHeader {
        kind,
        flags,
        offset,
        address,
        file_size: size,
        size,
        align: 8,
    };
    let table = |kind, flags, table| {
        let area = image.layout.area(AreaKind::Table(table));
        part(kind, flags, area.offset, area.address, area.size)
    };
    let loads = image.layout.segments.iter().map(|segment| ProgramHeader {
        kind: elf::PT_LOAD,
        flags: elf::PF_R | flag(segment.writable, elf::PF_W) | flag(segment.executable, elf::PF_X),
        offset: segment.offset,
        address: segment.address,
        // The kernel cannot add zeros to a segment that is not writable, so the file has them.
        file_size: if segment.writable {
            segment.file_size
        } else {
            segment.size
        },
        size: segment.size,
        align: image.inputs.target.machine().page_size,
    });
    let (start, read_write) = (u32::from(FILE_HEADER_SIZE), elf::PF_R | elf::PF_W);
    let size = (loads.len() as u32 + 4) * u32::from(PROGRAM_HEADER_SIZE);
    let before = [
        part(elf::PT_PHDR, elf::PF_R, start, IMAGE_START + start, size),
        table(elf::PT_INTERP, elf::PF_R, Table::Interpreter),
    ];
    let after = [
        table(elf::PT_DYNAMIC, read_write, Table::Directory),
        part(elf::PT_GNU_STACK, read_write, 0, 0, 0),
    ];
    before.into_iter().chain(loads).chain(after).collect()
}

impl ProgramHeader {
    fn write(&self, out: &mut Vec<u8>) {
        out.u32(self.kind)
            .u32(self.flags)
            .u64(self.offset)
            .u64(self.address)
            .u64(self.address);
        out.u64(self.file_size).u64(self.size).u64(self.align);
    }
}

#[derive(Default)]
struct SectionHeader {
    name: u32,
    kind: u32,
    flags: u32,
    address: u32,
    offset: u32,
    size: u32,
    link: u32,
    info: u32,
    align: u32,
    entry_size: usize,
}

/// Appends the symbol table and the names of the sections, and describes all the sections.
fn append_sections(image: &Image, tables: &Tables, file: &mut Vec<u8>) -> Vec<SectionHeader> {
    let areas: Vec<&Area> = image
        .layout
        .areas
        .iter()
        .filter(|area| area.size > 0)
        .collect();
    let number = |kind| {
        areas
            .iter()
            .position(|area| area.kind == kind)
            .map_or(0, |at| at + 1)
    };
    let mut names = Strings::new();
    let mut headers = vec![SectionHeader::default()];
    headers.extend(
        areas
            .iter()
            .map(|area| area_header(area, &mut names, tables, number)),
    );

    let symbols = symbol_table::build(image, |kind| number(AreaKind::Sections(kind)) as u16);
    let [symtab, strtab, shstrtab] = [".symtab", ".strtab", ".shstrtab"].map(|it| names.add(it));
    headers.push(SectionHeader {
        link: headers.len() as u32 + 1,
        info: symbols.locals,
        entry_size: SYMBOL_SIZE,
        ..append(file, symtab, elf::SHT_SYMTAB, &symbols.entries)
    });
    headers.push(append(file, strtab, elf::SHT_STRTAB, &symbols.names.bytes));
    headers.push(append(file, shstrtab, elf::SHT_STRTAB, &names.bytes));
    headers
}

/// `number` gives the number of an area's header.
fn area_header(
    area: &Area,
    names: &mut Strings,
    tables: &Tables,
    number: impl Fn(AreaKind) -> usize,
) -> SectionHeader {
    let (name, kind, link, entry_size) = describe(area.kind);
    SectionHeader {
        name: names.add(name),
        kind,
        flags: flag(area.kind.is_loaded(), elf::SHF_ALLOC)
            | flag(area.kind.is_writable(), elf::SHF_WRITE)
            | flag(area.kind.is_executable(), elf::SHF_EXECINSTR),
        address: area.address,
        offset: area.offset,
        size: area.size,
        link: link.map_or(0, |table| number(AreaKind::Table(table)) as u32),
        info: match kind {
            elf::SHT_DYNSYM => 1,
            elf::SHT_GNU_VERNEED => tables.versioned_libraries() as u32,
            _ => 0,
        },
        align: area.align,
        entry_size,
    }
}

/// An area's name, its type, the table that its entries refer to, and their size.
fn describe(kind: AreaKind) -> (&'static str, u32, Option<Table>, usize) {
    let (symbols, strings) = (Some(Table::Symbols), Some(Table::Strings));
    match kind {
        AreaKind::Sections(kind) if kind.is_zeros() => (kind.name(), elf::SHT_NOBITS, None, 0),
        AreaKind::Sections(kind) => (kind.name(), elf::SHT_PROGBITS, None, 0),
        AreaKind::Stubs => (".stubs", elf::SHT_PROGBITS, None, 0),
        AreaKind::Pointers => (".got", elf::SHT_PROGBITS, None, 8),
        AreaKind::Table(table) => match table {
            Table::Interpreter => (".interp", elf::SHT_PROGBITS, None, 0),
            Table::Hash => (".hash", elf::SHT_HASH, symbols, 4),
            Table::Symbols => (".dynsym", elf::SHT_DYNSYM, strings, SYMBOL_SIZE),
            Table::Strings => (".dynstr", elf::SHT_STRTAB, None, 0),
            Table::SymbolVersions => (".gnu.version", elf::SHT_GNU_VERSYM, symbols, 2),
            Table::NeededVersions => (".gnu.version_r", elf::SHT_GNU_VERNEED, strings, 0),
            Table::Relocations => (".rela.dyn", elf::SHT_RELA, symbols, RELOCATION_SIZE),
            Table::Directory => (".dynamic", elf::SHT_DYNAMIC, strings, DIRECTORY_ENTRY_SIZE),
        },
    }
}

fn append(file: &mut Vec<u8>, name: u32, kind: u32, bytes: &[u8]) -> SectionHeader {
    let (offset, size) = (file.len() as u32, bytes.len() as u32);
    file.extend_from_slice(bytes);
    file.resize(file.len().next_multiple_of(8), 0);
    SectionHeader {
        name,
        kind,
        offset,
        size,
        align: 8,
        ..SectionHeader::default()
    }
}

impl SectionHeader {
    fn write(&self, out: &mut Vec<u8>) {
        out.u32(self.name)
            .u32(self.kind)
            .u64(self.flags)
            .u64(self.address)
            .u64(self.offset);
        out.u64(self.size)
            .u32(self.link)
            .u32(self.info)
            .u64(self.align)
            .u64(self.entry_size as u64);
    }
}

fn flag(condition: bool, bits: u32) -> u32 {
    if condition { bits } else { 0 }
}
