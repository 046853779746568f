//! Places, which say where an object is, and values, which compute.

use atomc_diagnostics::Span;

use super::{
    FunctionId, GlobalId, LocalId, LongDoubleId, PlaceId, StatementId, StringId, UpdateId, ValueId,
};
use crate::list::List;
use crate::types::{FieldId, TypeId};

/// An expression of which it is not yet known whether its context reads it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operand {
    Place(PlaceId),
    Value(ValueId),
    /// A function, held as its address.
    Function(ValueId),
}

/// An expression that designates an object. Its type keeps its qualifiers.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub kind: PlaceKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum PlaceKind {
    Local(LocalId),
    Global(GlobalId),
    String(StringId),
    /// `*pointer`. `p->x` is a `Member` of this.
    Deref(ValueId),
    /// `array[index]`, where the array itself is at hand. The index is a `long`.
    Element {
        array: PlaceId,
        index: ValueId,
    },
    /// `pointer[index]`. The index is a `long`.
    PointerElement {
        pointer: ValueId,
        index: ValueId,
    },
    /// `record.field`, which may be a bit-field.
    Member {
        record: PlaceId,
        field: FieldId,
    },
    /// A struct value, such as the result of a call, put in memory so that a field can be taken.
    Temporary(ValueId),
    /// A compound literal: runs this `Declare` statement, and is then its local.
    Literal(StatementId),
}

/// An expression that computes. Its type is unqualified: a scalar, a record or `void`.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub kind: ValueKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ValueKind {
    /// Stands for an expression with an error, so it is never in a program that is lowered.
    Error,
    /// An integer or a pointer such as `NULL`, extended to 64 bits according to its type.
    Integer(i64),
    /// Already rounded, if its type is `float`.
    Float(f64),
    /// A literal, which is too wide for a node.
    LongDouble(LongDoubleId),
    /// Reads a scalar or a whole record. A bit-field is extended to its declared type.
    Load(PlaceId),
    /// `&place`.
    Address(PlaceId),
    /// The address of the first element of an array.
    Decay(PlaceId),
    /// The address of a function.
    Function(FunctionId),
    Convert(Conversion, ValueId),
    Unary(UnaryOperator, ValueId),
    Binary(BinaryOperator, ValueId, ValueId),
    /// The condition is any scalar; both arms have the node's type.
    Conditional {
        condition: ValueId,
        then: ValueId,
        otherwise: ValueId,
    },
    /// The value has the place's type. Yields what the place then holds.
    Assign(PlaceId, ValueId),
    Update(UpdateId),
    /// The callee is a pointer to a function: for a direct call, a `Function` node. Arguments
    /// are converted to the parameters' types, or promoted where the signature has none.
    Call {
        callee: ValueId,
        arguments: List<ValueId>,
    },
    /// One indivisible step. Its first operand is a `Load` of the atomic object. The values that
    /// follow have the object's type, except that a pointer is moved by a `long` number of bytes.
    Atomic(AtomicOperation, List<ValueId>),
    /// Runs a block, and is `void`. A hidden local carries the value of a `({ … })` out of it.
    Statement(StatementId),
    /// The size of a variable-length array type.
    SizeOf(TypeId),
    /// Each operand of these three points to a [`TypeId::VA_STATE`].
    VaStart(ValueId),
    VaArg(ValueId),
    VaCopy {
        to: ValueId,
        from: ValueId,
    },
}

/// `place op= operand`, `++` or `--`. Finds the place once and evaluates the operand. Then it
/// loads the place, converts to `computation`, applies the operator, converts back and stores.
#[derive(Clone, Copy, Debug)]
pub struct Update {
    pub place: PlaceId,
    pub operator: BinaryOperator,
    pub operand: ValueId,
    pub computation: TypeId,
    /// True for `i++` and `i--`. Otherwise it yields what the place then holds.
    pub yields_old: bool,
}

/// What only a built-in function can do to an atomic object.
#[derive(Clone, Copy, Debug)]
pub enum AtomicOperation {
    /// Has no operands, and only orders the accesses around it.
    Fence,
    /// Stores the second operand, and yields the old value.
    Exchange,
    /// Stores the result of the operator, which wraps, or the complement of that result.
    Modify {
        operator: BinaryOperator,
        complements: bool,
        yields_old: bool,
    },
    /// Stores the third operand if the object holds the second. Yields the old value, or else
    /// whether it stored.
    CompareAndSwap { yields_old: bool },
    /// The same, yielding whether it stored. The second operand is a `Load`, and after a failure
    /// its place gets the old value.
    CompareExchange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    /// Truncates, or extends according to the sign of the source. The sizes may be equal.
    Integer,
    /// The sizes may be equal.
    Float,
    IntegerToFloat,
    FloatToInteger,
    IntegerToPointer,
    PointerToInteger,
    /// Changes only the type.
    Pointer,
    /// Compares any scalar with zero.
    ToBool,
    /// Drops the value.
    ToVoid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Negate,
    Complement,
    /// The operand is any scalar, and the result an `int`.
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    // Both operands have the node's type.
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    BitAnd,
    BitOr,
    BitXor,
    // The count keeps its own promoted type.
    ShiftLeft,
    ShiftRight,
    // Both operands are numbers of one type, or both are pointers. The result is an `int`.
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    // Each operand is any scalar, and the second may be skipped. The result is an `int`.
    And,
    Or,
    /// Drops the first operand.
    Comma,
    // The integer is a `long` that counts elements. The pointee may be a variable-length array.
    PointerAdd,
    PointerSubtract,
    /// `integer + pointer`.
    AddPointer,
    /// The distance between two pointers, in elements, as a `long`.
    PointerDifference,
    /// The complex number that has these two parts.
    Complex,
}

const _: () = assert!(size_of::<Value>() <= 32 && size_of::<Place>() <= 24);
