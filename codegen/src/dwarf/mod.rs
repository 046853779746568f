//! Writes DWARF, which tells a debugger how machine code relates to the source.
//!
//! It has three parts: a table from addresses to lines ([`lines`]), a tree of functions, scopes,
//! variables and types ([`scopes`], [`types`]), and rules for finding each caller's frame.

mod lines;
mod scopes;
mod types;

use atomc_diagnostics::SourceMap;
use atomc_ir::{GlobalId, Slot};

use cranelift_entity::SecondaryMap;
use gimli::write::{
    self, Address, AttributeValue, CommonInformationEntry, DwarfUnit, EhFrame, EndianVec,
    Expression, FrameTable, RelocateWriter, RelocationTarget, Sections, UnitEntryId,
};
use gimli::{DwAt, DwTag, Encoding, Format, LittleEndian, SectionId};

use crate::compile::Unit;
use crate::object::{Contents, Relocation, SectionKind};
use crate::sites::FunctionCode;
use crate::target::Machine;

const ENCODING: Encoding = Encoding {
    address_size: 8,
    format: Format::Dwarf32,
    version: 4,
};

const SECTIONS: [(SectionId, SectionKind); 4] = [
    (SectionId::DebugInfo, SectionKind::DebugInfo),
    (SectionId::DebugAbbrev, SectionKind::DebugAbbreviations),
    (SectionId::DebugLine, SectionKind::DebugLines),
    (SectionId::DebugRanges, SectionKind::DebugRanges),
];

/// What a debugger needs to know of a function's frame.
pub(crate) struct Frame {
    /// From the stack pointer's value before the call.
    pub slot_offsets: SecondaryMap<Slot, i64>,
    /// What changes, at which offset of the code, in the way to the caller's frame.
    pub unwinding: Vec<(u32, write::CallFrameInstruction)>,
}

/// An object's code, as it was compiled and placed.
pub(crate) struct Subject<'a> {
    pub unit: &'a Unit<'a>,
    pub sources: &'a SourceMap,
    pub file: Vec<u8>,
    pub directory: Vec<u8>,
    pub functions: Vec<(&'a FunctionCode, Frame)>,
    /// The symbol for the start of the code.
    pub code: u32,
    /// The symbol of each global that has a name.
    pub globals: SecondaryMap<GlobalId, Option<u32>>,
}

pub(crate) fn add_sections(subject: &Subject, contents: &mut Contents) {
    let mut dwarf = DwarfUnit::new(ENCODING);
    let mut lines = lines::Lines::new(subject);
    let mut tree = Tree {
        unit: &mut dwarf.unit,
    };
    scopes::describe(subject, &mut tree, &mut lines);
    dwarf.unit.line_program = lines.finish();

    let mut sections = Sections::new(Writer::new());
    dwarf
        .write(&mut sections)
        .expect("the description is well formed");

    let first_symbol = contents.symbols.len() as u32;
    let first_section = contents.sections.len() as u32;
    contents.add_section_symbols(first_section..first_section + SECTIONS.len() as u32);
    for (id, kind) in SECTIONS {
        let writer = sections.get(id).expect("gimli has this section");
        let convert = |it| relocation(it, subject.unit.machine, first_symbol);
        let relocations: Vec<_> = writer.relocations.iter().map(convert).collect();
        let bytes = writer.bytes.slice();
        contents.add_section(kind, 1, bytes.len() as u32, bytes, &relocations);
    }
}

/// `rules` hold on entry to every function, and `code` is the symbol for the start of the code.
pub(crate) fn add_unwind_tables(
    functions: &[(&FunctionCode, Frame)],
    mut rules: CommonInformationEntry,
    code: u32,
    machine: &Machine,
    contents: &mut Contents,
) {
    rules.fde_address_encoding = gimli::DW_EH_PE_pcrel | gimli::DW_EH_PE_sdata4;
    let mut table = FrameTable::default();
    let common = table.add_cie(rules);
    for (function, frame) in functions {
        let (symbol, addend) = (code as usize, function.offset.into());
        let mut entry =
            write::FrameDescriptionEntry::new(Address::Symbol { symbol, addend }, function.size);
        for (offset, change) in &frame.unwinding {
            entry.add_instruction(*offset, change.clone());
        }
        table.add_fde(common, entry);
    }
    let mut section = EhFrame(Writer::new());
    table
        .write_eh_frame(&mut section)
        .expect("Cranelift's rules are well formed");
    let relative = |it| Relocation {
        kind: machine.relative_32,
        ..relocation(it, machine, 0)
    };
    let relocations: Vec<_> = section.relocations.iter().map(relative).collect();
    let bytes = section.bytes.slice();
    contents.add_section(
        SectionKind::Unwind,
        8,
        bytes.len() as u32,
        bytes,
        &relocations,
    );
}

fn relocation(relocation: &write::Relocation, machine: &Machine, first_symbol: u32) -> Relocation {
    let symbol = match relocation.target {
        RelocationTarget::Symbol(symbol) => symbol as u32,
        RelocationTarget::Section(id) => {
            let position = SECTIONS.iter().position(|&(other, _)| other == id);
            first_symbol + position.expect("we use no other section") as u32
        }
    };

    Relocation {
        offset: relocation.offset as u32,
        kind: machine.absolute(relocation.size),
        symbol,
        addend: relocation.addend,
    }
}

impl Subject<'_> {
    fn address(&self, code_offset: u32) -> Address {
        Address::Symbol {
            symbol: self.code as usize,
            addend: code_offset.into(),
        }
    }
}

/// The tree of *debugging information entries*, each a tag with attributes.
struct Tree<'a> {
    unit: &'a mut write::Unit,
}

impl Tree<'_> {
    fn add(&mut self, parent: UnitEntryId, tag: DwTag, name: Option<&str>) -> UnitEntryId {
        let entry = self.unit.add(parent, tag);
        if let Some(name) = name {
            self.set(
                entry,
                gimli::DW_AT_name,
                AttributeValue::String(name.into()),
            );
        }
        entry
    }

    fn set(&mut self, entry: UnitEntryId, attribute: DwAt, value: AttributeValue) {
        self.unit.get_mut(entry).set(attribute, value);
    }

    fn set_number(&mut self, entry: UnitEntryId, attribute: DwAt, number: u64) {
        self.set(entry, attribute, AttributeValue::Udata(number));
    }

    fn set_expression(&mut self, entry: UnitEntryId, attribute: DwAt, expression: Expression) {
        self.set(entry, attribute, AttributeValue::Exprloc(expression));
    }

    fn set_flag(&mut self, entry: UnitEntryId, attribute: DwAt) {
        self.set(entry, attribute, AttributeValue::FlagPresent);
    }

    /// `None` stands for `void`.
    fn set_type(&mut self, entry: UnitEntryId, ty: Option<UnitEntryId>) {
        if let Some(ty) = ty {
            self.set(entry, gimli::DW_AT_type, AttributeValue::UnitRef(ty));
        }
    }
}

#[derive(Clone)]
struct Writer {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<write::Relocation>,
}

impl Writer {
    fn new() -> Writer {
        Writer {
            bytes: EndianVec::new(LittleEndian),
            relocations: Vec::new(),
        }
    }
}

impl RelocateWriter for Writer {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: write::Relocation) {
        self.relocations.push(relocation);
    }
}
