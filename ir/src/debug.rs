//! What a debugger needs to show variables: their names and C types, and where they are.
//!
//! Only a module that is not optimised has this, since there each local keeps its slot.

use atomc_diagnostics::Span;
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};

use crate::{FunctionId, GlobalId, Slot};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TypeId(u32);
entity_impl!(TypeId, "type");

#[derive(Debug, Default)]
pub struct Description {
    pub types: PrimaryMap<TypeId, Type>,
    pub functions: SecondaryMap<FunctionId, Option<Function>>,
    /// The variables that are declared outside functions.
    pub globals: Vec<Variable>,
}

#[derive(Clone, Debug)]
pub enum Type {
    Void,
    Number {
        name: String,
        size: u64,
        encoding: Encoding,
    },
    Pointer(TypeId),
    Array(TypeId, Length),
    Record {
        tag: Option<String>,
        is_union: bool,
        size: Option<u64>,
        fields: Vec<Field>,
    },
    Enum {
        tag: Option<String>,
        size: u64,
        enumerators: Vec<(String, i64)>,
    },
    Function(TypeId, Vec<TypeId>),
    Typedef(String, TypeId),
}

#[derive(Clone, Copy, Debug)]
pub enum Encoding {
    Boolean,
    SignedChar,
    UnsignedChar,
    Signed,
    Unsigned,
    Float,
    Complex,
}

#[derive(Clone, Copy, Debug)]
pub enum Length {
    Fixed(u64),
    /// A 64-bit count in the frame of a function.
    InSlot(FunctionId, Slot),
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Option<String>,
    pub ty: TypeId,
    pub bit_offset: u64,
    /// For a bit-field.
    pub bit_width: Option<u8>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub result: TypeId,
    pub parameters: Vec<Variable>,
    /// The body, and then the blocks inside it that declare variables, each after its parent.
    pub scopes: Vec<Scope>,
    /// Only in a module that was lowered for stepping. They are in the order of the source.
    pub marks: Vec<Mark>,
}

/// The import whose call says that a [`Mark`] has been reached. It takes the index and a value.
pub const MARK_FUNCTION: &str = "__atomc_mark";

/// A moment at which a stepper looks at the program. Lowering has its own `V` and `T` at first.
#[derive(Clone, Debug)]
pub enum Mark<V = Variable, T = TypeId> {
    /// The function with this name has stored its parameters.
    Entry(Span),
    /// A statement or a condition is about to run.
    Step(Span),
    /// A variable comes into sight, unset, and stays so at the marks from here `until` that one.
    Declaration { variable: V, until: u32 },
    /// The value, a `void *`, has become a pointer to this type.
    Cast(T),
    /// The function is about to return, with the result that is stored there.
    Return(Span, Option<Storage>),
}

#[derive(Clone, Debug)]
pub struct Scope {
    pub span: Span,
    pub parent: Option<usize>,
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub ty: TypeId,
    pub storage: Storage,
}

#[derive(Clone, Copy, Debug)]
pub enum Storage {
    Global(GlobalId),
    Slot(Slot),
    /// Where the pointer in this slot points.
    Behind(Slot),
}
