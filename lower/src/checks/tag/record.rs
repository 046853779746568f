//! The records of globals and string literals. The tag of a pointer leads to such a record, which
//! says where the object starts and how much of it may be read and written.

use atomc_diagnostics::Span;
use atomc_ir::memory_map::{
    RECORD_ORIGIN, RECORD_READABLE, RECORD_SIZE, RECORD_START, RECORD_SUFFIX, RECORD_WRITABLE,
};
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{GlobalId, Linkage, Piece, Relocation, Role, Target};
use atomc_sema::tree;

use crate::data::{blank, is_constant, object_site};
use crate::{Unit, library};

impl Unit<'_> {
    /// `None` for the three streams, which are variables of the runtime's.
    pub(crate) fn global_record(&mut self, id: tree::GlobalId) -> Option<GlobalId> {
        let global = &self.program[id];
        let name = global.name.map_or("", |name| self.interner.name(name));
        if global.data.is_none() && library::is_stream(name) {
            return None;
        }
        let object = self.global(id);
        Some(self.record_of(object, global))
    }

    pub(crate) fn record_of(&mut self, object: GlobalId, global: &tree::Global) -> GlobalId {
        let types = &self.program.types;
        let kind = match is_constant(types, global.ty) {
            true => SiteKind::Constant,
            false => SiteKind::Global,
        };
        self.record(object, object_site(types, kind, global.span, global.ty))
    }

    pub(crate) fn string_record(&mut self, id: tree::StringId, span: Span) -> GlobalId {
        let object = self.string(id);
        let site = Site {
            stride: 1,
            ..Site::new(SiteKind::Literal, span, span)
        };
        self.record(object, site)
    }

    /// A record is defined where its object is, and other units find it by the object's name.
    fn record(&mut self, object: GlobalId, site: Site) -> GlobalId {
        if let Some(known) = self.checks.records[object] {
            return known;
        }
        let declarations = &mut self.module.declarations;
        let global = &declarations.globals[object];
        let name = format!("{}{RECORD_SUFFIX}", global.name);
        let mut record = blank(name, global.linkage, RECORD_SIZE.into(), RECORD_SIZE);
        record.role = global.role;
        if global.linkage != Linkage::Import {
            let size = |offset: u32| Piece {
                offset: offset.into(),
                bytes: (global.size as u32).to_le_bytes().into(),
            };
            let address = |offset: u32, target| Relocation {
                offset: offset.into(),
                width: 4,
                target,
                addend: 0,
            };
            record.pieces.push(size(RECORD_READABLE));
            record
                .pieces
                .extend(global.writable.then(|| size(RECORD_WRITABLE)));
            // The runtime makes each thread's copy, and notes it in place of the start.
            record.writable = global.role == Role::ThreadLocal;
            let start = (!record.writable).then(|| address(RECORD_START, Target::Global(object)));
            let site = address(RECORD_ORIGIN, Target::Site(declarations.sites.push(site)));
            record.relocations = start.into_iter().chain([site]).collect();
        }
        let record = declarations.globals.push(record);
        self.checks.records[object] = Some(record);
        record
    }
}
