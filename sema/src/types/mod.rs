//! C's types, each stored once.
//!
//! A [`TypeId`] is an index into [`Types`] with the qualifiers in its low bits, so two types
//! are the same exactly when their ids are equal, and `const` costs no table entry. Structs
//! are nominal: two definitions with the same fields are different types.

mod across_units;
mod arithmetic;
mod compatible;
mod describe;
mod id;
mod kind;
mod query;

use std::ops::Index;

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use cranelift_entity::PrimaryMap;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::layout::Layout;

pub use id::*;
pub use kind::*;

/// Facts that are asked for at nearly every node, worked out once per type.
#[derive(Clone, Copy, Debug)]
struct Facts {
    kind: TypeKind,
    scalar: Option<Scalar>,
    /// How many levels a walk over this type goes down.
    depth: u32,
    /// The pointer to it, once that has been asked for.
    pointer: Option<TypeId>,
}

#[derive(Debug)]
pub struct Types {
    pub processor: Processor,
    kinds: IndexSet<TypeKind, FxBuildHasher>,
    facts: Vec<Facts>,
    signatures: IndexSet<Signature, FxBuildHasher>,
    pub(crate) records: PrimaryMap<RecordId, Record>,
    pub(crate) fields: PrimaryMap<FieldId, Field>,
    pub(crate) enums: PrimaryMap<EnumId, Enumeration>,
}

impl Default for Types {
    /// Interns the predefined types in the order of the constants of [`TypeId`].
    fn default() -> Types {
        let mut types = Types {
            processor: Processor::default(),
            kinds: IndexSet::default(),
            facts: Vec::new(),
            signatures: IndexSet::default(),
            records: PrimaryMap::new(),
            fields: PrimaryMap::new(),
            enums: PrimaryMap::new(),
        };
        for kind in [
            TypeKind::Error,
            TypeKind::Void,
            TypeKind::Bool,
            TypeKind::Char,
        ] {
            types.intern(kind);
        }
        for rank in [
            Rank::Char,
            Rank::Short,
            Rank::Int,
            Rank::Long,
            Rank::LongLong,
        ] {
            types.intern(TypeKind::Integer { rank, signed: true });
            types.intern(TypeKind::Integer {
                rank,
                signed: false,
            });
        }
        for kind in [TypeKind::Float, TypeKind::Double, TypeKind::LongDouble] {
            types.intern(kind);
        }
        types.pointer_to(TypeId::VOID);
        let state = types.new_record(None, Span::NOWHERE, false);
        let state = types.intern(TypeKind::Record(state));
        let list = types.array_of(state, Length::Fixed(1));
        debug_assert_eq!(list, TypeId::VA_LIST);
        for part in [TypeId::FLOAT, TypeId::DOUBLE, TypeId::LONG_DOUBLE] {
            types.intern(TypeKind::Complex(part));
        }
        types
    }
}

impl Types {
    pub(crate) fn choose_processor(&mut self, processor: Processor) {
        let size = match processor {
            Processor::X86_64 => 24,
            Processor::Aarch64 => 32,
        };
        if let TypeKind::Record(state) = self.kind(TypeId::VA_STATE) {
            self.records[state].layout = Some(Layout { size, align: 8 });
        }
        self.processor = processor;
    }

    pub fn kind(&self, ty: TypeId) -> TypeKind {
        self.facts[ty.index()].kind
    }

    /// `None` for `void`, arrays, records and functions.
    pub fn scalar(&self, ty: TypeId) -> Option<Scalar> {
        self.facts[ty.index()].scalar
    }

    pub(crate) fn intern(&mut self, kind: TypeKind) -> TypeId {
        let (index, is_new) = self.kinds.insert_full(kind);
        if is_new {
            let scalar = self.scalar_of_kind(kind);
            let depth = self.depth_of_kind(kind);
            self.facts.push(Facts {
                kind,
                scalar,
                depth,
                pointer: None,
            });
        }
        TypeId::at(index as u32)
    }

    #[inline]
    pub(crate) fn pointer_to(&mut self, pointee: TypeId) -> TypeId {
        match self.facts[pointee.index()].pointer {
            _ if pointee.is_error() => TypeId::ERROR,
            _ if pointee != pointee.unqualified() => self.intern(TypeKind::Pointer(pointee)),
            Some(known) => known,
            None => {
                let pointer = self.intern(TypeKind::Pointer(pointee));
                *self.facts[pointee.index()].pointer.insert(pointer)
            }
        }
    }

    pub(crate) fn array_of(&mut self, element: TypeId, length: Length) -> TypeId {
        if element.is_error() {
            return TypeId::ERROR;
        }
        self.intern(TypeKind::Array { element, length })
    }

    pub(crate) fn function(&mut self, signature: Signature) -> TypeId {
        let (index, _) = self.signatures.insert_full(signature);
        self.intern(TypeKind::Function(SignatureId(index as u32)))
    }

    /// Adds qualifiers. Those of an array go to its elements (C11 6.7.3).
    pub(crate) fn qualified(&mut self, ty: TypeId, qualifiers: Qualifiers) -> TypeId {
        if qualifiers == Qualifiers::NONE {
            return ty;
        }
        match self.kind(ty) {
            TypeKind::Array { element, length } => {
                let element = self.qualified(element, qualifiers);
                self.array_of(element, length)
            }
            TypeKind::Error | TypeKind::Function(_) => ty,
            _ => ty.with(qualifiers),
        }
    }

    /// Unlike [`TypeId::unqualified`], it also drops the qualifiers of an array's elements.
    pub(crate) fn without_qualifiers(&mut self, ty: TypeId) -> TypeId {
        let Some((element, length)) = self.array(ty) else {
            return ty.unqualified();
        };
        let element = self.without_qualifiers(element);
        self.array_of(element, length)
    }

    pub(crate) fn new_record(
        &mut self,
        tag: Option<Symbol>,
        span: Span,
        is_union: bool,
    ) -> RecordId {
        self.records.push(Record {
            tag,
            alias: None,
            span,
            is_union,
            fields: Vec::new(),
            layout: None,
            has_const_field: false,
            has_volatile_field: false,
        })
    }

    /// Ends the definition of a record whose fields are all in place.
    pub(crate) fn complete_record(&mut self, record: RecordId, layout: Layout) {
        let ty = self.intern(TypeKind::Record(record));
        self.records[record].layout = Some(layout);
        self.facts[ty.index()].depth = self.depth_of_kind(TypeKind::Record(record));
    }

    pub(crate) fn complete_enum(&mut self, id: EnumId, underlying: TypeId) {
        let ty = self.intern(TypeKind::Enum(id));
        self.enums[id].underlying = underlying;
        self.facts[ty.index()].scalar = self.scalar(underlying);
    }

    pub(crate) fn depth(&self, ty: TypeId) -> u32 {
        self.facts[ty.index()].depth
    }

    fn depth_of_kind(&self, kind: TypeKind) -> u32 {
        let deepest = |types: &mut dyn Iterator<Item = TypeId>| {
            types.map(|ty| self.depth(ty)).max().unwrap_or(0)
        };
        match kind {
            // No walk follows a pointer into a record.
            TypeKind::Pointer(pointee) if self.record(pointee).is_some() => 1,
            TypeKind::Pointer(inner) | TypeKind::Array { element: inner, .. } => {
                1 + self.depth(inner)
            }
            TypeKind::Record(id) => {
                1 + deepest(&mut self[id].fields.iter().map(|&field| self[field].ty))
            }
            TypeKind::Function(id) => {
                1 + deepest(&mut self[id].parameters.iter().copied().chain([self[id].result]))
            }
            _ => 0,
        }
    }

    fn scalar_of_kind(&self, kind: TypeKind) -> Option<Scalar> {
        Some(match kind {
            TypeKind::Bool => Scalar::Integer {
                bytes: 1,
                signed: false,
            },
            TypeKind::Char => Scalar::Integer {
                bytes: 1,
                signed: true,
            },
            TypeKind::Integer { rank, signed } => {
                let bytes = match rank {
                    Rank::Char => 1,
                    Rank::Short => 2,
                    Rank::Int => 4,
                    Rank::Long | Rank::LongLong => 8,
                };
                Scalar::Integer { bytes, signed }
            }
            TypeKind::Enum(id) => return self.scalar(self.enums[id].underlying),
            TypeKind::Float => Scalar::Float,
            TypeKind::Double => Scalar::Double,
            TypeKind::LongDouble => Scalar::Wide { bytes: 16 },
            TypeKind::Complex(part) => Scalar::Wide {
                bytes: 2 * self.size(part)? as u8,
            },
            TypeKind::Pointer(_) => Scalar::Pointer,
            _ => return None,
        })
    }
}

impl Index<RecordId> for Types {
    type Output = Record;

    fn index(&self, id: RecordId) -> &Record {
        &self.records[id]
    }
}

impl Index<FieldId> for Types {
    type Output = Field;

    fn index(&self, id: FieldId) -> &Field {
        &self.fields[id]
    }
}

impl Index<EnumId> for Types {
    type Output = Enumeration;

    fn index(&self, id: EnumId) -> &Enumeration {
        &self.enums[id]
    }
}

impl Index<SignatureId> for Types {
    type Output = Signature;

    fn index(&self, id: SignatureId) -> &Signature {
        &self.signatures[id.0 as usize]
    }
}
