//! Reads an ELF object file: one of ours, the runtime as rustc leaves it, or one of gcc's.
//!
//! Every index and size is checked here, so that the linker can trust what it gets.

use object::elf::{self, FileHeader64, SectionHeader64};
use object::read::elf::{FileHeader, SectionHeader, SectionTable, Sym};
use object::{LittleEndian as LE, SectionIndex};

use super::contents::{Contents, Place, Relocation, SECTION_NAMES, SectionKind};

type Sections<'a> = SectionTable<'a, FileHeader64<LE>>;
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// No section of ours is larger, and none needs more alignment.
const LARGEST_SECTION: u64 = 1 << 31;
const LARGEST_ALIGNMENT: u64 = 1 << 28;

/// Of debugging information, only the kinds that we write can be read.
pub fn contents(file: &[u8], with_debugging: bool) -> Result<Contents> {
    let sections = FileHeader64::<LE>::parse(file)?.sections(LE, file)?;
    let mut relocations = read_relocations(file, &sections)?;
    let mut contents = Contents::default();
    let mut new_indices = vec![None; sections.len()];
    for (SectionIndex(index), header) in sections.enumerate() {
        let name = sections.section_name(LE, header)?;
        let Some(kind) = kind_of(name, header, with_debugging) else {
            continue;
        };
        let (size, align) = (header.sh_size(LE), header.sh_addralign(LE).max(1));
        if size > LARGEST_SECTION || align > LARGEST_ALIGNMENT || !align.is_power_of_two() {
            return Err("a section has an impossible size or alignment".into());
        }
        // A gap between two unwind tables would read as their end.
        let align = if kind == SectionKind::Unwind {
            4
        } else {
            align
        };
        let bytes = header.data(LE, file)?;
        if contents.bytes.len() + bytes.len() > file.len() {
            return Err("sections overlap".into());
        }
        let is_zeros = header.sh_type(LE) == elf::SHT_NOBITS;
        if kind != SectionKind::ThreadData && (kind == SectionKind::Zeros) != is_zeros {
            return Err("a section is of the wrong type".into());
        }
        let own = std::mem::take(&mut relocations[index]);
        let new_index = contents.add_section(kind, align as u32, size as u32, bytes, &own);
        if let SectionKind::Constructors | SectionKind::Destructors = kind
            && let Some(number) = name.splitn(3, |&byte| byte == b'.').nth(2)
        {
            contents.sections.to_mut()[new_index as usize].priority =
                str::from_utf8(number)?.parse()?;
        }
        new_indices[index] = Some(new_index);
    }
    read_symbols(file, &sections, &new_indices, &mut contents)?;
    let symbols = contents.symbols.len();
    if contents
        .relocations
        .iter()
        .any(|it| it.symbol as usize >= symbols)
    {
        return Err("a relocation names no symbol".into());
    }
    Ok(contents)
}

/// `None` for a section that an executable does not need.
fn kind_of(name: &[u8], header: &SectionHeader64<LE>, with_debugging: bool) -> Option<SectionKind> {
    let has = |flag: u32| header.sh_flags(LE) & u64::from(flag) != 0;
    let named = SECTION_NAMES
        .iter()
        .find(|(_, known)| name == known.as_bytes());
    let named = named.map(|&(kind, _)| kind);
    Some(match header.sh_type(LE) {
        elf::SHT_INIT_ARRAY => SectionKind::Constructors,
        elf::SHT_FINI_ARRAY => SectionKind::Destructors,
        elf::SHT_PROGBITS if !has(elf::SHF_ALLOC) => {
            return named.filter(|&kind| with_debugging && kind >= SectionKind::DebugInfo);
        }
        elf::SHT_PROGBITS | elf::SHT_NOBITS if has(elf::SHF_TLS) => SectionKind::ThreadData,
        elf::SHT_NOBITS => SectionKind::Zeros,
        elf::SHT_PROGBITS if has(elf::SHF_EXECINSTR) => SectionKind::Code,
        elf::SHT_PROGBITS if has(elf::SHF_WRITE) => SectionKind::Data,
        elf::SHT_PROGBITS => match named {
            Some(kind @ (SectionKind::Units | SectionKind::Unwind)) => kind,
            _ => SectionKind::Constants,
        },
        _ => return None,
    })
}

/// The relocations of each section.
fn read_relocations(file: &[u8], sections: &Sections) -> Result<Vec<Vec<Relocation>>> {
    let mut lists = vec![Vec::new(); sections.len()];
    let mut room = file.len();
    for header in sections.iter() {
        let Some((entries, _)) = header.rela(LE, file)? else {
            continue;
        };
        room = room
            .checked_sub(size_of_val(entries))
            .ok_or("sections overlap")?;
        let list = lists.get_mut(header.sh_info(LE) as usize);
        let list = list.ok_or("relocations belong to no section")?;
        for entry in entries {
            list.push(Relocation {
                offset: entry.r_offset.get(LE).try_into()?,
                kind: entry.r_type(LE, false),
                symbol: entry.r_sym(LE, false),
                addend: entry.r_addend.get(LE),
            });
        }
    }
    Ok(lists)
}

/// Every symbol keeps its index.
fn read_symbols(
    file: &[u8],
    sections: &Sections,
    new_indices: &[Option<u32>],
    contents: &mut Contents,
) -> Result<()> {
    let symbols = sections.symbols(LE, file, elf::SHT_SYMTAB)?;
    for (index, symbol) in symbols.enumerate() {
        let name = str::from_utf8(symbols.symbol_name(LE, symbol)?)?;
        if name == "__gnu_lto_slim" {
            return Err("it was compiled with `-flto`, and holds no machine code".into());
        }
        let (mut offset, size) = (symbol.st_value(LE), symbol.st_size(LE));
        let section = symbols.symbol_section(LE, symbol, index)?;
        let mut section = section.and_then(|SectionIndex(old)| *new_indices.get(old)?);
        // Under `-fcommon`, a variable with no initialiser states only its size and alignment.
        if symbol.is_common(LE) && offset <= LARGEST_ALIGNMENT && size <= LARGEST_SECTION {
            let align = std::mem::take(&mut offset).next_power_of_two() as u32;
            section = Some(contents.add_section(SectionKind::Zeros, align, size as u32, &[], &[]));
        }
        let weak = symbol.is_weak() || symbol.is_common(LE);
        let Some(section) = section else {
            let is_library = symbol.is_undefined(LE) && symbol.st_type() == elf::STT_FUNC;
            let place = if is_library {
                Place::Library
            } else {
                Place::Elsewhere
            };
            contents.add_symbol(name, place, 0, false);
            contents.symbols.to_mut()[index.0].weak = weak;
            continue;
        };
        if offset.saturating_add(size) > contents.sections[section as usize].size.into() {
            return Err("a symbol lies outside its section".into());
        }
        let place = Place::Inside {
            section,
            offset: offset as u32,
        };
        // A label with no type means nothing to a debugger or a profiler.
        let is_label = symbol.is_local() && symbol.st_type() == elf::STT_NOTYPE;
        let name = if is_label { "" } else { name };
        let is_loaded = contents.sections[section as usize].kind < SectionKind::DebugInfo;
        contents.add_symbol(name, place, size as u32, is_loaded && !symbol.is_local());
        contents.symbols.to_mut()[index.0].weak = weak;
        if contents.names.len() > 16 * file.len() {
            return Err("the names of symbols overlap".into());
        }
    }
    Ok(())
}
