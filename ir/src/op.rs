//! The instruction set.
//!
//! Lowering may use all of it. What is marked *early* is gone after [`crate::optimise`], at
//! every level, so a back end never sees it. The instructions from [`Op::Check`] on serve only the
//! run-time checks, and a first reading can skip them.

mod properties;

use serde::{Deserialize, Serialize};

use crate::site::SiteId;
use crate::{Block, FunctionId, GlobalId, SignatureId, Slot, Value, ValueList, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Op {
    // Constants stand in no block, and can be used anywhere in the function.
    /// Always stored as [`crate::Type::signed`] gives it, so that equal constants are equal.
    Int(i64),
    /// The bits of an `f64`, also when the type is `F32`.
    Float(u64),
    Global(GlobalId),
    Function(FunctionId),
    Slot(Slot),
    /// The address of the runtime's description of a site.
    Site(SiteId),
    /// The address of the running function's frame, which tells the threads apart.
    Frame,

    /// A parameter of this block.
    Parameter(Block),
    /// *Early.* What is left of a value that was replaced by another.
    Alias(Value),
    /// *Early.* Reads a variable, which is 0 until it is set.
    Get(Variable),
    /// *Early.* Sets a variable.
    Set(Variable, Value),

    Unary(UnaryOp, Value),
    Binary(BinaryOp, Value, Value),
    /// Gives 0 or 1; on vectors, a mask with all or none of the bits of each lane.
    Compare(Condition, Value, Value),
    /// The second operand if the first, an integer of any width or a mask, is not 0, and
    /// otherwise the third.
    Select(Value, Value, Value),

    // No address needs to be aligned.
    Load {
        address: Value,
        volatile: bool,
    },
    Store {
        address: Value,
        value: Value,
        volatile: bool,
    },
    /// Copies `size` bytes, an `I64`. The two ranges are the same or do not overlap.
    Copy {
        to: Value,
        from: Value,
        size: Value,
    },
    /// Stores `byte`, an `I8`, `size` times.
    Fill {
        to: Value,
        byte: Value,
        size: Value,
    },

    Call {
        callee: Value,
        signature: SignatureId,
        #[serde(skip)]
        arguments: ValueList,
    },
    /// One indivisible step. All threads see all such steps in one order, and no load or store
    /// moves past one.
    Atomic(AtomicOp, #[serde(skip)] ValueList),
    /// Sets up the `va_list` at this address.
    VaStart(Value),
    /// Takes the next argument from a `va_list`, as a call with this signature, which has no
    /// parameters, would give its result: a scalar as the value, an aggregate stored at `to`.
    VaArg {
        list: Value,
        signature: SignatureId,
        to: Value,
    },

    /// *Early.* Ends the program with a report if `failed`, an integer, is not 0. It becomes a
    /// cold call `__atomc_fault(site, values…)`, with each value in an integer register or stack
    /// word whose bits beyond the value's own are undefined.
    Check {
        failed: Value,
        site: SiteId,
        #[serde(skip)]
        values: ValueList,
    },
    /// Stores variable number `index` of a site in a cell of the running call. Only a report reads
    /// it, so this changes nothing that the program can see.
    Keep {
        site: SiteId,
        index: u8,
        value: Value,
    },
    /// *Early.* Whether `width` bytes, `offset` (an `I64`) bytes from a tagged pointer, are not
    /// all inside its live object.
    Outside {
        pointer: Value,
        offset: Value,
        width: u32,
        access: Access,
    },
    /// *Early.* How many bytes of a tagged pointer's object allow the access, as an `I64`.
    ObjectSize(Value, Access),
    /// *Early.* Starts the life of a local object, and gives a tagged pointer to it. It becomes
    /// `__atomc_open(address, size, site)`, and does nothing to the object's bytes or shadow.
    Open {
        address: Value,
        size: Value,
        site: SiteId,
    },
    /// *Early.* Ends the life that `Open` began: `__atomc_close(pointer)`. The optimiser may drop
    /// the two together.
    Close(Value),
    /// *Early.* The same address, as a pointer that reaches only the `size` bytes from there on
    /// that are inside the same object: `__atomc_narrow(pointer, size, site)`. It counts as pure.
    Narrow {
        pointer: Value,
        size: u32,
        site: SiteId,
    },
    /// *Early.* The pointer itself, or if `needed` is not 0, `__atomc_widen(pointer)`, which undoes
    /// every `Narrow`. It counts as pure.
    Widen {
        pointer: Value,
        needed: Value,
    },

    /// *Early.* A value has been stored whose unset bits are those of `mask`. The `values` are a
    /// base, an offset and an *origin*. If the mask is not 0, the origin is noted under the
    /// address, for reports. An origin is the site of the read that copied the bits, or else a
    /// key under which an earlier origin is noted.
    Note {
        mask: Value,
        #[serde(skip)]
        values: ValueList,
    },
    /// *Early.* Passes a mask and an origin for each argument, just before a call, or for the
    /// result, before `callee` returns. With no `Send`, all masks are 0.
    Send {
        callee: Value,
        passing: Passing,
        #[serde(skip)]
        values: ValueList,
    },
    /// *Early.* One of the values of that `Send`: at the start of `callee`, or just after the call.
    Receive {
        callee: Value,
        passing: Passing,
        index: u8,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Passing {
    Arguments,
    Result,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Access {
    Read,
    Write,
}

/// All but `Fence` take an address first, and give the integer that was there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum AtomicOp {
    Load,
    /// Stores the second operand.
    Exchange,
    /// Adds the second operand.
    Add,
    /// Stores the third operand if the second is there.
    CompareExchange,
    Fence,
}

/// A conversion gives the type of its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum UnaryOp {
    Negate,
    Not,
    FloatNegate,
    FloatAbsolute,
    SquareRoot,
    SignExtend,
    ZeroExtend,
    /// *Early.* Extends an `I32` with its sign, and promises that the result is used only to
    /// index an array. Although `int` wraps, a sum that did would miss any real array, so
    /// `a[i + 1]` may be computed as `a[i]` plus one element.
    Index,
    Truncate,
    SignedToFloat,
    UnsignedToFloat,
    /// To `I32` or `I64`. It never traps; the result for a number out of range is unspecified.
    FloatToSigned,
    FloatToUnsigned,
    /// Between `F32` and `F64`.
    FloatResize,
    /// The same bits as another type of the same size.
    Reinterpret,
    /// The same number, in a register of its own.
    Duplicate,
    /// A vector with the operand in every lane.
    Splat,
    /// One lane of a vector.
    Lane(u8),
    /// Whether any bit of a vector is 1, as a truth value.
    AnyBit,
    /// *Early.* The address in a tagged pointer. Loads and stores take plain addresses only.
    Untag,
    /// *Early.* The address of the shadow of a plain address.
    Shadow,
    /// *Early.* How far a tagged pointer is from the start of its object, with a sign.
    ObjectOffset,
}

/// Both operands have the node's type, except that a shift count is any integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum BinaryOp {
    // Integer arithmetic wraps.
    Add,
    Subtract,
    Multiply,
    /// The upper half of the double-width product.
    SignedMultiplyHigh,
    UnsignedMultiplyHigh,
    // These four may trap: on a divisor of 0, and on the least number and -1.
    SignedDivide,
    UnsignedDivide,
    SignedRemainder,
    UnsignedRemainder,
    And,
    Or,
    Xor,
    // The count is taken modulo the width.
    ShiftLeft,
    SignedShiftRight,
    UnsignedShiftRight,
    RotateLeft,
    SignedMinimum,
    SignedMaximum,
    FloatAdd,
    FloatSubtract,
    FloatMultiply,
    FloatDivide,
    /// Adds bytes to a pointer, plain or tagged. It computes the same as `Add`, and tells alias
    /// analysis that the result is only used to reach the object of the left operand.
    PointerAdd,
    /// *Early.* The tagged pointer made of the address of a whole global and that of its record.
    Tag,
}

/// For `a > b`, ask whether `b < a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Condition {
    Equal,
    NotEqual,
    SignedLess,
    SignedLessOrEqual,
    UnsignedLess,
    UnsignedLessOrEqual,
    // If an operand is not a number, only `FloatNotEqual` holds.
    FloatEqual,
    FloatNotEqual,
    FloatLess,
    FloatLessOrEqual,
    // Whether the exact result, with the operands read as signed, does not fit in their type.
    AddOverflows,
    SubtractOverflows,
    MultiplyOverflows,
}
