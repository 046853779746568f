//! What a type can be.

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use cranelift_entity::entity_impl;

use super::TypeId;
use crate::layout::{BitField, Layout};
use crate::tree::LocalId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    Error,
    Void,
    Bool,
    /// Plain `char`, which is signed on every target.
    Char,
    Integer {
        rank: Rank,
        signed: bool,
    },
    Enum(EnumId),
    Float,
    Double,
    LongDouble,
    /// Two numbers of this type: the real part, and then the imaginary part.
    Complex(TypeId),
    Pointer(TypeId),
    Array {
        element: TypeId,
        length: Length,
    },
    /// A struct or a union.
    Record(RecordId),
    Function(SignatureId),
}

/// The integer conversion rank (C11 6.3.1.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rank {
    Char,
    Short,
    Int,
    Long,
    LongLong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Length {
    Fixed(u64),
    /// `int v[]`: an incomplete type.
    Unknown,
    /// A variable-length array. The hidden `long` local holds the number of elements; the tree
    /// assigns it before anything needs the size.
    Variable(LocalId),
    /// A variable length in a prototype, which is never evaluated.
    Unspecified,
}

impl Length {
    /// Only two different numbers disagree.
    pub(crate) fn agrees_with(self, other: Length) -> bool {
        !matches!((self, other), (Length::Fixed(one), Length::Fixed(other)) if one != other)
    }
}

/// `long double` and `va_list` depend on the processor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Processor {
    #[cfg_attr(not(all(target_arch = "aarch64", target_os = "linux")), default)]
    X86_64,
    #[cfg_attr(all(target_arch = "aarch64", target_os = "linux"), default)]
    Aarch64,
}

/// What a machine needs to know about a scalar type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    /// `_Bool` is an unsigned byte that holds 0 or 1.
    Integer {
        bytes: u8,
        signed: bool,
    },
    Float,
    Double,
    /// A `long double` or a complex number, which no one register holds.
    Wide {
        bytes: u8,
    },
    Pointer,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RecordId(u32);
entity_impl!(RecordId, "record");

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FieldId(u32);
entity_impl!(FieldId, "field");

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct EnumId(u32);
entity_impl!(EnumId, "enum");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SignatureId(pub(super) u32);

#[derive(Clone, Debug)]
pub struct Record {
    pub tag: Option<Symbol>,
    /// The first `typedef` name given to it, by which messages call a record without a tag.
    pub alias: Option<Symbol>,
    pub span: Span,
    pub is_union: bool,
    /// In order of declaration, without the unnamed bit-fields, which are only padding.
    pub fields: Vec<FieldId>,
    /// `None` until the closing brace.
    pub layout: Option<Layout>,
    /// Whether some field, at any depth, is `const`, so that the whole cannot be assigned.
    pub has_const_field: bool,
    pub has_volatile_field: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// `None` for an anonymous struct or union.
    pub name: Option<Symbol>,
    pub span: Span,
    pub ty: TypeId,
    pub record: RecordId,
    /// In bytes. For a bit-field, the offset of the unit of type `ty` that holds it.
    pub offset: u64,
    pub align: u32,
    pub bits: Option<BitField>,
}

#[derive(Clone, Debug)]
pub struct Enumeration {
    pub tag: Option<Symbol>,
    pub alias: Option<Symbol>,
    pub span: Span,
    /// The integer type that stores it, or `void` while that is not known.
    pub underlying: TypeId,
    pub enumerators: Vec<(Symbol, i64)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub result: TypeId,
    /// Unqualified, with arrays and functions already turned into pointers.
    pub parameters: Box<[TypeId]>,
    pub is_variadic: bool,
    /// False for `int f()`, which says nothing about the parameters.
    pub has_prototype: bool,
}
