//! Joins the compiled functions and the globals into the sections of an object.

mod globals;
mod symbols;

use std::mem::offset_of;

use atomc_diagnostics::SourceMap;
use atomc_ir::site::SiteId;
use atomc_ir::{FunctionId, GlobalId, Linkage, Target};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::functions::{CodeRelocation, Compiled};

use super::{Unit, settings};
use crate::dwarf;
use crate::object::{Contents, Place, Relocation, SectionKind};
use crate::polish::CACHE_LINE;
use crate::sites::format::{self, Encode};
use crate::sites::{self, FunctionCode};

use crate::translate::Reference;

// The indices of the object's sections, after those of the stores. The first symbols have
// the same indices, and stand for the starts of the sections.
const CODE: u32 = 4;
const POINTERS: u32 = 5;
const SITES: u32 = 6;
const SECTIONS: u32 = 7;

pub(super) fn assemble(
    unit: &Unit,
    mut functions: Vec<Compiled>,
    file: &str,
    sources: &SourceMap,
) -> Contents {
    let mut assembler = Assembler::new(unit);
    let used_sites = used_sites(unit, &functions);
    let frames: Vec<_> = functions
        .iter_mut()
        .filter_map(|it| it.frame.take())
        .collect();
    let (placed, relocations): (Vec<_>, Vec<_>) = functions
        .into_iter()
        .map(|function| assembler.place_function(function))
        .unzip();
    let table = match unit.module.checked {
        true => sites::encode(unit.module, sources, &placed, &used_sites),
        false => sites::Table::default(),
    };
    assembler.site_offsets = table.offsets;
    assembler.declare_globals();
    for (function, relocations) in placed.iter().zip(relocations) {
        assembler.add_code_relocations(function.offset, &relocations);
    }
    assembler.add_stores();
    let (mut contents, globals) = assembler.finish(&table.bytes);
    let functions: Vec<_> = placed.iter().zip(frames).collect();
    if !functions.is_empty() {
        let rules = settings::first_frame_rules(unit);
        dwarf::add_unwind_tables(&functions, rules, CODE, unit.machine, &mut contents);
    }
    if let Some(directory) = &unit.options.debug {
        let subject = dwarf::Subject {
            unit,
            sources,
            file: sources.debug_paths.apply(file.as_bytes()),
            directory: (sources.debug_paths).apply(directory.as_os_str().as_encoded_bytes()),
            functions,
            code: CODE,
            globals,
        };
        dwarf::add_sections(&subject, &mut contents);
    }
    contents
}

fn used_sites(unit: &Unit, functions: &[Compiled]) -> Vec<SiteId> {
    let relocations = functions.iter().flat_map(|function| &function.relocations);
    let in_code = relocations.filter_map(|relocation| match relocation.reference {
        Reference::Address(Target::Site(site)) => Some(site),
        _ => None,
    });
    let relocations = unit
        .module
        .declarations
        .globals
        .values()
        .flat_map(|global| &global.relocations);
    let in_data = relocations.filter_map(|relocation| match relocation.target {
        Target::Site(site) => Some(site),
        _ => None,
    });
    let kept = functions.iter().flat_map(|it| &it.kept).map(|it| it.site);
    let mut sites: Vec<SiteId> = in_code.chain(in_data).chain(kept).collect();
    sites.sort_unstable();
    sites.dedup();
    sites
}

/// A section that is still growing.
#[derive(Default)]
struct Draft {
    bytes: Vec<u8>,
    relocations: Vec<Relocation>,
}

struct Assembler<'a> {
    unit: &'a Unit<'a>,
    contents: Contents,
    code: Draft,
    /// Words that hold the addresses of imports, which may be too far for an instruction.
    pointers: Draft,
    function_symbols: SecondaryMap<FunctionId, Option<u32>>,
    global_symbols: SecondaryMap<GlobalId, Option<u32>>,
    /// The symbols of the pointers, stubs and library functions made so far.
    helpers: FxHashMap<Reference, u32>,
    site_offsets: SecondaryMap<SiteId, u32>,
}

impl<'a> Assembler<'a> {
    fn new(unit: &'a Unit) -> Assembler<'a> {
        let mut contents = Contents::default();
        contents.add_section_symbols(0..SECTIONS);
        Assembler {
            unit,
            contents,
            code: Draft::default(),
            pointers: Draft::default(),
            function_symbols: SecondaryMap::new(),
            global_symbols: SecondaryMap::new(),
            helpers: FxHashMap::default(),
            site_offsets: SecondaryMap::new(),
        }
    }

    fn function_alignment(&self) -> u32 {
        if self.unit.is_optimised() {
            CACHE_LINE
        } else {
            16
        }
    }

    fn append_code(&mut self, code: &[u8], align: u32) -> u32 {
        let offset = self.code.bytes.len().next_multiple_of(align as usize);
        self.code.bytes.resize(offset, self.unit.machine.padding);
        self.code.bytes.extend_from_slice(code);
        offset as u32
    }

    fn define(&mut self, name: &str, place: Place, size: u32, linkage: Linkage) -> u32 {
        let symbol = self
            .contents
            .add_symbol(name, place, size, linkage != Linkage::Local);
        self.contents.symbols.to_mut()[symbol as usize].weak = linkage == Linkage::Weak;
        symbol
    }

    fn place_function(&mut self, function: Compiled) -> (FunctionCode, Vec<CodeRelocation>) {
        let (id, code) = (function.id, function.code);
        let (offset, size) = (
            self.append_code(&code, self.function_alignment()),
            code.len() as u32,
        );
        let declaration = &self.unit.module.declarations.functions[id];
        let place = Place::Inside {
            section: CODE,
            offset,
        };
        let symbol = self.define(&declaration.name, place, size, declaration.linkage);
        self.function_symbols[id] = Some(symbol);
        let positions = function.positions;
        let placed = FunctionCode {
            id,
            offset,
            size,
            positions,
            kept: function.kept,
        };
        (placed, function.relocations)
    }

    fn add_code_relocations(&mut self, start: u32, relocations: &[CodeRelocation]) {
        for relocation in relocations {
            let (symbol, offset) = self.locate(relocation.reference);
            let is_call = matches!(
                relocation.reference,
                Reference::Call(_) | Reference::Library(_)
            );
            self.code.relocations.push(Relocation {
                offset: start + relocation.offset,
                kind: (self.unit.machine.relocation_number)(relocation.kind, is_call),
                symbol,
                addend: relocation.addend + i64::from(offset),
            });
        }
    }

    fn finish(mut self, sites: &[u8]) -> (Contents, SecondaryMap<GlobalId, Option<u32>>) {
        let (align, code_size) = (self.function_alignment(), self.code.bytes.len() as u32);
        let mut add = |kind, align, bytes: &[u8], relocations: &[Relocation]| {
            self.contents
                .add_section(kind, align, bytes.len() as u32, bytes, relocations);
        };
        let (code, pointers) = (&self.code, &self.pointers);
        add(SectionKind::Code, align, &code.bytes, &code.relocations);
        add(SectionKind::Data, 8, &pointers.bytes, &pointers.relocations);
        add(SectionKind::Constants, 8, sites, &[]);
        if self.unit.module.checked {
            let entry = unit_entry(code_size, self.unit.machine.absolute_32);
            add(SectionKind::Units, 4, &entry.bytes, &entry.relocations);
        }
        self.add_constructors();
        (self.contents, self.global_symbols)
    }
}

/// What leads the runtime to this object's code and to its table of sites.
fn unit_entry(code_size: u32, kind: u32) -> Draft {
    let relocation = |offset: usize, symbol| Relocation {
        offset: offset as u32,
        kind,
        symbol,
        addend: 0,
    };
    let mut bytes = Vec::new();
    let unit = format::Unit {
        code: 0,
        code_size,
        table: 0,
    };
    unit.encode(&mut bytes);
    let relocations = vec![
        relocation(offset_of!(format::Unit, code), CODE),
        relocation(offset_of!(format::Unit, table), SITES),
    ];
    Draft { bytes, relocations }
}
