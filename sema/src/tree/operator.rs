//! The families of operators and conversions.

use atomc_parser::ast;

use super::{BinaryOperator, Conversion};
use crate::types::{Scalar, TypeId, Types};

impl Conversion {
    /// The conversion from one scalar type to another, or from anything to `void`.
    pub fn between(types: &Types, from: TypeId, to: TypeId) -> Conversion {
        use Scalar::{Integer, Pointer};
        match (types.scalar(from), types.scalar(to)) {
            (_, None) => Conversion::ToVoid,
            _ if to.unqualified() == TypeId::BOOL => Conversion::ToBool,
            (Some(Integer { .. }), Some(Integer { .. })) => Conversion::Integer,
            (Some(Integer { .. }), Some(Pointer)) => Conversion::IntegerToPointer,
            (Some(Integer { .. }), _) => Conversion::IntegerToFloat,
            (Some(Pointer), Some(Integer { .. })) => Conversion::PointerToInteger,
            (Some(Pointer), _) => Conversion::Pointer,
            (_, Some(Integer { .. })) => Conversion::FloatToInteger,
            _ => Conversion::Float,
        }
    }
}

impl BinaryOperator {
    pub fn is_comparison(self) -> bool {
        use BinaryOperator::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
        matches!(
            self,
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual
        )
    }

    pub fn is_equality(self) -> bool {
        matches!(self, BinaryOperator::Equal | BinaryOperator::NotEqual)
    }

    pub fn is_bitwise(self) -> bool {
        matches!(
            self,
            BinaryOperator::BitAnd | BinaryOperator::BitOr | BinaryOperator::BitXor
        )
    }

    pub fn is_shift(self) -> bool {
        matches!(self, BinaryOperator::ShiftLeft | BinaryOperator::ShiftRight)
    }

    pub(crate) fn needs_integers(self) -> bool {
        self == BinaryOperator::Remainder || self.is_bitwise() || self.is_shift()
    }

    /// What the operator means for numbers.
    pub(crate) fn of(written: ast::BinaryOperator) -> BinaryOperator {
        use ast::BinaryOperator as Written;
        match written {
            Written::Multiply => BinaryOperator::Multiply,
            Written::Divide => BinaryOperator::Divide,
            Written::Remainder => BinaryOperator::Remainder,
            Written::Add => BinaryOperator::Add,
            Written::Subtract => BinaryOperator::Subtract,
            Written::ShiftLeft => BinaryOperator::ShiftLeft,
            Written::ShiftRight => BinaryOperator::ShiftRight,
            Written::Less => BinaryOperator::Less,
            Written::LessEqual => BinaryOperator::LessEqual,
            Written::Greater => BinaryOperator::Greater,
            Written::GreaterEqual => BinaryOperator::GreaterEqual,
            Written::Equal => BinaryOperator::Equal,
            Written::NotEqual => BinaryOperator::NotEqual,
            Written::BitAnd => BinaryOperator::BitAnd,
            Written::BitXor => BinaryOperator::BitXor,
            Written::BitOr => BinaryOperator::BitOr,
            Written::And => BinaryOperator::And,
            Written::Or => BinaryOperator::Or,
            Written::Comma => BinaryOperator::Comma,
        }
    }
}
