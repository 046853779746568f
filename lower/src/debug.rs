//! Describes variables and their types for a debugger.

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_sema::tree::{self, LocalId, StatementId, StatementKind};
use atomc_sema::types::{self, Rank, TypeKind};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::Unit;
use crate::function::Lowering;
use crate::stepping::PlainMark;
use atomc_ir::debug::{
    Description, Encoding, Field, Function, Length, Mark, Scope, Storage, Type, TypeId, Variable,
};
use atomc_ir::emit::Emit;
use atomc_ir::{FunctionId, Op, Value};

/// What lowering notes down as it goes.
#[derive(Default)]
pub(crate) struct Notes {
    storage: SecondaryMap<LocalId, Option<Storage>>,
    owners: SecondaryMap<LocalId, Option<FunctionId>>,
    pub marks: SecondaryMap<FunctionId, Vec<PlainMark>>,
}

impl Lowering<'_, '_> {
    /// Notes that a local lives at `address`. If that is no slot, a new slot holds the address.
    pub(crate) fn note_address(&mut self, local: LocalId, address: Value) {
        if self.unit.options.debug {
            self.unit.debug_notes.storage[local] = Some(self.storage_at(address));
        }
    }

    pub(crate) fn storage_at(&mut self, address: Value) -> Storage {
        match self.builder.function.op(address) {
            Op::Slot(slot) => Storage::Slot(slot),
            _ => {
                let slot = self.builder.function.slots.next_key();
                let holder = self.builder.new_slot(8, 8);
                self.store(holder, address);
                Storage::Behind(slot)
            }
        }
    }
}

pub(crate) fn describe(unit: &mut Unit) -> Description {
    let program = unit.program;
    let lowered = program.functions.iter().filter_map(|(id, function)| {
        Some((unit.functions[id]?, function, function.body.as_ref()?))
    });
    let lowered: Vec<_> = lowered.collect();
    for &(id, _, body) in &lowered {
        for local in body.locals.clone().map(LocalId::from_u32) {
            unit.debug_notes.owners[local] = Some(id);
        }
    }
    let mut describer = Describer {
        unit,
        description: Description::default(),
        known: FxHashMap::default(),
        pending: Vec::new(),
        statics: Vec::new(),
    };
    describer.globals();
    for (id, function, body) in lowered {
        describer.description.functions[id] = Some(describer.function(id, function, body));
    }
    // A list, not recursion: structs can point to each other in chains of any length.
    while let Some((ty, id)) = describer.pending.pop() {
        describer.description.types[id] = describer.spell_out(ty);
    }
    describer.description
}

struct Describer<'a> {
    unit: &'a Unit<'a>,
    description: Description,
    known: FxHashMap<types::TypeId, TypeId>,
    /// The types that have an id, but are not yet spelt out.
    pending: Vec<(types::TypeId, TypeId)>,
    /// The `static` locals that have no scope yet, in the order of the source.
    statics: Vec<Variable>,
}

impl Describer<'_> {
    fn globals(&mut self) {
        for (id, global) in &self.unit.program.globals {
            let Some(lowered) = self.unit.globals[id].filter(|_| global.data.is_some()) else {
                continue;
            };
            let variable = self.variable(
                global.name,
                global.span,
                global.ty,
                Storage::Global(lowered),
            );
            match global.linkage {
                tree::Linkage::None => self.statics.extend(variable),
                _ => self.description.globals.extend(variable),
            }
        }
        self.statics.sort_by_key(|variable| variable.span.start);
    }

    fn function(
        &mut self,
        id: FunctionId,
        function: &tree::Function,
        body: &tree::Body,
    ) -> Function {
        let program = self.unit.program;
        let signature = program
            .types
            .signature(function.ty)
            .expect("a function type");
        let parameters = program[body.parameters]
            .iter()
            .filter_map(|&id| self.local(id))
            .collect();
        let mut scopes = Vec::new();
        self.find_scopes(body.block, None, &mut scopes);
        let marks = &self.unit.debug_notes.marks[id];
        Function {
            marks: marks.iter().map(|mark| self.mark(mark)).collect(),
            result: self.ty(signature.result),
            parameters,
            scopes,
        }
    }

    fn mark(&mut self, mark: &PlainMark) -> Mark {
        match *mark {
            Mark::Entry(span) => Mark::Entry(span),
            Mark::Step(span) => Mark::Step(span),
            Mark::Return(span, result) => Mark::Return(span, result),
            Mark::Cast(ty) => Mark::Cast(self.ty(ty)),
            Mark::Declaration { variable, until } => {
                let local = &self.unit.program[variable];
                let variable = Variable {
                    name: local.name.map_or_else(String::new, |name| self.text(name)),
                    span: local.span,
                    ty: self.ty(local.ty),
                    storage: self.unit.debug_notes.storage[variable].expect("it has a home"),
                };
                Mark::Declaration { variable, until }
            }
        }
    }

    fn find_scopes(&mut self, id: StatementId, parent: Option<usize>, scopes: &mut Vec<Scope>) {
        let program = self.unit.program;
        match program[id].kind {
            StatementKind::Block { statements, locals } => {
                let declared = program[locals]
                    .iter()
                    .filter(|&&local| !program[local].is_parameter);
                let variables = declared.filter_map(|&local| self.local(local)).collect();
                let (span, index) = (program[id].span, scopes.len());
                scopes.push(Scope {
                    span,
                    parent,
                    variables,
                });
                for &statement in &program[statements] {
                    self.find_scopes(statement, Some(index), scopes);
                }
                // The inner blocks have taken theirs.
                let before = |end| self.statics.partition_point(|it| it.span.start < end);
                let inside = before(span.start)..before(span.end.max(span.start));
                scopes[index].variables.extend(self.statics.drain(inside));
                if scopes[index].variables.is_empty() && index > 0 && index + 1 == scopes.len() {
                    scopes.pop();
                }
            }
            StatementKind::If { arms, otherwise } => {
                for body in program[arms].iter().map(|arm| arm.body).chain(otherwise) {
                    self.find_scopes(body, parent, scopes);
                }
            }
            StatementKind::Loop { body, .. } | StatementKind::Switch { body, .. } => {
                self.find_scopes(body, parent, scopes);
            }
            _ => {}
        }
    }

    fn local(&mut self, id: LocalId) -> Option<Variable> {
        let local = &self.unit.program[id];
        self.variable(
            local.name,
            local.span,
            local.ty,
            self.unit.debug_notes.storage[id]?,
        )
    }

    fn variable(
        &mut self,
        name: Option<Symbol>,
        span: Span,
        ty: types::TypeId,
        storage: Storage,
    ) -> Option<Variable> {
        Some(Variable {
            name: self.text(name?),
            span,
            ty: self.ty(ty),
            storage,
        })
    }

    fn text(&self, name: Symbol) -> String {
        self.unit.interner.name(name).to_owned()
    }

    /// Qualifiers are left out, so that the debugger lets one change any variable.
    fn ty(&mut self, ty: types::TypeId) -> TypeId {
        let ty = ty.unqualified();
        *self.known.entry(ty).or_insert_with(|| {
            let id = self.description.types.push(Type::Void);
            self.pending.push((ty, id));
            id
        })
    }

    fn spell_out(&mut self, ty: types::TypeId) -> Type {
        let types = &self.unit.program.types;
        let size = types.size(ty);
        let encoding = match types.kind(ty) {
            TypeKind::Error | TypeKind::Void => return Type::Void,
            TypeKind::Pointer(pointee) => return Type::Pointer(self.ty(pointee)),
            TypeKind::Array { element, length } => {
                return Type::Array(self.ty(element), self.length(length));
            }
            TypeKind::Record(id) => return self.record(&types[id], size),
            TypeKind::Enum(id) => return self.enumeration(&types[id], size),
            TypeKind::Function(id) => {
                let parameters = types[id].parameters.iter().map(|&ty| self.ty(ty)).collect();
                return Type::Function(self.ty(types[id].result), parameters);
            }
            TypeKind::Bool => Encoding::Boolean,
            TypeKind::Char
            | TypeKind::Integer {
                rank: Rank::Char,
                signed: true,
            } => Encoding::SignedChar,
            TypeKind::Integer {
                rank: Rank::Char,
                signed: false,
            } => Encoding::UnsignedChar,
            TypeKind::Integer { signed: true, .. } => Encoding::Signed,
            TypeKind::Integer { signed: false, .. } => Encoding::Unsigned,
            TypeKind::Complex(_) => Encoding::Complex,
            TypeKind::Float | TypeKind::Double | TypeKind::LongDouble => Encoding::Float,
        };
        let name = types.describe(ty, self.unit.interner);
        Type::Number {
            name,
            size: size.unwrap_or(0),
            encoding,
        }
    }

    fn length(&self, length: types::Length) -> Length {
        let notes = &self.unit.debug_notes;
        match length {
            types::Length::Fixed(count) => Length::Fixed(count),
            types::Length::Variable(local) => match (notes.owners[local], notes.storage[local]) {
                (Some(function), Some(Storage::Slot(slot))) => Length::InSlot(function, slot),
                _ => Length::Unknown,
            },
            types::Length::Unknown | types::Length::Unspecified => Length::Unknown,
        }
    }

    fn record(&mut self, record: &types::Record, size: Option<u64>) -> Type {
        let types = &self.unit.program.types;
        let field = |field: &types::Field| Field {
            name: field.name.map(|name| self.text(name)),
            ty: self.ty(field.ty),
            bit_offset: field.offset.saturating_mul(8)
                + field.bits.map_or(0, |bits| bits.shift.into()),
            bit_width: field.bits.map(|bits| bits.width),
        };
        let fields = record
            .fields
            .iter()
            .map(|&id| &types[id])
            .map(field)
            .collect();
        let tag = record.tag.map(|tag| self.text(tag));
        self.with_alias(
            Type::Record {
                tag,
                is_union: record.is_union,
                size,
                fields,
            },
            record.alias,
        )
    }

    fn enumeration(&mut self, enumeration: &types::Enumeration, size: Option<u64>) -> Type {
        let enumerators = enumeration.enumerators.iter();
        let ty = Type::Enum {
            tag: enumeration.tag.map(|tag| self.text(tag)),
            size: size.unwrap_or(0),
            enumerators: enumerators
                .map(|&(name, value)| (self.text(name), value))
                .collect(),
        };
        self.with_alias(ty, enumeration.alias)
    }

    fn with_alias(&mut self, ty: Type, alias: Option<Symbol>) -> Type {
        match alias {
            Some(alias) => Type::Typedef(self.text(alias), self.description.types.push(ty)),
            None => ty,
        }
    }
}
