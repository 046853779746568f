//! Copies the sections to their places, and writes in the addresses that they need.

use atomc_diagnostics::Diagnostic;

use super::Inputs;
use super::dynamic::{Dynamic, DynamicRelocation};
use super::layout::{Area, AreaKind, Layout, Placement, UNWIND_HEADER_SIZE};
use super::resolve::{Binding, Boundary, Resolution};
use crate::errors;
use crate::object::{Relocation, SectionKind};
use crate::target::{JUMP_STUB_SIZE, Wants};

pub(super) struct Output {
    pub file: Vec<u8>,
    pub dynamic: Dynamic,
    pub start: u32,
    pub main: u32,
}

pub(super) fn relocate(
    inputs: &Inputs,
    resolution: &Resolution,
    placement: &Placement,
    layout: &Layout,
    dynamic: Dynamic,
) -> Result<Output, Vec<Diagnostic>> {
    let addresses = Addresses {
        inputs,
        resolution,
        placement,
        layout,
        areas: layout.section_areas(),
        stubs: layout.area(AreaKind::Stubs),
        pointers: layout.area(AreaKind::Pointers),
    };
    let inside = |binding| {
        addresses
            .of(binding)
            .unwrap_or_else(|| addresses.stub_for(binding))
    };
    let mut output = Output {
        file: vec![0; layout.file_size as usize],
        dynamic,
        start: inside(resolution.start()),
        main: inside(resolution.main()),
    };
    for &(unit, section) in &resolution.sections {
        addresses.write_section(unit, section, &mut output)?;
    }
    addresses.write_pointers(&mut output);
    addresses.write_stubs(&mut output);
    addresses.ask_for_copies(&mut output);
    addresses.write_unwind_header(&mut output);
    Ok(output)
}

struct Addresses<'a> {
    inputs: &'a Inputs,
    resolution: &'a Resolution<'a>,
    placement: &'a Placement,
    layout: &'a Layout,
    areas: Vec<&'a Area>,
    stubs: &'a Area,
    pointers: &'a Area,
}

impl Addresses<'_> {
    /// `None` for an import that stays in its library, and for what was stripped.
    fn of(&self, binding: Binding) -> Option<u32> {
        match binding {
            Binding::Inside {
                unit,
                section,
                offset,
            } => {
                let (area, start) = self.place(unit, section)?;
                Some(area.address + start + offset)
            }
            Binding::Import(index) => {
                let copy = self.resolution.imports[index as usize].copy?;
                Some(self.layout.area(AreaKind::Copies).address + copy)
            }
            Binding::Absolute(address) => Some(address),
            Binding::Adapter(_) => Some(self.stub_for(binding)),
            Binding::Boundary(Boundary::ImageEnd) => Some(self.layout.end()),
            Binding::Boundary(Boundary::Start(kind)) => Some(self.areas[kind as usize].address),
            Binding::Boundary(Boundary::End(kind)) => {
                let area = self.areas[kind as usize];
                Some(area.address + area.size)
            }
        }
    }

    fn place(&self, unit: u32, section: u32) -> Option<(&Area, u32)> {
        let kind = self.inputs.contents(unit).sections[section as usize].kind;
        let start = self.placement[unit as usize][section as usize]?;
        Some((self.areas[kind as usize], start))
    }

    /// How far each thread's copy of a variable is from that thread's pointer.
    fn thread_offset(&self, binding: Binding) -> Option<i64> {
        let area = self.areas[SectionKind::ThreadData as usize];
        let offset = self.of(binding)?.checked_sub(area.address)?;
        let start = (self.inputs.target.machine().thread_data_offset)(area.size, area.align);
        (offset < area.size).then_some(start + i64::from(offset))
    }

    fn pointer_to(&self, binding: Binding) -> u32 {
        self.pointers.address + 8 * self.resolution.pointers.number(binding)
    }

    fn stub_for(&self, binding: Binding) -> u32 {
        self.stubs.address + JUMP_STUB_SIZE as u32 * self.resolution.stubs.number(binding)
    }

    fn write_section(
        &self,
        unit: u32,
        index: u32,
        output: &mut Output,
    ) -> Result<(), Vec<Diagnostic>> {
        let contents = self.inputs.contents(unit);
        let section = &contents.sections[index as usize];
        let original = contents.bytes_of(section);
        let Some((area, start)) = self.place(unit, index).filter(|_| !original.is_empty()) else {
            return Ok(());
        };
        let mut copy = Placed {
            bytes: &mut output.file[(area.offset + start) as usize..][..original.len()],
            address: area.address + start,
            writable: section.kind.is_writable(),
            dynamic: &mut output.dynamic.relocations,
        };
        copy_over_zeros(copy.bytes, original);
        for relocation in contents.relocations_of(section) {
            self.fill(&mut copy, unit, relocation).ok_or_else(|| {
                let name = contents.name(&contents.symbols[relocation.symbol as usize]);
                vec![errors::unreachable_symbol(name, self.inputs.name(unit))]
            })?;
        }
        Ok(())
    }

    /// `None` if the address does not fit in its field.
    fn fill(&self, copy: &mut Placed, unit: u32, relocation: &Relocation) -> Option<()> {
        let &Relocation {
            offset,
            kind,
            symbol,
            addend,
        } = relocation;
        let machine = self.inputs.target.machine();
        let field = (machine.describe_relocation)(kind)?;
        let here = copy.address + offset;
        let binding = self.resolution.binding(unit, symbol)?;
        let value = match (field.wants, binding) {
            (Wants::Pointer, _) => self.pointer_to(binding).into(),
            (Wants::ThreadOffset, _) => self.thread_offset(binding)?,
            (Wants::Address, Binding::Import(import)) if copy.writable && field.width == 8 => {
                copy.dynamic.push(DynamicRelocation {
                    address: here,
                    kind: machine.absolute_64,
                    import,
                    addend,
                });
                return Some(());
            }
            (_, Binding::Import(_)) if self.resolution.stubs.contains(binding) => {
                self.stub_for(binding).into()
            }
            _ => self.of(binding)?.into(),
        };
        let bytes = &mut copy.bytes[offset as usize..][..field.width as usize];
        (machine.patch)(kind, bytes, here.into(), addend.wrapping_add(value))
    }

    fn write_pointers(&self, output: &mut Output) {
        for (number, &binding) in self.resolution.pointers.list.iter().enumerate() {
            if let Binding::Import(import) = binding {
                let address = self.pointer_to(binding);
                output.dynamic.relocations.push(DynamicRelocation {
                    address,
                    kind: self.inputs.target.machine().absolute_64,
                    import,
                    addend: 0,
                });
            } else if let Some(address) = self.of(binding) {
                let word = &mut output.file[self.pointers.offset as usize + 8 * number..][..8];
                word.copy_from_slice(&u64::from(address).to_le_bytes());
            }
        }
    }

    fn write_stubs(&self, output: &mut Output) {
        let machine = self.inputs.target.machine();
        for (number, &binding) in self.resolution.stubs.list.iter().enumerate() {
            let here = self.stub_for(binding).into();
            let code = if let Binding::Adapter(pointer) = binding {
                let next = self.of(self.resolution.call_untyped()).expect("it is kept");
                (machine.adapter_stub)(
                    here,
                    (self.pointers.address + 8 * pointer).into(),
                    next.into(),
                )
            } else {
                (machine.jump_stub)(here, self.pointer_to(binding).into())
            };
            let offset = self.stubs.offset as usize + JUMP_STUB_SIZE * number;
            output.file[offset..][..JUMP_STUB_SIZE].copy_from_slice(&code);
        }
    }

    fn ask_for_copies(&self, output: &mut Output) {
        for import in 0..self.resolution.imports.len() as u32 {
            if let Some(address) = self.of(Binding::Import(import)) {
                let kind = self.inputs.target.machine().copy_relocation;
                (output.dynamic.relocations).push(DynamicRelocation {
                    address,
                    kind,
                    import,
                    addend: 0,
                });
            }
        }
    }

    /// It says where the unwind tables are, and that they have no index.
    fn write_unwind_header(&self, output: &mut Output) {
        use gimli::{DW_EH_PE_omit, DW_EH_PE_udata4};
        const VERSION: u8 = 1;
        let area = self.layout.area(AreaKind::UnwindHeader);
        if area.size > 0 {
            let encodings = [VERSION, DW_EH_PE_udata4.0, DW_EH_PE_omit.0, DW_EH_PE_omit.0];
            let tables = self.areas[SectionKind::Unwind as usize].address;
            output.file[area.offset as usize..][..UNWIND_HEADER_SIZE]
                .copy_from_slice([encodings, tables.to_le_bytes()].as_flattened());
        }
    }
}

/// A section in its final place.
struct Placed<'a> {
    bytes: &'a mut [u8],
    address: u32,
    writable: bool,
    dynamic: &'a mut Vec<DynamicRelocation>,
}

/// Copies to memory that is all zeros so far. A page that stays so is left untouched, and so
/// takes no room: a large array often has a value in only its first element.
pub(crate) fn copy_over_zeros(to: &mut [u8], from: &[u8]) {
    const PAGE: usize = 4096;
    static ZEROS: [u8; PAGE] = [0; PAGE];
    for (to, from) in to.chunks_mut(PAGE).zip(from.chunks(PAGE)) {
        if !ZEROS.starts_with(from) {
            to.copy_from_slice(from);
        }
    }
}
