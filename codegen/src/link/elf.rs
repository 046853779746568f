//! Wraps an image as an ELF executable.
//!
//! The file is described twice. *Program headers* tell the kernel what to map. *Section headers*
//! name the same bytes more finely, for tools such as gdb and objdump.

use atomc_contract::memory_map::IMAGE_START;
use object::write::elf::{FileHeader, ProgramHeader, SectionHeader, SectionIndex, Sym, Writer};
use object::write::{StringId, WritableBuffer};
use object::{Endianness, elf};

use super::Image;
use super::dynamic::Tables;
use super::layout::{Area, AreaKind};
use crate::object::{Place, SectionKind, Symbol};

pub(super) fn write(mut image: Image) -> Vec<u8> {
    let mut file = Overlay {
        bytes: std::mem::take(&mut image.file),
        position: 0,
    };
    let (image, writer) = (
        &image,
        &mut Writer::new(Endianness::Little, true, &mut file),
    );
    let area = image.layout.area(AreaKind::Tables);
    let base = u64::from(area.address - area.offset);

    // First `object` makes room for each part.
    let sections = Sections::reserve(image, writer);
    let symbols = symbol_table(image, &sections, writer);
    writer.reserve_shstrtab_section_index();
    writer.reserve_file_header();
    writer.reserve_program_headers(program_headers(image, base, [(0, 0); 2]).len() as u32);
    writer.reserve_until(area.offset as usize);
    let relocations = image.dynamic.relocations.len();
    let tables = Tables::reserve(&image.dynamic, &image.inputs, relocations, writer);
    writer.reserve_until(image.layout.file_size as usize);
    writer.reserve_symtab();
    writer.reserve_strtab();
    writer.reserve_shstrtab();
    writer.reserve_section_headers();

    // Then it writes them, in the same order.
    let header = FileHeader {
        os_abi: elf::ELFOSABI_NONE,
        abi_version: 0,
        e_type: elf::ET_EXEC,
        e_machine: image.inputs.target.machine().elf_machine,
        e_entry: image.start.into(),
        e_flags: 0,
    };
    writer
        .write_file_header(&header)
        .expect("`Overlay` never fails");
    for segment in program_headers(image, base, [tables.interpreter, tables.directory]) {
        writer.write_program_header(&segment);
    }
    writer.pad_until(area.offset as usize);
    tables.write(image, &sections, base, writer);
    writer.pad_until(image.layout.file_size as usize);
    writer.write_null_symbol();
    symbols
        .iter()
        .for_each(|symbol| writer.write_symbol(symbol));
    writer.write_strtab();
    writer.write_shstrtab();
    writer.write_null_section_header();
    for &(area, _, names) in &sections.0 {
        match area.kind {
            AreaKind::Tables => tables.write_headers(image, names, base, writer),
            _ => writer.write_section_header(&section_header(area, names[0])),
        }
    }
    writer.write_symtab_section_header(1 + symbols.partition_point(is_local) as u32);
    writer.write_strtab_section_header();
    writer.write_shstrtab_section_header();
    file.bytes
}

/// Each of the two tables is an offset and a size.
fn program_headers(
    image: &Image,
    base: u64,
    [interpreter, directory]: [(usize, usize); 2],
) -> Vec<ProgramHeader> {
    let part = |p_type, p_flags, base: u64, (offset, size): (usize, usize)| ProgramHeader {
        p_type,
        p_flags,
        p_offset: offset as u64,
        p_vaddr: base + offset as u64,
        p_paddr: base + offset as u64,
        p_filesz: size as u64,
        p_memsz: size as u64,
        p_align: 8,
    };
    let whole = |p_type, p_flags, [address, offset, size]: [u32; 3], align: u32| ProgramHeader {
        p_align: align.into(),
        ..part(
            p_type,
            p_flags,
            (address - offset).into(),
            (offset as usize, size as usize),
        )
    };
    let read_write = elf::PF_R | elf::PF_W;
    let mut headers = vec![part(elf::PT_INTERP, elf::PF_R, base, interpreter)];
    for segment in &image.layout.segments {
        let flags = flag(segment.writable, elf::PF_W) | flag(segment.executable, elf::PF_X);
        let place = [segment.address, segment.offset, segment.size];
        let page_size = image.inputs.target.machine().page_size;
        let mut header = whole(elf::PT_LOAD, elf::PF_R | flags, place, page_size);
        // The kernel cannot add zeros to a segment that is not writable, so the file has them.
        if segment.writable {
            header.p_filesz = segment.file_size.into();
        }
        headers.push(header);
    }
    headers.push(part(elf::PT_DYNAMIC, read_write, base, directory));
    headers.push(part(elf::PT_GNU_STACK, read_write, 0, (0, 0)));
    for (p_type, kind) in [
        (elf::PT_TLS, AreaKind::Sections(SectionKind::ThreadData)),
        (elf::PT_GNU_EH_FRAME, AreaKind::UnwindHeader),
    ] {
        let area = image.layout.area(kind);
        if area.size > 0 {
            let place = [area.address, area.offset, area.size];
            headers.push(whole(p_type, elf::PF_R, place, area.align));
        }
    }
    let class = object::write::elf::Class { is_64: true };
    let size = (1 + headers.len()) * class.program_header_size();
    let own_place = (class.file_header_size(), size);
    headers.insert(
        0,
        part(elf::PT_PHDR, elf::PF_R, IMAGE_START.into(), own_place),
    );
    headers
}

/// The areas that are not empty, each with the number and the names of its section headers.
pub(super) struct Sections<'a>(Vec<(&'a Area, SectionIndex, [StringId; 2])>);

impl<'a> Sections<'a> {
    fn reserve(image: &'a Image, writer: &mut Writer<'a>) -> Sections<'a> {
        let areas = image.layout.areas.iter().filter(|area| area.size > 0);
        Sections(Vec::from_iter(areas.map(|area| {
            let index = writer.reserve_section_index();
            let name = match area.kind {
                AreaKind::Tables => {
                    return (area, index, Tables::reserve_headers(&image.dynamic, writer));
                }
                AreaKind::Sections(kind) => kind.name(),
                AreaKind::UnwindHeader => ".eh_frame_hdr",
                AreaKind::Stubs => ".stubs",
                AreaKind::Pointers => ".got",
                // Valgrind stops at a `.dynbss` that does not end where `.bss` starts.
                AreaKind::Copies => ".copies.bss",
            };
            (area, index, [writer.add_section_name(name.as_bytes()); 2])
        })))
    }

    /// The entry for a symbol, but for its name. `None` if it is not in the executable.
    pub fn symbol(&self, image: &Image, unit: u32, symbol: &Symbol) -> Option<Sym> {
        let Place::Inside { section, offset } = symbol.place else {
            return None;
        };
        let start = image.placement[unit as usize][section as usize]?;
        let kind = image.inputs.contents(unit).sections[section as usize].kind;
        self.entry(
            AreaKind::Sections(kind),
            start + offset,
            symbol.size,
            symbol.exported,
        )
    }

    pub fn entry(&self, kind: AreaKind, offset: u32, size: u32, exported: bool) -> Option<Sym> {
        let &(area, index, _) = self.0.iter().find(|it| it.0.kind == kind)?;
        let (ty, base) = match kind {
            AreaKind::Sections(SectionKind::Code) => (elf::STT_FUNC, area.address),
            AreaKind::Sections(SectionKind::ThreadData) => (elf::STT_TLS, 0),
            _ => (elf::STT_OBJECT, area.address),
        };
        let binding = match exported {
            true => elf::STB_GLOBAL,
            false => elf::STB_LOCAL,
        };
        Some(Sym {
            name: None,
            section: Some(index),
            st_info: binding << 4 | ty,
            st_other: elf::STV_DEFAULT,
            st_shndx: 0,
            st_value: (base + offset).into(),
            st_size: size.into(),
        })
    }
}

/// The names of the functions and variables, for debuggers and profilers.
fn symbol_table<'a>(image: &'a Image, sections: &Sections, writer: &mut Writer<'a>) -> Vec<Sym> {
    let mut table = Vec::new();
    if image.inputs.options.strip {
        return table;
    }
    for unit in 0..=image.inputs.runtime_unit() {
        let contents = image.inputs.contents(unit);
        for symbol in contents.symbols.iter().filter(|it| !it.name.is_empty()) {
            if let Some(entry) = sections.symbol(image, unit, symbol) {
                let name = contents.name(symbol).split('\0').next();
                let name = name.map(|name| writer.add_string(name.as_bytes()));
                writer.reserve_symbol_index(entry.section);
                table.push(Sym { name, ..entry });
            }
        }
    }
    writer.reserve_symtab_section_index();
    writer.reserve_strtab_section_index();
    // ELF wants the local symbols first.
    table.sort_by_key(|symbol| !is_local(symbol));
    table
}

fn is_local(symbol: &Sym) -> bool {
    symbol.st_info >> 4 == elf::STB_LOCAL
}

fn section_header(area: &Area, name: StringId) -> SectionHeader {
    let flags = flag(area.kind.is_loaded(), elf::SHF_ALLOC)
        | flag(area.kind.is_writable(), elf::SHF_WRITE)
        | flag(area.kind.is_executable(), elf::SHF_EXECINSTR)
        | flag(
            area.kind == AreaKind::Sections(SectionKind::ThreadData),
            elf::SHF_TLS,
        );
    SectionHeader {
        name: Some(name),
        sh_type: match area.kind.is_zeros() {
            true => elf::SHT_NOBITS,
            false => elf::SHT_PROGBITS,
        },
        sh_flags: flags.into(),
        sh_addr: area.address.into(),
        sh_offset: area.offset.into(),
        sh_size: area.size.into(),
        sh_link: 0,
        sh_info: 0,
        sh_addralign: area.align.into(),
        sh_entsize: 0,
    }
}

fn flag(condition: bool, bits: u32) -> u32 {
    if condition { bits } else { 0 }
}

/// Lets `object` write around the code and data, which are in place already and may be large.
struct Overlay {
    bytes: Vec<u8>,
    position: usize,
}

impl WritableBuffer for Overlay {
    fn len(&self) -> usize {
        self.position
    }

    fn reserve(&mut self, size: usize) -> Result<(), ()> {
        self.bytes.resize(size, 0);
        Ok(())
    }

    fn resize(&mut self, length: usize) {
        self.position = length;
    }

    fn write_bytes(&mut self, bytes: &[u8]) {
        self.bytes[self.position..][..bytes.len()].copy_from_slice(bytes);
        self.position += bytes.len();
    }
}
