//! The tables that tell the system's dynamic linker what to load and which addresses to write.
//!
//! The program offers only the names that a library given with `-l` uses. So the C library never
//! calls a function of the program's just because it has a familiar name.

use std::collections::BTreeMap;

use object::elf;
use object::write::StringId;
use object::write::elf::{Rel, SectionHeader, SectionIndex, Sym, Vernaux, Verneed, Writer};

use super::elf::Sections;
use super::layout::AreaKind;
use super::resolve::{Binding, EXPORT_PREFIX, Resolution};
use super::{Image, Inputs, SharedLibrary};
use crate::target::host;

/// The most entries that the directory has, besides one for each library.
const DIRECTORY_ENTRIES: usize = 14;

pub(crate) struct Dynamic {
    /// The file names of the libraries to load, in the order in which they are searched.
    libraries: Vec<String>,
    /// Folders, with `:` between them.
    run_path: String,
    pub imports: Vec<Import>,
    /// The unit of each, and the index of its symbol.
    pub exports: Vec<(u32, u32)>,
    pub relocations: Vec<DynamicRelocation>,
    /// As many bytes as the tables can take.
    pub size: usize,
}

/// Something that a shared library defines.
#[derive(Clone, Debug)]
pub(crate) struct Import {
    pub name: String,
    /// The library's file name.
    pub library: String,
    pub version: Option<String>,
    /// See [`Import::size`]. `None` for the C library, which is slow to ask.
    pub size: Option<u32>,
    /// gcc's code expects a variable to be near it. So the variable moves to this offset among
    /// the program's *copies*, and the library uses it there too.
    pub copy: Option<u32>,
}

/// A word that gets the address of an import, plus `addend`, when the program starts.
pub(crate) struct DynamicRelocation {
    pub address: u32,
    pub kind: u32,
    pub import: u32,
    pub addend: i64,
}

impl Import {
    /// The size of a variable, or 0 for a function.
    pub fn size(&self) -> u32 {
        (self
            .size
            .or_else(|| host::variable_size(&self.library, &self.name)))
        .unwrap_or(0)
    }
}

impl Dynamic {
    /// The relocations are added once their addresses are known.
    pub(super) fn new(inputs: &Inputs, resolution: &Resolution) -> Dynamic {
        let (options, imports) = (&inputs.options, resolution.imports.clone());
        let is_needed = |library: &&SharedLibrary| {
            options.keeps_unused_libraries
                || imports.iter().any(|import| import.library == library.name)
                || options.wanted().any(|name| library.defines(name))
        };
        let given = options.libraries.iter().filter(is_needed);
        let mut libraries = Vec::new();
        for name in (given.map(|it| &it.name)).chain(imports.iter().map(|it| &it.library)) {
            if !libraries.contains(name) {
                libraries.push(name.clone());
            }
        }
        let mut exports: Vec<_> = match options.exports_all {
            true => resolution.own.values().copied().collect(),
            false => (options
                .wanted()
                .filter_map(|name| resolution.own.get(name).copied()))
            .collect(),
        };
        exports.extend(resolution.runtime_exports());
        exports.sort_unstable();
        exports.dedup();
        let mut dynamic = Dynamic {
            libraries,
            run_path: options.run_paths.join(":"),
            imports,
            exports,
            relocations: Vec::new(),
            size: 0,
        };
        let is_import = |binding: &&Binding| matches!(binding, Binding::Import(_));
        let pointers = resolution.pointers.list.iter().filter(is_import).count();
        // The only sure way to learn the size is to make room for the tables once.
        let mut nowhere = Vec::new();
        let mut writer = Writer::new(object::Endianness::Little, true, &mut nowhere);
        let relocations = pointers + resolution.other_dynamic_relocations;
        Tables::reserve(&dynamic, inputs, relocations, &mut writer);
        dynamic.size = writer.reserved_len();
        dynamic
    }

    /// For each library, the versions that the imports ask of it.
    fn versions(&self) -> BTreeMap<&str, Vec<&str>> {
        let mut versions = BTreeMap::<_, Vec<_>>::new();
        for import in &self.imports {
            if let Some(version) = import.version.as_deref() {
                let list = versions.entry(import.library.as_str()).or_default();
                list.extend((!list.contains(&version)).then_some(version));
            }
        }
        versions
    }
}

/// Where the tables lie in the file. `object` first makes room for them all, and then writes them
/// in the same order.
pub(super) struct Tables<'a> {
    /// The offset and size of the path of the dynamic linker.
    pub interpreter: (usize, usize),
    /// The same for the directory, which lists the libraries and says where the other tables are.
    pub directory: (usize, usize),
    hash: usize,
    symbols: usize,
    strings: usize,
    symbol_versions: usize,
    needed_versions: usize,
    relocations: usize,
    versions: BTreeMap<&'a str, Vec<&'a str>>,
    /// Of the imports, and then of the exports.
    names: Vec<&'a str>,
}

impl<'a> Tables<'a> {
    pub fn reserve(
        dynamic: &'a Dynamic,
        inputs: &'a Inputs,
        relocations: usize,
        writer: &mut Writer<'a>,
    ) -> Tables<'a> {
        let exports = dynamic.exports.iter().map(|&(unit, symbol)| {
            let contents = inputs.contents(unit);
            let name = contents.name(&contents.symbols[symbol as usize]);
            name.strip_prefix(EXPORT_PREFIX).unwrap_or(name)
        });
        let imports = dynamic.imports.iter().map(|import| import.name.as_str());
        let (names, versions) = (Vec::from_iter(imports.chain(exports)), dynamic.versions());
        let files = dynamic.libraries.iter().chain([&dynamic.run_path]);
        let strings = names.iter().chain(versions.values().flatten()).copied();
        for text in strings.chain(files.map(String::as_str)) {
            writer.add_dynamic_string(text.as_bytes());
        }
        names
            .iter()
            .for_each(|_| _ = writer.reserve_dynamic_symbol_index());
        let interpreter = inputs.target.machine().interpreter.len() + 1;
        let entries = DIRECTORY_ENTRIES + dynamic.libraries.len();
        let symbols = 1 + names.len() as u32;
        Tables {
            interpreter: (writer.reserve(interpreter, 1), interpreter),
            directory: (writer.reserve_dynamic(entries), 16 * entries),
            hash: writer.reserve_hash(symbols, symbols),
            symbols: writer.reserve_dynsym(),
            strings: writer.reserve_dynstr(),
            symbol_versions: match versions.is_empty() {
                true => 0,
                false => writer.reserve_gnu_versym(),
            },
            needed_versions: writer
                .reserve_gnu_verneed(versions.len(), versions.values().flatten().count()),
            relocations: writer.reserve_relocations(relocations, true),
            versions,
            names,
        }
    }

    /// `base` is what must be added to an offset in the file, to get its address.
    pub fn write(&self, image: &'a Image, sections: &Sections, base: u64, writer: &mut Writer<'a>) {
        let machine = image.inputs.target.machine();
        writer.write(machine.interpreter.as_bytes());
        writer.write(&[0]);
        self.write_directory(&image.dynamic, base, writer);
        let symbols = 1 + self.names.len() as u32;
        writer.write_hash(symbols, symbols, |index| {
            let name = self.names[index.checked_sub(1)? as usize];
            Some(elf::hash(name.as_bytes()))
        });
        self.write_symbols(image, sections, writer);
        writer.write_dynstr();
        if !self.versions.is_empty() {
            self.write_versions(&image.dynamic, writer);
        }
        writer.write_align_relocation();
        for relocation in &image.dynamic.relocations {
            let entry = Rel {
                r_offset: relocation.address.into(),
                r_sym: 1 + relocation.import,
                r_type: relocation.kind,
                r_addend: relocation.addend,
            };
            writer.write_relocation(true, &entry);
        }
    }

    fn write_directory(&self, dynamic: &'a Dynamic, base: u64, writer: &mut Writer<'a>) {
        const ENTRY_SIZE: u64 = 24;
        const FITS: &str = "any number fits in a 64-bit file";
        let address = |offset: usize| base + offset as u64;
        let relocations = ENTRY_SIZE * dynamic.relocations.len() as u64;
        let mut entries = vec![
            (elf::DT_HASH, address(self.hash)),
            (elf::DT_SYMTAB, address(self.symbols)),
            (elf::DT_SYMENT, ENTRY_SIZE),
            (elf::DT_STRTAB, address(self.strings)),
            (elf::DT_STRSZ, writer.dynstr_len() as u64),
            (elf::DT_RELA, address(self.relocations)),
            (elf::DT_RELASZ, relocations),
            (elf::DT_RELAENT, ENTRY_SIZE),
            // The dynamic linker writes here where a debugger can find the loaded libraries.
            (elf::DT_DEBUG, 0),
        ];
        if !self.versions.is_empty() {
            entries.extend([
                (elf::DT_VERSYM, address(self.symbol_versions)),
                (elf::DT_VERNEED, address(self.needed_versions)),
                (elf::DT_VERNEEDNUM, self.versions.len() as u64),
            ]);
        }
        writer.write_align_dynamic();
        let libraries = dynamic.libraries.iter().map(|it| (elf::DT_NEEDED, it));
        let texts = libraries.chain([(elf::DT_RUNPATH, &dynamic.run_path)]);
        for (tag, text) in texts.filter(|(_, text)| !text.is_empty()) {
            (writer.write_dynamic_string(tag, string(writer, text))).expect(FITS);
        }
        for (tag, value) in entries {
            writer.write_dynamic(tag, value).expect(FITS);
        }
        // The zeros that are left end the list.
        writer.pad_until(self.directory.0 + self.directory.1);
    }

    fn write_symbols(&self, image: &Image, sections: &Sections, writer: &mut Writer<'a>) {
        let import = Sym {
            name: None,
            section: None,
            st_info: elf::STB_GLOBAL << 4,
            st_other: elf::STV_DEFAULT,
            st_shndx: elf::SHN_UNDEF,
            st_value: 0,
            st_size: 0,
        };
        let imports = image.dynamic.imports.iter().map(|it| {
            let copy = it
                .copy
                .and_then(|at| sections.entry(AreaKind::Copies, at, it.size(), true));
            copy.unwrap_or_else(|| import.clone())
        });
        let exports = image.dynamic.exports.iter().map(|&(unit, symbol)| {
            let symbol = &image.inputs.contents(unit).symbols[symbol as usize];
            let mut entry =
                (sections.symbol(image, unit, symbol)).unwrap_or_else(|| import.clone());
            // Valgrind would put its own `malloc` in place of a symbol that it knows for a function.
            if unit == image.inputs.runtime_unit() {
                entry.st_info = elf::STB_GLOBAL << 4 | elf::STT_NOTYPE;
            }
            entry
        });
        writer.write_null_dynamic_symbol();
        for (name, symbol) in self.names.iter().zip(imports.chain(exports)) {
            let name = Some(string(writer, name));
            writer.write_dynamic_symbol(&Sym { name, ..symbol });
        }
    }

    /// The number of each symbol's version, and then what the numbers mean.
    fn write_versions(&self, dynamic: &Dynamic, writer: &mut Writer<'a>) {
        let number = |library: &str, version: &str| {
            let mut all = (self.versions.iter())
                .flat_map(|(&library, list)| list.iter().map(move |&it| (library, it)));
            let position = all.position(|it| it == (library, version));
            position.map_or(elf::VER_NDX_GLOBAL, |at| 2 + at as u16)
        };
        writer.write_null_gnu_versym();
        for index in 0..self.names.len() {
            let import = dynamic.imports.get(index);
            let version = import.and_then(|it| Some(number(&it.library, it.version.as_ref()?)));
            writer.write_gnu_versym(version.unwrap_or(elf::VER_NDX_GLOBAL));
        }
        writer.write_align_gnu_verneed();
        for (library, versions) in &self.versions {
            writer.write_gnu_verneed(&Verneed {
                version: elf::VER_NEED_CURRENT,
                aux_count: versions.len() as u16,
                file: string(writer, library),
            });
            for version in versions {
                writer.write_gnu_vernaux(&Vernaux {
                    flags: 0,
                    index: number(library, version),
                    name: string(writer, version),
                });
            }
        }
    }

    /// Numbers the sections that [`Self::write_headers`] describes, after the first.
    pub fn reserve_headers(dynamic: &Dynamic, writer: &mut Writer<'a>) -> [StringId; 2] {
        writer.reserve_dynamic_section_index();
        writer.reserve_hash_section_index();
        writer.reserve_dynsym_section_index();
        writer.reserve_dynstr_section_index();
        if !dynamic.versions().is_empty() {
            writer.reserve_gnu_versym_section_index();
            writer.reserve_gnu_verneed_section_index();
        }
        writer.reserve_section_index();
        [".interp", ".rela.dyn"].map(|name| writer.add_section_name(name.as_bytes()))
    }

    pub fn write_headers(
        &self,
        image: &Image,
        names: [StringId; 2],
        base: u64,
        writer: &mut Writer<'a>,
    ) {
        let address = |offset: usize| base + offset as u64;
        let header = |name, sh_type, (offset, size): (usize, usize)| SectionHeader {
            name: Some(name),
            sh_type,
            sh_flags: elf::SHF_ALLOC.into(),
            sh_addr: address(offset),
            sh_offset: offset as u64,
            sh_size: size as u64,
            sh_link: 0,
            sh_info: 0,
            sh_addralign: 1,
            sh_entsize: 0,
        };
        writer.write_section_header(&header(names[0], elf::SHT_PROGBITS, self.interpreter));
        writer.write_dynamic_section_header(address(self.directory.0));
        writer.write_hash_section_header(address(self.hash));
        writer.write_dynsym_section_header(address(self.symbols), 1);
        writer.write_dynstr_section_header(address(self.strings));
        writer.write_gnu_versym_section_header(address(self.symbol_versions));
        writer.write_gnu_verneed_section_header(address(self.needed_versions));
        let relocations = (self.relocations, 24 * image.dynamic.relocations.len());
        let mut header = header(names[1], elf::SHT_RELA, relocations);
        let SectionIndex(symbols) = writer.dynsym_index();
        (header.sh_link, header.sh_addralign, header.sh_entsize) = (symbols, 8, 24);
        writer.write_section_header(&header);
    }
}

fn string<'a>(writer: &Writer<'a>, text: &'a str) -> StringId {
    writer.get_dynamic_string(text.as_bytes())
}
