//! Chooses the instructions that compute.

use atomc_ir::{BinaryOp, Condition, Op, Type, UnaryOp, Value};

use super::Selector;
use crate::code::instruction::Instruction::{self, *};
use crate::code::instruction::{self as shape, Register};
use crate::library::environment::Operation;
use crate::program::layout;

type Make = fn(shape::Binary) -> Instruction;

impl Selector<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, ty: Type, operand: Value) -> Register {
        let (from, from_ty) = (self.register(operand), self.function.type_of(operand));
        let is_single = ty == Type::F32;
        let sign = if is_single { !0 << 31 } else { 1 << 63 };
        match op {
            UnaryOp::SignExtend | UnaryOp::Index | UnaryOp::Reinterpret | UnaryOp::Duplicate => {
                from
            }
            UnaryOp::ZeroExtend if ty == from_ty => from,
            UnaryOp::ZeroExtend => self.without_sign(from, from_ty),
            UnaryOp::Truncate => self.wrap(from, ty),
            UnaryOp::Untag => self.without_sign(from, Type::I32),
            UnaryOp::Shadow => self.with_constant(Add64, from, layout::SHADOW.into()),
            UnaryOp::Not => self.with_constant(Xor, from, !0),
            UnaryOp::Negate => {
                let zero = self.constant(0);
                self.operate(BinaryOp::Subtract, ty, [zero, from])
            }
            UnaryOp::FloatNegate => self.with_constant(Xor, from, sign),
            UnaryOp::FloatAbsolute => self.with_constant(And, from, !sign),
            UnaryOp::SquareRoot => {
                // A `double` has enough digits that rounding twice gives the same root.
                let double = self.double(operand);
                let root = self.apply(SquareRoot, double);
                self.float(root, ty)
            }
            UnaryOp::SignedToFloat if is_single => self.apply(SignedToSingle, from),
            UnaryOp::SignedToFloat => self.apply(SignedToDouble, from),
            UnaryOp::UnsignedToFloat => {
                let from = self.without_sign(from, from_ty);
                self.apply(
                    if is_single {
                        UnsignedToSingle
                    } else {
                        UnsignedToDouble
                    },
                    from,
                )
            }
            UnaryOp::FloatToSigned | UnaryOp::FloatToUnsigned => {
                let double = self.double(operand);
                // A number out of range gives what it does in native code.
                match (op, ty) {
                    (UnaryOp::FloatToSigned, Type::I32) => self.apply(DoubleToSigned32, double),
                    (UnaryOp::FloatToUnsigned, Type::I64) => self.apply(DoubleToUnsigned64, double),
                    _ => {
                        let wide = self.apply(DoubleToSigned64, double);
                        self.wrap(wide, ty)
                    }
                }
            }
            UnaryOp::FloatResize if ty == from_ty => from,
            UnaryOp::FloatResize => {
                let double = self.double(operand);
                self.float(double, ty)
            }
            _ => unreachable!("only the passes for a back end write {op:?}"),
        }
    }

    pub(super) fn binary(
        &mut self,
        value: Value,
        op: BinaryOp,
        ty: Type,
        operands: [Value; 2],
    ) -> Register {
        if let Some(checked) = self.checked_result(value, op, operands) {
            return checked;
        }
        if ty == Type::F64
            && let Some(result) = self.chain(op, operands)
        {
            return result;
        }
        if ty == Type::I64 && matches!(op, BinaryOp::Add | BinaryOp::PointerAdd) {
            let operands = operands.map(|it| self.register(it));
            self.registers[value] = Some(self.combine(Add64, operands));
            let at = self.sum(value);
            if at.scale > 1 {
                return self.pure(|to| Address(shape::Load { to, at }));
            }
            return self.register(value);
        }
        let operands = operands.map(|it| self.register(it));
        self.operate(op, ty, operands)
    }

    /// Folds in the sum or the product that is an operand of a sum or a difference.
    fn chain(&mut self, op: BinaryOp, [x, y]: [Value; 2]) -> Option<Register> {
        use BinaryOp::{FloatAdd, FloatMultiply, FloatSubtract};
        let (make, operands): (fn(shape::Chain) -> Instruction, _) =
            match (op, self.function.op(x), self.function.op(y)) {
                (FloatAdd, _, Op::Binary(FloatMultiply, a, b)) => (AddProduct as _, [x, a, b]),
                (FloatAdd, Op::Binary(FloatMultiply, a, b), _) => (AddProduct as _, [y, a, b]),
                (FloatAdd, Op::Binary(FloatAdd, a, b), _) => (AddSum as _, [y, a, b]),
                (FloatSubtract, _, Op::Binary(FloatMultiply, a, b)) => {
                    (SubtractProduct as _, [x, a, b])
                }
                _ => return None,
            };
        let [other, left, right] = operands.map(|it| self.register(it));
        Some(self.pure(|to| {
            make(shape::Chain {
                to,
                other,
                left,
                right,
            })
        }))
    }

    pub(super) fn operate(&mut self, op: BinaryOp, ty: Type, operands: [Register; 2]) -> Register {
        let [narrow, wide]: [Make; 2] = match op {
            BinaryOp::And => return self.combine(And, operands),
            BinaryOp::Or => return self.combine(Or, operands),
            BinaryOp::Xor => return self.combine(Xor, operands),
            BinaryOp::Add | BinaryOp::PointerAdd => [Add32, Add64],
            BinaryOp::Subtract => [Subtract32, Subtract64],
            BinaryOp::Multiply => [Multiply32, Multiply64],
            BinaryOp::SignedDivide => [Divide32, Divide64],
            BinaryOp::SignedRemainder => [Remainder32, Remainder64],
            BinaryOp::ShiftLeft => [ShiftLeft32, ShiftLeft64],
            BinaryOp::SignedShiftRight => [SignedShift32, SignedShift64],
            BinaryOp::UnsignedShiftRight => [UnsignedShift32, UnsignedShift64],
            BinaryOp::FloatAdd => [AddSingle, AddDouble],
            BinaryOp::FloatSubtract => [SubtractSingle, SubtractDouble],
            BinaryOp::FloatMultiply => [MultiplySingle, MultiplyDouble],
            BinaryOp::FloatDivide => [DivideSingle, DivideDouble],
            _ => return self.general(Compute, op, ty, operands),
        };
        match ty.bytes() {
            4 => self.combine(narrow, operands),
            8 => self.combine(wide, operands),
            _ => self.general(Compute, op, ty, operands),
        }
    }

    /// `None` if the operation does not depend on the floating-point environment.
    pub(super) fn rounded(&mut self, op: Op, ty: Type) -> Option<Register> {
        let (operation, operands) = match op {
            Op::Binary(BinaryOp::FloatAdd, x, y) => (Operation::Add, [x, y]),
            Op::Binary(BinaryOp::FloatSubtract, x, y) => (Operation::Subtract, [x, y]),
            Op::Binary(BinaryOp::FloatMultiply, x, y) => (Operation::Multiply, [x, y]),
            Op::Binary(BinaryOp::FloatDivide, x, y) => (Operation::Divide, [x, y]),
            Op::Unary(UnaryOp::SquareRoot, x) => (Operation::SquareRoot, [x; 2]),
            Op::Unary(UnaryOp::SignedToFloat, x) => (Operation::FromSigned, [x; 2]),
            Op::Unary(UnaryOp::UnsignedToFloat, x) => (Operation::FromUnsigned, [x; 2]),
            Op::Unary(UnaryOp::FloatToSigned, x) => (Operation::Truncate(ty.bits() as u8), [x; 2]),
            Op::Unary(UnaryOp::FloatResize, x) if self.function.type_of(x) == Type::F64 => {
                (Operation::FromDouble, [x; 2])
            }
            _ => return None,
        };
        let [mut left, right] = operands.map(|it| self.register(it));
        let (mut ty, from_ty) = (ty, self.function.type_of(operands[0]));
        match operation {
            Operation::FromUnsigned => left = self.without_sign(left, from_ty),
            Operation::Truncate(_) => ty = from_ty,
            _ => {}
        }
        let to = self.fresh();
        self.emit(Rounded(shape::Soft {
            to,
            left,
            right,
            operation,
            ty,
        }));
        (!matches!(operation, Operation::Truncate(_))).then_some(to)
    }

    pub(super) fn compare(&mut self, condition: Condition, left: Value, right: Value) -> Register {
        let (operands, ty) = (self.comparable([left, right]), self.function.type_of(left));
        let make: Make = match condition {
            Condition::Equal => Equal,
            Condition::NotEqual => NotEqual,
            Condition::SignedLess => Less,
            Condition::SignedLessOrEqual => LessOrEqual,
            Condition::UnsignedLess => Below,
            Condition::UnsignedLessOrEqual => BelowOrEqual,
            Condition::FloatEqual => DoubleEqual,
            Condition::FloatNotEqual => DoubleNotEqual,
            Condition::FloatLess => DoubleLess,
            Condition::FloatLessOrEqual => DoubleLessOrEqual,
            _ => {
                let op = condition.overflowing().expect("a test for overflow");
                return self.general(Overflows, op, ty, operands);
            }
        };
        self.combine(make, operands)
    }

    /// Two `float`s are compared as `double`s.
    pub(super) fn comparable(&mut self, operands: [Value; 2]) -> [Register; 2] {
        operands.map(|it| self.double(it))
    }

    pub(super) fn select(&mut self, operands: [Value; 3]) -> Register {
        let [test, yes, no] = operands.map(|it| self.register(it));
        self.pure(|to| Select(shape::Choice { to, test, yes, no }))
    }

    /// Keeps the bits that fit in a type.
    pub(super) fn wrap(&mut self, from: Register, ty: Type) -> Register {
        match ty.bytes() {
            1 => self.apply(Wrap8, from),
            2 => self.apply(Wrap16, from),
            4 => self.apply(Wrap32, from),
            _ => from,
        }
    }

    fn without_sign(&mut self, from: Register, ty: Type) -> Register {
        match ty {
            Type::I64 => from,
            _ => self.with_constant(And, from, ty.unsigned(-1)),
        }
    }

    fn double(&mut self, value: Value) -> Register {
        let register = self.register(value);
        match self.function.type_of(value) {
            Type::F32 => self.apply(SingleToDouble, register),
            _ => register,
        }
    }

    fn float(&mut self, double: Register, ty: Type) -> Register {
        match ty {
            Type::F32 => self.apply(DoubleToSingle, double),
            _ => double,
        }
    }

    pub(super) fn with_constant(&mut self, make: Make, left: Register, bits: u64) -> Register {
        let right = self.constant(bits);
        self.combine(make, [left, right])
    }

    fn general(
        &mut self,
        make: fn(shape::General) -> Instruction,
        op: BinaryOp,
        ty: Type,
        [left, right]: [Register; 2],
    ) -> Register {
        self.pure(|to| {
            make(shape::General {
                to,
                left,
                right,
                op,
                ty,
            })
        })
    }
}
