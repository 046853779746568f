//! An object can hold its file's IR, to be optimised when the whole program is linked.
//!
//! Only atomc can link a checked object, so that needs no machine code: it has just its symbols.
//! An unchecked one has both, for other linkers.

use std::path::PathBuf;

use atomc_contract::table::fingerprint;
use atomc_diagnostics::{Diagnostic, Outline, SourceMap};
use atomc_ir::{Linkage, Module, StoredModule};
use serde::{Deserialize, Serialize};

use super::{Contents, Object, Place, Relocation, SectionKind};
use crate::{Target, errors, sites};

/// Nothing defines this, so another linker refuses an object that has only symbols.
const GUARD: &str = "__atomc_must_link_an_object_with_checks";

/// A file that is lowered, and not yet optimised.
#[derive(Debug)]
pub struct Lowered {
    pub module: Module,
    pub wishes: Wishes,
}

/// What the command that compiled a file asked of its machine code.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Wishes {
    /// The source file.
    pub name: String,
    /// As in [`crate::Options`], like the next.
    pub debug: Option<PathBuf>,
    pub native: bool,
}

#[derive(Debug)]
pub(crate) enum Ir {
    Lowered(Box<Lowered>),
    /// A [`Stored`], and after it its checksum.
    Encoded(Vec<u8>),
}

type Stored = (StoredModule, Wishes, Outline);

impl Lowered {
    /// For [`Object::store`]. It does not change `self`.
    pub fn encode(&mut self, sources: &SourceMap) -> Vec<u8> {
        let paths = &sources.debug_paths;
        let folder = |it: &PathBuf| paths.apply_to_text(&it.to_string_lossy()).into();
        let wishes = Wishes {
            name: paths.apply_to_text(&self.wishes.name),
            debug: self.wishes.debug.as_ref().map(folder),
            ..self.wishes
        };
        let outline = sites::outline(&mut self.module, sources);
        let stored: Stored = ((&self.module).into(), wishes, outline);
        let mut bytes = postcard::to_extend(&stored, Vec::new()).expect("a vector has room");
        bytes.extend(checksum(&bytes));
        bytes
    }

    /// The optimiser trusts its input, so nothing damaged may reach it.
    fn decode(bytes: &[u8], sources: &mut SourceMap) -> Option<Lowered> {
        let (bytes, _) = (bytes.split_last_chunk()).filter(|(all, sum)| checksum(all) == **sum)?;
        let (module, wishes, outline): Stored = postcard::from_bytes(bytes).ok()?;
        let (mut module, moved) = (Module::from(module), sources.add_outline(outline));
        // Neighbours mostly come from one place.
        let mut latest = (0, 0);
        module.visit_offsets(|offset| {
            if *offset != latest.0 && *offset != 0 {
                latest = (*offset, moved(*offset));
            }
            *offset = if *offset == 0 { 0 } else { latest.1 };
        });
        Some(Lowered { module, wishes })
    }
}

fn checksum(bytes: &[u8]) -> [u8; 8] {
    let [low, high] = fingerprint(bytes).map(u64::from);
    (high << 32 | low).to_le_bytes()
}

impl Object {
    /// An object that has the symbols of a file, and its IR in place of machine code.
    pub fn of_lowered(lowered: Lowered, target: Target) -> Object {
        Object {
            name: lowered.wishes.name.clone(),
            target,
            checked: lowered.module.checked,
            foreign: false,
            is_wrapped: false,
            contents: symbols(&lowered.module, target),
            mentions: Vec::new(),
            ir: Some(Ir::Lowered(lowered.into())),
        }
    }

    /// Makes the result of [`Lowered::encode`] part of the object's file.
    pub fn store(&mut self, encoded: Vec<u8>) {
        self.ir = Some(Ir::Encoded(encoded));
    }

    pub fn has_ir(&self) -> bool {
        self.ir.is_some()
    }

    /// Takes the IR out. Its spans are those of `sources`, which gets what they need.
    pub fn take_ir(&mut self, sources: &mut SourceMap) -> Result<Lowered, Box<Diagnostic>> {
        let lowered = match self.ir.take() {
            Some(Ir::Lowered(lowered)) => Some(*lowered),
            Some(Ir::Encoded(bytes)) => Lowered::decode(&bytes, sources),
            None => None,
        };
        let lowered = lowered.filter(|it| it.module.checked == self.checked);
        lowered.ok_or_else(|| errors::bad_object(&self.name, "its code is damaged").into())
    }

    /// This object was compiled from the IR of those, and now answers for them in errors.
    pub fn succeed(&mut self, parts: Vec<Object>) {
        self.name.clone_from(&parts[0].name);
        for part in parts {
            let mentions = part.mentions.into_iter();
            (self.mentions).extend(mentions.map(|it| it.in_object(&part.name)));
        }
    }
}

fn symbols(module: &Module, target: Target) -> Contents {
    let mut contents = Contents::default();
    let declarations = &module.declarations;
    for (index, (name, linkage, _)) in declarations.names().enumerate() {
        if let Linkage::Export | Linkage::Weak = linkage {
            let section = u32::from(index >= declarations.functions.len());
            let symbol = contents.add_symbol(name, Place::Inside { section, offset: 0 }, 0, true);
            contents.symbols.to_mut()[symbol as usize].weak = linkage == Linkage::Weak;
        }
    }
    // An object file lists only the imports that something uses.
    let imports = module.used_imports().into_iter().chain([GUARD]);
    let uses = Vec::from_iter(imports.map(|name| Relocation {
        offset: 0,
        kind: target.machine().absolute(8),
        symbol: contents.add_symbol(name, Place::Elsewhere, 0, false),
        addend: 0,
    }));
    contents.add_section(SectionKind::Code, 1, 0, &[], &[]);
    contents.add_section(SectionKind::Data, 8, 8, &[0; 8], &uses);
    contents
}
