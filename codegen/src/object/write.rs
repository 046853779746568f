//! Writes an object as an ELF `.o` file.

use object::write::{self, SectionId, SymbolId, SymbolSection};
use object::{
    BinaryFormat, Endianness, RelocationFlags, SectionFlags, SymbolFlags, SymbolKind, SymbolScope,
    elf,
};

use super::{Contents, LAST, Place, Section, SectionKind, Symbol};
use crate::target::{Machine, Wants};

/// `notes` are the names and bytes of sections that only our own linker reads.
pub(super) fn elf(contents: &Contents, machine: &Machine, notes: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut file = write::Object::new(BinaryFormat::Elf, machine.architecture, Endianness::Little);
    let add = |section| add_section(&mut file, contents, section);
    let sections: Vec<SectionId> = contents.sections.iter().map(add).collect();

    // A symbol that is defined elsewhere is written only if something uses it.
    let mut symbols: Vec<Option<SymbolId>> = (contents.symbols.iter())
        .map(|symbol| {
            let is_defined = matches!(symbol.place, Place::Inside { .. });
            is_defined.then(|| add_symbol(&mut file, contents, &sections, symbol))
        })
        .collect();
    for (section, &id) in contents.sections.iter().zip(&sections) {
        for original in contents.relocations_of(section) {
            let index = original.symbol as usize;
            let symbol = *symbols[index].get_or_insert_with(|| {
                add_symbol(&mut file, contents, &sections, &contents.symbols[index])
            });
            if (machine.describe_relocation)(original.kind)
                .is_some_and(|it| it.wants == Wants::ThreadOffset)
            {
                let entry = file.symbol_mut(symbol);
                let binding = if entry.is_local() {
                    elf::STB_LOCAL
                } else {
                    elf::STB_GLOBAL
                };
                entry.flags = symbol_flags(binding, elf::STT_TLS);
            }
            let relocation = write::Relocation {
                offset: original.offset.into(),
                symbol,
                addend: original.addend,
                flags: RelocationFlags::Elf {
                    r_type: original.kind,
                },
            };
            file.add_relocation(id, relocation)
                .expect("ELF takes any relocation by number");
        }
    }

    for (name, bytes) in notes {
        let id = file.add_section(Vec::new(), (*name).into(), object::SectionKind::Other);
        file.set_section_data(id, &bytes[..], 1);
        file.section_mut(id).flags = SectionFlags::Elf {
            sh_flags: elf::SHF_EXCLUDE.into(),
        };
    }
    // Without this section, the system's linker makes the stack executable.
    file.add_section(
        Vec::new(),
        ".note.GNU-stack".into(),
        object::SectionKind::Other,
    );
    file.write().expect("the object is well formed")
}

fn add_section<'a>(
    file: &mut write::Object<'a>,
    contents: &'a Contents,
    section: &Section,
) -> SectionId {
    use object::SectionKind as Elf;
    let kind = match section.kind {
        SectionKind::Constants | SectionKind::Units | SectionKind::Unwind => Elf::ReadOnlyData,
        SectionKind::Code => Elf::Text,
        SectionKind::Data => Elf::Data,
        SectionKind::Constructors => Elf::Elf(elf::SHT_INIT_ARRAY),
        SectionKind::Destructors => Elf::Elf(elf::SHT_FINI_ARRAY),
        SectionKind::ThreadData => Elf::Tls,
        SectionKind::Zeros => Elf::UninitializedData,
        kind if !kind.is_loaded() => Elf::Debug,
        _ => panic!("a whole program is linked, and never saved as an object"),
    };
    let name = match section.priority {
        LAST => section.kind.name().to_owned(),
        priority => format!("{}.{priority:05}", section.kind.name()),
    };
    let id = file.add_section(Vec::new(), name.into(), kind);
    if let Elf::Elf(_) = kind {
        let sh_flags = (elf::SHF_ALLOC | elf::SHF_WRITE).into();
        file.section_mut(id).flags = SectionFlags::Elf { sh_flags };
    }
    if section.kind.is_zeros() {
        file.append_section_bss(id, section.size.into(), section.align.into());
    } else {
        file.set_section_data(id, contents.bytes_of(section), section.align.into());
    }
    id
}

fn add_symbol(
    file: &mut write::Object,
    contents: &Contents,
    sections: &[SectionId],
    symbol: &Symbol,
) -> SymbolId {
    let mut entry = write::Symbol {
        name: contents.name(symbol).into(),
        value: 0,
        size: symbol.size.into(),
        kind: SymbolKind::Unknown,
        scope: SymbolScope::Dynamic,
        weak: symbol.weak,
        section: SymbolSection::Undefined,
        flags: SymbolFlags::None,
    };
    match symbol.place {
        Place::Inside { section, offset: 0 } if entry.name.is_empty() => {
            return file.section_symbol(sections[section as usize]);
        }
        // Of several *common* symbols, every linker keeps the largest.
        Place::Inside { section, .. }
            if symbol.weak && contents.sections[section as usize].kind.is_zeros() =>
        {
            (entry.kind, entry.weak, entry.section) =
                (SymbolKind::Data, false, SymbolSection::Common);
            entry.value = contents.sections[section as usize].align.into();
        }
        Place::Inside { section, offset } => {
            entry.kind = match contents.sections[section as usize].kind {
                SectionKind::Code => SymbolKind::Text,
                SectionKind::ThreadData => SymbolKind::Tls,
                _ => SymbolKind::Data,
            };
            entry.section = SymbolSection::Section(sections[section as usize]);
            entry.value = offset.into();
            if !symbol.exported {
                entry.scope = SymbolScope::Compilation;
            }
        }
        Place::Elsewhere => {}
        // Other linkers ignore the type of an undefined symbol, and ours reads it back.
        Place::Library => entry.flags = symbol_flags(elf::STB_GLOBAL, elf::STT_FUNC),
    }
    file.add_symbol(entry)
}

fn symbol_flags(binding: u8, kind: u8) -> SymbolFlags<SectionId, SymbolId> {
    SymbolFlags::Elf {
        st_info: binding << 4 | kind,
        st_other: elf::STV_DEFAULT,
    }
}
