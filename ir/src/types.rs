//! The machine-level types of values, and the signatures of calls.

use serde::{Deserialize, Serialize};

/// Integers have no sign of their own: each operation says how it reads them. A pointer is an
/// `I64`, and a truth value an `I8` that is 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Type {
    /// The type of an instruction that gives no value.
    Void,
    I8,
    I16,
    I32,
    I64,
    F32,
    F64,
    I8x16,
    I16x8,
    I32x4,
    I64x2,
    F32x4,
    F64x2,
    /// No value has this type. It only describes a part of an [`Aggregate`].
    LongDouble,
}

impl Type {
    pub const POINTER: Type = Type::I64;
    pub const BOOL: Type = Type::I8;

    pub const fn bytes(self) -> u32 {
        match self {
            Type::Void => 0,
            Type::I8 => 1,
            Type::I16 => 2,
            Type::I32 | Type::F32 => 4,
            Type::I64 | Type::F64 => 8,
            _ => 16,
        }
    }

    pub const fn bits(self) -> u32 {
        self.bytes() * 8
    }

    pub const fn is_integer(self) -> bool {
        matches!(self, Type::I8 | Type::I16 | Type::I32 | Type::I64)
    }

    pub const fn is_float(self) -> bool {
        matches!(self, Type::F32 | Type::F64)
    }

    pub const fn is_vector(self) -> bool {
        self.bytes() == 16
    }

    /// The integer type that is `bytes` wide.
    pub const fn integer(bytes: u64) -> Option<Type> {
        match bytes {
            1 => Some(Type::I8),
            2 => Some(Type::I16),
            4 => Some(Type::I32),
            8 => Some(Type::I64),
            _ => None,
        }
    }

    /// The low bits of `value` that fit in this integer type, read with a sign.
    pub const fn signed(self, value: i64) -> i64 {
        let spare = 64 - self.bits();
        (value << spare) >> spare
    }

    /// The low bits of `value` that fit in this integer type, read without a sign.
    pub const fn unsigned(self, value: i64) -> u64 {
        value as u64 & (u64::MAX >> (64 - self.bits()))
    }
}

/// What a calling convention needs to know about a struct, union or wide number passed by value.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Aggregate {
    pub size: u64,
    pub align: u32,
    /// The offset and type of each scalar inside; in a union they overlap. Empty if `size` is
    /// above 64, since no convention passes that much in registers.
    pub scalars: Vec<(u32, Type)>,
    /// Whether it is a complex number, and not a struct with the same two parts.
    pub is_complex: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Parameter {
    Scalar(Type),
    /// An `I8` or `I16` that the convention widens with its sign.
    Signed(Type),
    /// An `I8` or `I16` that the convention widens with zeros.
    Unsigned(Type),
    /// The value is an address. The caller gives that of the original, and the callee gets that
    /// of a copy which is its own.
    Aggregate(Aggregate),
}

impl Parameter {
    /// The type of the value that stands for this parameter.
    pub fn value_type(&self) -> Type {
        match *self {
            Parameter::Scalar(ty) | Parameter::Signed(ty) | Parameter::Unsigned(ty) => ty,
            Parameter::Aggregate(_) => Type::POINTER,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Signature {
    /// At a call to a variadic function, the extra arguments are listed too.
    pub parameters: Vec<Parameter>,
    /// An aggregate is no value: its address comes before the other arguments of a call, and
    /// before the other parameters of the entry block. Nothing else may point to that memory.
    pub result: Option<Parameter>,
    /// For a variadic function, how many of the parameters come before the `...`.
    pub fixed: Option<u32>,
}

impl Signature {
    pub fn of_scalars(parameters: &[Type], result: Option<Type>) -> Signature {
        Signature {
            parameters: parameters.iter().copied().map(Parameter::Scalar).collect(),
            result: result.map(Parameter::Scalar),
            fixed: None,
        }
    }

    pub fn returns_aggregate(&self) -> bool {
        matches!(self.result, Some(Parameter::Aggregate(_)))
    }

    /// The types of a call's arguments, which are those of the entry block's parameters.
    pub fn argument_types(&self) -> impl Iterator<Item = Type> {
        let result_address = self.returns_aggregate().then_some(Type::POINTER);
        result_address
            .into_iter()
            .chain(self.parameters.iter().map(Parameter::value_type))
    }

    /// The type of a call's value.
    pub fn result_type(&self) -> Type {
        match &self.result {
            None | Some(Parameter::Aggregate(_)) => Type::Void,
            Some(scalar) => scalar.value_type(),
        }
    }
}
