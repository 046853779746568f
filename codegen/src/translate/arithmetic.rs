//! Operators, conversions and comparisons.

use std::cmp::Ordering;

use atomc_ir::{BinaryOp, Condition, Function, Op, Type, UnaryOp, Value};
use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{self as clif, Endianness, InstBuilder, MemFlagsData, types};

use super::{Translator, clif_type, folding};

impl Translator<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, ty: Type, operand: Value) -> clif::Value {
        let ty = clif_type(ty);
        if op == UnaryOp::Splat
            && let Some(bits) = self.known_bits(operand)
        {
            return self.constant_vector(ty, bits);
        }
        let x = self.value(operand);
        match op {
            UnaryOp::Negate => self.ins().ineg(x),
            UnaryOp::Not => self.ins().bnot(x),
            UnaryOp::FloatNegate => self.ins().fneg(x),
            UnaryOp::FloatAbsolute => self.ins().fabs(x),
            UnaryOp::SquareRoot => self.ins().sqrt(x),
            // Many instructions on 32 bits clear the upper half, so extending with zeros is free.
            UnaryOp::SignExtend => self.resize(x, ty, !folding::is_natural(self.source, operand)),
            UnaryOp::ZeroExtend | UnaryOp::Truncate => self.resize(x, ty, false),
            UnaryOp::SignedToFloat => self.ins().fcvt_from_sint(ty, x),
            UnaryOp::UnsignedToFloat => self.ins().fcvt_from_uint(ty, x),
            // The saturating forms never trap, and cost no more than the others.
            UnaryOp::FloatToSigned => self.ins().fcvt_to_sint_sat(ty, x),
            UnaryOp::FloatToUnsigned if ty == types::I32 => {
                let wide = self.ins().fcvt_to_sint_sat(types::I64, x);
                self.ins().ireduce(ty, wide)
            }
            UnaryOp::FloatToUnsigned => self.ins().fcvt_to_uint_sat(ty, x),
            UnaryOp::FloatResize if ty == self.type_of(x) => x,
            UnaryOp::FloatResize if ty == types::F64 => self.ins().fpromote(ty, x),
            UnaryOp::FloatResize => self.ins().fdemote(ty, x),
            UnaryOp::Reinterpret => self.reinterpret(x, ty),
            // Cranelift has no instruction that only copies.
            UnaryOp::Duplicate if ty.is_float() => {
                let bits = self.reinterpret(x, ty.as_int());
                self.reinterpret(bits, ty)
            }
            UnaryOp::Duplicate if ty == types::I32 => {
                let x = self.make_opaque(x);
                let wide = self.ins().uextend(types::I64, x);
                self.ins().ireduce(ty, wide)
            }
            UnaryOp::Duplicate => {
                let (x, zero) = (self.make_opaque(x), self.zero(ty));
                self.ins().iadd(x, zero)
            }
            UnaryOp::Splat => self.ins().splat(ty, x),
            UnaryOp::AnyBit => self.ins().vany_true(x),
            UnaryOp::Lane(lane) => self.ins().extractlane(x, lane),
            UnaryOp::Index | UnaryOp::Untag | UnaryOp::Shadow | UnaryOp::ObjectOffset => {
                unreachable!("{op:?} is gone after optimisation")
            }
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> clif::Value {
        let (x, y) = (self.value(left), self.value(right));
        // The second operand can be an immediate, or come straight from memory.
        // The result takes the register of the first, or of the second for a minimum or maximum.
        // That should be the one which a loop carries round.
        let is_carried = |value| matches!(self.source.op(value), Op::Parameter(block) if block != Function::ENTRY);
        let is_extreme = matches!(op, BinaryOp::SignedMinimum | BinaryOp::SignedMaximum);
        let [taken, other] = if is_extreme {
            [right, left]
        } else {
            [left, right]
        };
        let is_better_turned =
            op != BinaryOp::PointerAdd && is_carried(other) && !is_carried(taken);
        let (a, b) = if self.source.op(left).is_constant() || is_better_turned {
            (y, x)
        } else {
            (x, y)
        };
        // An address computation is quicker than a multiplication.
        if let (BinaryOp::Multiply, Some(factor @ (3 | 5 | 9))) = (op, self.source.as_int(right)) {
            let shifted = self.ins().ishl_imm_u(x, factor.ilog2() as i64);
            return self.ins().iadd(x, shifted);
        }
        let ins = self.ins();
        match op {
            BinaryOp::Add | BinaryOp::PointerAdd => ins.iadd(a, b),
            BinaryOp::Subtract => ins.isub(x, y),
            BinaryOp::Multiply => ins.imul(a, b),
            BinaryOp::SignedMultiplyHigh => ins.smulhi(a, b),
            BinaryOp::UnsignedMultiplyHigh => ins.umulhi(a, b),
            BinaryOp::SignedDivide => ins.sdiv(x, y),
            BinaryOp::UnsignedDivide => ins.udiv(x, y),
            BinaryOp::SignedRemainder => ins.srem(x, y),
            BinaryOp::UnsignedRemainder => ins.urem(x, y),
            BinaryOp::And => ins.band(a, b),
            BinaryOp::Or => ins.bor(a, b),
            BinaryOp::Xor => ins.bxor(a, b),
            BinaryOp::ShiftLeft => ins.ishl(x, y),
            BinaryOp::SignedShiftRight => ins.sshr(x, y),
            BinaryOp::UnsignedShiftRight => ins.ushr(x, y),
            BinaryOp::RotateLeft => ins.rotl(x, y),
            BinaryOp::SignedMinimum => ins.smin(a, b),
            BinaryOp::SignedMaximum => ins.smax(a, b),
            BinaryOp::FloatAdd => ins.fadd(a, b),
            BinaryOp::FloatSubtract => ins.fsub(x, y),
            BinaryOp::FloatMultiply => ins.fmul(a, b),
            BinaryOp::FloatDivide => ins.fdiv(x, y),
            BinaryOp::Tag => unreachable!("{op:?} is gone after optimisation"),
        }
    }

    pub(super) fn compare(
        &mut self,
        condition: Condition,
        left: Value,
        right: Value,
        negated: bool,
    ) -> clif::Value {
        let (x, y) = (self.value(left), self.value(right));
        if let Some(op) = condition.overflowing() {
            let (_, overflowed) = self.with_overflow(op, x, y);
            return match negated {
                true => self.compare_with(IntCC::Equal, overflowed, 0),
                false => overflowed,
            };
        }
        let swapped = self.source.op(left).is_constant();
        let mut integers = |code: IntCC| {
            let code = if negated { code.complement() } else { code };
            match swapped {
                true => self.ins().icmp(code.swap_args(), y, x),
                false => self.ins().icmp(code, x, y),
            }
        };
        let code = match condition {
            Condition::Equal => return integers(IntCC::Equal),
            Condition::NotEqual => return integers(IntCC::NotEqual),
            Condition::SignedLess => return integers(IntCC::SignedLessThan),
            Condition::SignedLessOrEqual => return integers(IntCC::SignedLessThanOrEqual),
            Condition::UnsignedLess => return integers(IntCC::UnsignedLessThan),
            Condition::UnsignedLessOrEqual => return integers(IntCC::UnsignedLessThanOrEqual),
            Condition::FloatEqual => FloatCC::Equal,
            Condition::FloatNotEqual => FloatCC::NotEqual,
            Condition::FloatLess => FloatCC::LessThan,
            Condition::FloatLessOrEqual => FloatCC::LessThanOrEqual,
            _ => unreachable!("overflow is handled above"),
        };
        self.ins()
            .fcmp(if negated { code.complement() } else { code }, x, y)
    }

    /// The result of an operation, and whether it has overflowed.
    pub(super) fn with_overflow(
        &mut self,
        op: BinaryOp,
        x: clif::Value,
        y: clif::Value,
    ) -> (clif::Value, clif::Value) {
        match op {
            BinaryOp::Add => self.ins().sadd_overflow(x, y),
            BinaryOp::Subtract => self.ins().ssub_overflow(x, y),
            _ => self.ins().smul_overflow(x, y),
        }
    }

    /// A value that is 0 if `test` is, or the opposite. A comparison is made again here, so that
    /// its outcome stays in the processor's flags.
    pub(super) fn test(&mut self, test: Value, negated: bool) -> clif::Value {
        if let Some((condition, left, right)) = folding::comparison(self.source, test) {
            return self.compare(condition, left, right, negated);
        }
        let value = self.value(test);
        if negated {
            self.compare_with(IntCC::Equal, value, 0)
        } else {
            value
        }
    }

    pub(super) fn can_negate(&self, test: Value) -> bool {
        let condition = folding::comparison(self.source, test).map(|(condition, ..)| condition);
        match condition {
            Some(Condition::FloatLess | Condition::FloatLessOrEqual) => {
                self.unit.machine.has_unordered_conditions
            }
            other => other.and_then(Condition::overflowing).is_none(),
        }
    }

    pub(super) fn compare_with(
        &mut self,
        code: IntCC,
        value: clif::Value,
        number: i64,
    ) -> clif::Value {
        let number = self.integer(self.type_of(value), number);
        self.ins().icmp(code, value, number)
    }

    pub(super) fn select(&mut self, test: Value, then: Value, otherwise: Value) -> clif::Value {
        let (then, otherwise) = (self.value(then), self.value(otherwise));
        let test = self.test(test, false);
        if !self.type_of(test).is_vector() {
            return self.ins().select(test, then, otherwise);
        }
        let mask = self.reinterpret(test, self.type_of(then));
        self.ins().bitselect(mask, then, otherwise)
    }

    pub(super) fn add_constant(&mut self, value: clif::Value, number: i64) -> clif::Value {
        if number == 0 {
            return value;
        }
        let number = self.integer(self.type_of(value), number);
        self.ins().iadd(value, number)
    }

    pub(super) fn resize(
        &mut self,
        value: clif::Value,
        ty: clif::Type,
        signed: bool,
    ) -> clif::Value {
        match ty.bits().cmp(&self.type_of(value).bits()) {
            Ordering::Less => self.ins().ireduce(ty, value),
            Ordering::Equal => value,
            Ordering::Greater if signed => self.ins().sextend(ty, value),
            Ordering::Greater => self.ins().uextend(ty, value),
        }
    }

    pub(super) fn reinterpret(&mut self, value: clif::Value, ty: clif::Type) -> clif::Value {
        if self.type_of(value) == ty {
            return value;
        }
        self.ins().bitcast(
            ty,
            MemFlagsData::new().with_endianness(Endianness::Little),
            value,
        )
    }

    pub(super) fn type_of(&self, value: clif::Value) -> clif::Type {
        self.cursor.func.dfg.value_type(value)
    }
}
