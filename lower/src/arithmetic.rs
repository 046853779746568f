//! Operators and conversions. C has one `/` and one `<`; the machine has one for each of signed,
//! unsigned and floating operands, and the type of the tree says which.

use atomc_sema::tree::{BinaryOperator, Conversion, UnaryOperator, ValueId};
use atomc_sema::types::TypeId;

use crate::function::Lowering;
use atomc_ir::emit::Emit;
use atomc_ir::{BinaryOp, Condition, Type, UnaryOp, Value};

/// A binary operator, whether in `a + b` or in `a += b`.
pub(crate) struct Operation {
    pub node: ValueId,
    pub operator: BinaryOperator,
    /// The type of the first operand.
    pub ty: TypeId,
    pub second: ValueId,
}

impl Lowering<'_, '_> {
    pub(crate) fn second_operand(&mut self, operation: &Operation) -> Value {
        match operation.operator {
            BinaryOperator::PointerAdd | BinaryOperator::PointerSubtract => {
                self.index(operation.second)
            }
            _ => self.copied(operation.second),
        }
    }

    pub(crate) fn operate(&mut self, operation: &Operation, left: Value, right: Value) -> Value {
        let &Operation { operator, ty, .. } = operation;
        self.check_operands(operation, left, right);
        match operator {
            BinaryOperator::PointerAdd
            | BinaryOperator::AddPointer
            | BinaryOperator::PointerSubtract
            | BinaryOperator::PointerDifference => self.pointer_arithmetic(operation, left, right),
            _ if operator.is_comparison() => {
                let truth = self.comparison(operator, ty, left, right);
                self.resize(truth, Type::I32, false)
            }
            _ if operator == BinaryOperator::Complex || self.types.is_wide(ty) => {
                self.operate_wide(operation, left, right)
            }
            _ if self.types.is_floating(ty) => self.binary(float_op(operator), left, right),
            _ => self.binary(integer_op(operator, self.types.is_signed(ty)), left, right),
        }
    }

    /// Compares two values of type `ty`, giving a truth value.
    pub(crate) fn comparison(
        &mut self,
        operator: BinaryOperator,
        ty: TypeId,
        left: Value,
        right: Value,
    ) -> Value {
        use {BinaryOperator as C, Condition::*};
        let [equal, not_equal, less, at_most] = if self.types.is_wide(ty) {
            return self.compare_wide(operator, ty, left, right);
        } else if self.types.is_floating(ty) {
            [FloatEqual, FloatNotEqual, FloatLess, FloatLessOrEqual]
        } else if self.types.is_signed(ty) {
            [Equal, NotEqual, SignedLess, SignedLessOrEqual]
        } else {
            [Equal, NotEqual, UnsignedLess, UnsignedLessOrEqual]
        };
        let (left, right) = self.comparable(ty, left, right);
        match operator {
            C::Equal => self.compare(equal, left, right),
            C::NotEqual => self.compare(not_equal, left, right),
            C::Less => self.compare(less, left, right),
            C::LessEqual => self.compare(at_most, left, right),
            C::Greater => self.compare(less, right, left),
            _ => self.compare(at_most, right, left),
        }
    }

    pub(crate) fn unary_operation(
        &mut self,
        id: ValueId,
        operator: UnaryOperator,
        operand: ValueId,
    ) -> Value {
        let value = self.copied(operand);
        let ty = self.type_of(value);
        self.check_operand(id, operator, operand, value);
        match operator {
            _ if self.types.is_wide(self.program[operand].ty) => {
                self.unary_wide(operator, value, self.program[operand].ty)
            }
            UnaryOperator::Negate if ty.is_float() => self.unary(UnaryOp::FloatNegate, ty, value),
            UnaryOperator::Negate => self.unary(UnaryOp::Negate, ty, value),
            UnaryOperator::Complement => self.unary(UnaryOp::Not, ty, value),
            UnaryOperator::Not => {
                let truth = self.is_zero(value, true);
                self.resize(truth, Type::I32, false)
            }
        }
    }

    pub(crate) fn convert(
        &mut self,
        conversion: Conversion,
        value: Value,
        from: TypeId,
        to: TypeId,
    ) -> Value {
        let (source, target) = (self.type_of(value), self.machine_type(to));
        let signed = self.types.is_signed(from);
        match conversion {
            _ if self.types.is_wide(from) || self.types.is_wide(to) => {
                self.convert_wide(value, from, to)
            }
            Conversion::Integer => self.resize(value, target, signed),
            Conversion::Float if source != target => {
                self.unary(UnaryOp::FloatResize, target, value)
            }
            Conversion::Float | Conversion::Pointer | Conversion::ToVoid => value,
            Conversion::ToBool => self.is_zero(value, false),
            Conversion::IntegerToFloat => {
                let (op, wide) = signed_view(source, signed)
                    .map_or((UnaryOp::UnsignedToFloat, source), |wide| {
                        (UnaryOp::SignedToFloat, wide)
                    });
                let value = self.resize(value, wide, signed);
                self.unary(op, target, value)
            }
            Conversion::FloatToInteger => {
                let (op, wide) = signed_view(target, self.types.is_signed(to))
                    .map_or((UnaryOp::FloatToUnsigned, target), |wide| {
                        (UnaryOp::FloatToSigned, wide)
                    });
                let value = self.unary(op, wide, value);
                self.resize(value, target, true)
            }
            Conversion::IntegerToPointer => {
                let number = self.resize(value, Type::I64, signed);
                self.integer_to_pointer(number, to)
            }
            Conversion::PointerToInteger => {
                let number = self.pointer_to_integer(value, from);
                self.resize(number, target, false)
            }
        }
    }
}

/// The signed `I32` or `I64` that holds all values of an integer type. Processors convert those
/// to and from floats in one instruction.
fn signed_view(ty: Type, signed: bool) -> Option<Type> {
    match (ty, signed) {
        (Type::I64, false) => None,
        (Type::I64, true) | (Type::I32, false) => Some(Type::I64),
        _ => Some(Type::I32),
    }
}

pub(crate) fn float_op(operator: BinaryOperator) -> BinaryOp {
    match operator {
        BinaryOperator::Add => BinaryOp::FloatAdd,
        BinaryOperator::Subtract => BinaryOp::FloatSubtract,
        BinaryOperator::Multiply => BinaryOp::FloatMultiply,
        BinaryOperator::Divide => BinaryOp::FloatDivide,
        _ => unreachable!("the checker allows no other operator on floats"),
    }
}

pub(crate) fn integer_op(operator: BinaryOperator, signed: bool) -> BinaryOp {
    match (operator, signed) {
        (BinaryOperator::Add, _) => BinaryOp::Add,
        (BinaryOperator::Subtract, _) => BinaryOp::Subtract,
        (BinaryOperator::Multiply, _) => BinaryOp::Multiply,
        (BinaryOperator::Divide, true) => BinaryOp::SignedDivide,
        (BinaryOperator::Divide, false) => BinaryOp::UnsignedDivide,
        (BinaryOperator::Remainder, true) => BinaryOp::SignedRemainder,
        (BinaryOperator::Remainder, false) => BinaryOp::UnsignedRemainder,
        (BinaryOperator::BitAnd, _) => BinaryOp::And,
        (BinaryOperator::BitOr, _) => BinaryOp::Or,
        (BinaryOperator::BitXor, _) => BinaryOp::Xor,
        (BinaryOperator::ShiftLeft, _) => BinaryOp::ShiftLeft,
        (BinaryOperator::ShiftRight, true) => BinaryOp::SignedShiftRight,
        (BinaryOperator::ShiftRight, false) => BinaryOp::UnsignedShiftRight,
        _ => unreachable!("not an arithmetic operator"),
    }
}
