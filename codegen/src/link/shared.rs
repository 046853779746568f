//! What the linker reads of a shared library: its name, and the names that it defines and uses.

use std::error::Error;

use object::LittleEndian as LE;
use object::elf::{self, FileHeader64};
use object::read::elf::{FileHeader, Sym};
use rustc_hash::FxHashMap;

use super::Import;
use crate::Target;

#[derive(Debug)]
pub struct SharedLibrary {
    /// By which the dynamic linker will look for it.
    pub(super) name: String,
    pub(super) target: Target,
    /// Each name that it defines, with the version that a new program should ask for.
    definitions: FxHashMap<String, Import>,
    /// The names that it expects of the program or of other libraries.
    pub(super) wanted: Vec<String>,
}

impl SharedLibrary {
    /// `file_name` serves for a library that states no name of its own.
    pub fn from_elf(file_name: &str, file: &[u8]) -> Result<SharedLibrary, Box<dyn Error>> {
        let header = FileHeader64::<LE>::parse(file).map_err(|_| "it is not a 64-bit ELF file")?;
        let target = Target::of_elf(header).filter(|_| header.e_type(LE) == elf::ET_DYN);
        let sections = header.sections(LE, file)?;
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let mut library = SharedLibrary {
            name: file_name.to_owned(),
            target: target.ok_or("it is no shared library for x86-64 or AArch64")?,
            definitions: FxHashMap::default(),
            wanted: Vec::new(),
        };
        let directory = sections.dynamic_table(LE, file)?;
        if let Some(entry) = directory.iter().find(|it| it.tag == elf::DT_SONAME) {
            library.name = text(directory.string(entry)?);
        }
        let symbols = sections.symbols(LE, file, elf::SHT_DYNSYM)?;
        let versions = sections.versions(LE, file)?.unwrap_or_default();
        for (index, symbol) in symbols.enumerate().filter(|(_, it)| !it.is_local()) {
            let name = text(symbols.symbol_name(LE, symbol)?);
            let number = versions.version_index(LE, index);
            if symbol.is_undefined(LE) {
                library.wanted.push(name);
            // A hidden version is there only for old programs.
            } else if !number.is_hidden() && symbol.st_type() != elf::STT_TLS {
                let version = versions.version(number)?.map(|it| text(it.name()));
                let is_variable = symbol.st_type() == elf::STT_OBJECT;
                let import = Import {
                    name: name.clone(),
                    library: library.name.clone(),
                    version,
                    size: Some(if is_variable {
                        symbol.st_size(LE).try_into()?
                    } else {
                        0
                    }),
                    copy: None,
                };
                library.definitions.insert(name, import);
            }
        }
        Ok(library)
    }

    pub(super) fn import(&self, name: &str) -> Option<Import> {
        self.definitions.get(name).cloned()
    }

    pub fn defines(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
    }
}
