//! A compiled translation unit, before it has addresses.

mod contents;
mod lowered;
mod mention;
mod read;
mod runtime;
mod write;

use std::error::Error;
use std::ops::Range;

pub(crate) use atomc_contract::library::plain_name;
use atomc_diagnostics::{Diagnostic, Diagnostics, SourceMap, Span};
use object::LittleEndian as LE;
use object::elf::{self, FileHeader64};
use object::read::elf::{FileHeader, SectionHeader};

pub(crate) use contents::{Contents, LAST, Place, Relocation, Section, SectionKind, Symbol};
use lowered::Ir;
pub use lowered::{Lowered, Wishes};
use mention::Mention;
pub(crate) use runtime::Runtime;

use crate::{Target, errors};

#[derive(Debug)]
pub struct Object {
    /// The file that it comes from, for messages.
    pub(crate) name: String,
    pub(crate) target: Target,
    pub(crate) checked: bool,
    /// Whether another compiler made it.
    pub(crate) foreign: bool,
    pub(crate) contents: Contents,
    pub(crate) mentions: Vec<Mention>,
    pub(crate) ir: Option<Ir>,
    /// Whether [`Object::wrap`] has been done, which must not be done twice.
    pub(crate) is_wrapped: bool,
}

#[derive(Debug)]
pub enum ObjectFile {
    Ours(Object),
    /// Made by another compiler. It is an error if only the system's linker can read it.
    Foreign(Result<Object, Box<Diagnostic>>),
}

/// The section that marks an object file as ours.
const STAMP_SECTION: &str = ".atomc.stamp";
const MENTIONS_SECTION: &str = ".atomc.mentions";
const IR_SECTION: &str = ".atomc.ir";

fn stamp(checked: bool) -> String {
    let mode = if checked { "checked" } else { "unchecked" };
    format!("atomc {} {mode}", env!("CARGO_PKG_VERSION"))
}

impl Object {
    pub fn from_elf(name: &str, file: &[u8], diagnostics: &mut Diagnostics) -> Option<ObjectFile> {
        Object::parse(name, file)
            .map_err(|reason| diagnostics.push(errors::bad_object(name, reason)))
            .ok()
    }

    fn parse(name: &str, file: &[u8]) -> Result<ObjectFile, Box<dyn Error>> {
        let header = FileHeader64::<LE>::parse(file).map_err(|_| "it is not a 64-bit ELF file")?;
        let sections = header.sections(LE, file)?;
        let Some((_, section)) = sections.section_by_name(LE, STAMP_SECTION.as_bytes()) else {
            let object = Object::read(name, file, header, true);
            let object = object.map_err(|reason| errors::foreign_object(name, reason).into());
            return Ok(ObjectFile::Foreign(object));
        };
        let found = section.data(LE, file)?;
        let checked = [false, true]
            .into_iter()
            .find(|&checked| stamp(checked).as_bytes() == found);
        let checked = checked.ok_or("another version of atomc made it")?;
        let mentions = match sections.section_by_name(LE, MENTIONS_SECTION.as_bytes()) {
            Some((_, section)) => mention::decode(section.data(LE, file)?),
            None => Vec::new(),
        };
        let ir = match sections.section_by_name(LE, IR_SECTION.as_bytes()) {
            Some((_, section)) => Some(Ir::Encoded(section.data(LE, file)?.to_vec())),
            None => None,
        };
        let object = Object::read(name, file, header, false)?;
        Ok(ObjectFile::Ours(Object {
            checked,
            mentions,
            ir,
            ..object
        }))
    }

    fn read(
        name: &str,
        file: &[u8],
        header: &FileHeader64<LE>,
        foreign: bool,
    ) -> Result<Object, Box<dyn Error>> {
        let target = Target::of_elf(header).filter(|_| header.e_type(LE) == elf::ET_REL);
        let object = Object {
            name: name.to_owned(),
            target: target.ok_or("it is of an unknown kind")?,
            checked: false,
            foreign,
            contents: read::contents(file, !foreign)?,
            mentions: Vec::new(),
            ir: None,
            is_wrapped: false,
        };
        match object.has_sound_relocations() {
            true => Ok(object),
            false => Err("a relocation is of an unknown kind, or outside its section".into()),
        }
    }

    fn has_sound_relocations(&self) -> bool {
        let describe = self.target.machine().describe_relocation;
        self.contents.sections.iter().all(|section| {
            let fits = |relocation: &Relocation| {
                let room = section.bytes.end - section.bytes.start;
                let room = room.saturating_sub(relocation.offset);
                describe(relocation.kind).is_some_and(|field| field.width <= room)
            };
            self.contents.relocations_of(section).iter().all(fits)
        })
    }

    /// A `.o` file. If it is unchecked, any linker can use it.
    pub fn into_elf(mut self) -> Vec<u8> {
        let machine = self.target.machine();
        if !self.checked
            && let Some(runtime) = &machine.runtime
        {
            runtime.copy_into(&mut self.contents);
        }
        let mut notes = vec![
            (STAMP_SECTION, stamp(self.checked).into_bytes()),
            (MENTIONS_SECTION, mention::encode(&self.mentions).into()),
        ];
        if let Some(Ir::Encoded(bytes)) = self.ir {
            notes.push((IR_SECTION, bytes));
        }
        write::elf(&self.contents, machine, &notes)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Makes each use of one of `names` mean `__wrap_NAME`, and `__real_NAME` mean the name.
    pub(crate) fn wrap(&mut self, names: &[String]) {
        if std::mem::replace(&mut self.is_wrapped, true) {
            return;
        }
        let contents = &mut self.contents;
        let is_wrapped = |name: &str| names.iter().any(|it| it == name);
        for index in (0..contents.symbols.len()).take_while(|_| !names.is_empty()) {
            let symbol = &contents.symbols[index];
            let full_name = contents.name(symbol);
            let name = plain_name(full_name);
            let prefix = &full_name[..full_name.len() - name.len()];
            let new_name = match name.strip_prefix("__real_") {
                _ if symbol.place != Place::Elsewhere => continue,
                _ if is_wrapped(name) => format!("{prefix}__wrap_{name}"),
                Some(real) if is_wrapped(real) => format!("{prefix}{real}"),
                _ => continue,
            };
            contents.symbols.to_mut()[index].name = contents.add_name(&new_name);
        }
    }

    /// Keeps the line on which the source defines or first uses a name.
    pub fn remember(&mut self, name: String, span: Span, sources: &SourceMap) {
        self.mentions.extend(Mention::new(name, span, sources));
    }

    /// That line again, for an error, and the object file that it belongs to.
    pub(crate) fn recall(&self, name: &str, sources: &mut SourceMap) -> (&str, Option<Span>) {
        let mention = self.mentions.iter().find(|mention| mention.name == name);
        let object = mention.and_then(|it| it.object.as_deref());
        (
            object.unwrap_or(&self.name),
            mention.map(|it| it.restore(sources)),
        )
    }

    pub fn target(&self) -> Target {
        self.target
    }

    pub fn is_checked(&self) -> bool {
        self.checked
    }

    /// The names that it defines for other objects.
    pub fn exports(&self) -> impl Iterator<Item = &str> {
        let exported = self
            .contents
            .symbols
            .iter()
            .filter(|symbol| symbol.exported);
        exported.map(|symbol| self.contents.name(symbol))
    }

    /// Those of them that no other object may define.
    pub fn strong_exports(&self) -> impl Iterator<Item = &str> {
        let symbols = self.contents.symbols.iter();
        let strong = symbols.filter(|symbol| symbol.exported && !symbol.weak);
        strong.map(|symbol| self.contents.name(symbol))
    }

    /// The names that it expects of other objects or of the library.
    pub(crate) fn imports(&self) -> impl Iterator<Item = &str> {
        let wanted = self
            .contents
            .symbols
            .iter()
            .filter(|it| it.place == Place::Elsewhere && !it.weak);
        wanted
            .map(|symbol| plain_name(self.contents.name(symbol)))
            .filter(|name| !name.is_empty())
    }
}

impl Contents {
    /// Nameless symbols, which stand for the starts of these sections.
    pub fn add_section_symbols(&mut self, sections: Range<u32>) {
        for section in sections {
            self.add_symbol("", Place::Inside { section, offset: 0 }, 0, false);
        }
    }

    pub fn bytes_of(&self, section: &Section) -> &[u8] {
        &self.bytes[section.bytes.start as usize..section.bytes.end as usize]
    }

    pub fn relocations_of(&self, section: &Section) -> &[Relocation] {
        &self.relocations[section.relocations.start as usize..section.relocations.end as usize]
    }
}

impl SectionKind {
    pub const COUNT: usize = contents::SECTION_NAMES.len();

    pub fn all() -> impl Iterator<Item = SectionKind> {
        contents::SECTION_NAMES.into_iter().map(|(kind, _)| kind)
    }

    pub fn name(self) -> &'static str {
        contents::SECTION_NAMES[self as usize].1
    }

    pub fn is_zeros(self) -> bool {
        matches!(self, SectionKind::PinnedZeros | SectionKind::Zeros)
    }

    pub fn is_writable(self) -> bool {
        use SectionKind::{Data, PinnedData, PinnedZeros, Zeros};
        matches!(self, PinnedData | PinnedZeros) || (Data..=Zeros).contains(&self)
    }

    pub fn is_loaded(self) -> bool {
        self < SectionKind::DebugInfo
    }
}
