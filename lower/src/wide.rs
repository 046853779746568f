//! `long double` and the complex types, which no register of the IR holds.
//!
//! The value of such a *wide* number is the address of a temporary that is never changed again.
//! The runtime computes with `long double`s. A complex number is taken apart into two real ones.

use atomc_ir::emit::Emit;
use atomc_ir::{BinaryOp, Condition, Effects, Signature, Type, UnaryOp, Value};
use atomc_sema::tree::{
    BinaryOperator, Conversion, LongDoubleId, UnaryOperator, ValueId, ValueKind,
};
use atomc_sema::types::{Processor, TypeId};

use crate::arithmetic::{Operation, float_op};
use crate::call::Call;
use crate::function::Lowering;
use crate::place::{Location, Memory, Root};
use crate::signature::Convention;
use crate::symbols::Helper;

const ADDRESS: Type = Type::POINTER;

/// A function of the runtime that stores a result at the address that it gets first.
const fn stores(name: &'static str, parameters: &'static [Type]) -> Helper {
    Helper {
        name,
        parameters,
        result: None,
        effects: Effects::WritesArguments,
    }
}

const fn gives(name: &'static str, parameters: &'static [Type], result: Type) -> Helper {
    Helper {
        name,
        parameters,
        result: Some(result),
        effects: Effects::ReadsArguments,
    }
}

impl Lowering<'_, '_> {
    pub(crate) fn long_double_literal(&mut self, id: LongDoubleId) -> Value {
        let bytes = self
            .types
            .bytes_of_real(self.program[id], TypeId::LONG_DOUBLE);
        let literal = self.unit.literal(bytes);
        self.global_address(literal)
    }

    pub(crate) fn read_wide(&mut self, from: &Memory) -> Value {
        let to = self.new_temporary(from.ty.unqualified());
        self.copy_bytes(&to, from);
        to.address
    }

    pub(crate) fn write_wide(&mut self, to: &Memory, value: Value) {
        self.copy_bytes(
            to,
            &Memory::new(to.ty.unqualified(), Root::Temporary, value),
        );
    }

    pub(crate) fn wide_zero(&mut self, ty: TypeId) -> Value {
        let (zero, size) = (self.new_temporary(ty).address, self.size_of(ty));
        self.fill(zero, 0, size);
        zero
    }

    pub(crate) fn unary_wide(
        &mut self,
        operator: UnaryOperator,
        value: Value,
        ty: TypeId,
    ) -> Value {
        let part = self.types.real_part(ty);
        if operator == UnaryOperator::Not {
            let truth = self.compare_with_zero(BinaryOperator::Equal, value, ty);
            self.resize(truth, Type::I32, false)
        } else if self.types.is_complex(ty) {
            let parts = self.parts(value, ty).map(|it| self.negate_real(it, part));
            self.complex(parts, ty)
        } else {
            self.negate_real(value, part)
        }
    }

    pub(crate) fn operate_wide(
        &mut self,
        operation: &Operation,
        left: Value,
        right: Value,
    ) -> Value {
        use BinaryOperator::{Add, Complex, Divide, Multiply, Subtract};
        let &Operation {
            node,
            operator,
            ty,
            second,
        } = operation;
        if operator == Complex {
            return self.complex([left, right], self.program[node].ty);
        } else if !self.types.is_complex(ty) {
            return self.operate_real(operator, ty, left, right);
        }
        // A real operand has no imaginary part at all, which keeps the signs of zeros (C11 G.5).
        let is_real = [self.has_real_first_operand(node), self.was_real(second)];
        let ([a, b], [c, d]) = (self.parts(left, ty), self.parts(right, ty));
        let part = self.types.real_part(ty);
        let imaginary = match (operator, is_real) {
            (Add | Subtract, [_, true]) => b,
            (Add, [true, _]) => d,
            (Subtract, [true, _]) => self.negate_real(d, part),
            (Add | Subtract, _) => self.operate_real(operator, part, b, d),
            (Multiply | Divide, [_, true]) => self.operate_real(operator, part, b, c),
            (Multiply, [true, _]) => self.operate_real(operator, part, a, d),
            (Multiply, _) if !self.types.is_wide(part) => {
                return self.multiply_complex(ty, [a, b, c, d]);
            }
            _ => return self.multiply_or_divide(operator, ty, [a, b, c, d]),
        };
        let real = self.operate_real(operator, part, a, c);
        self.complex([real, imaginary], ty)
    }

    pub(crate) fn compare_wide(
        &mut self,
        operator: BinaryOperator,
        ty: TypeId,
        left: Value,
        right: Value,
    ) -> Value {
        use BinaryOperator::{Equal, Greater, Less, LessEqual, NotEqual};
        let (name, operands) = match operator {
            NotEqual => {
                let equal = self.compare_wide(Equal, ty, left, right);
                return self.compare_with(Condition::Equal, equal, 0);
            }
            _ if self.types.is_complex(ty) => {
                let (left, right) = (self.parts(left, ty), self.parts(right, ty));
                let part = self.types.real_part(ty);
                let [real, imaginary] =
                    [0, 1].map(|at| self.comparison(Equal, part, left[at], right[at]));
                return self.binary(BinaryOp::And, real, imaginary);
            }
            Equal => ("__atomc_long_equal", [left, right]),
            Less => ("__atomc_long_less", [left, right]),
            LessEqual => ("__atomc_long_at_most", [left, right]),
            Greater => ("__atomc_long_less", [right, left]),
            _ => ("__atomc_long_at_most", [right, left]),
        };
        self.call_helper(&gives(name, &[ADDRESS; 2], Type::BOOL), &operands)
    }

    /// Whether a wide number is zero, as `operator` asks.
    pub(crate) fn compare_with_zero(
        &mut self,
        operator: BinaryOperator,
        value: Value,
        ty: TypeId,
    ) -> Value {
        let zero = self.wide_zero(ty);
        self.compare_wide(operator, ty, value, zero)
    }

    /// At least one of the types is wide.
    pub(crate) fn convert_wide(&mut self, value: Value, from: TypeId, to: TypeId) -> Value {
        let (types, from, to) = (self.types, from.unqualified(), to.unqualified());
        let (from_part, to_part) = (types.real_part(from), types.real_part(to));
        if from == to || to.is_void() {
            value
        } else if to == TypeId::BOOL {
            self.compare_with_zero(BinaryOperator::NotEqual, value, from)
        } else if types.is_complex(from) {
            let [real, imaginary] = self.parts(value, from);
            let real = self.convert_number(real, from_part, to_part);
            if !types.is_complex(to) {
                return real;
            }
            let imaginary = self.convert_number(imaginary, from_part, to_part);
            self.complex([real, imaginary], to)
        } else if types.is_complex(to) {
            let zero = self.int(Type::I32, 0);
            let parts = [(value, from), (zero, TypeId::INT)];
            let parts = parts.map(|(part, ty)| self.convert_number(part, ty, to_part));
            self.complex(parts, to)
        } else if to == TypeId::LONG_DOUBLE {
            let (helper, via) = match self.carrier(from) {
                TypeId::DOUBLE => (
                    stores("__atomc_long_from_double", &[ADDRESS, Type::F64]),
                    TypeId::DOUBLE,
                ),
                TypeId::LONG => (
                    stores("__atomc_long_from_signed", &[ADDRESS, Type::I64]),
                    TypeId::LONG,
                ),
                via => (
                    stores("__atomc_long_from_unsigned", &[ADDRESS, Type::I64]),
                    via,
                ),
            };
            let value = self.convert_number(value, from, via);
            self.compute(&helper, &[value])
        } else {
            // Straight to `float`: rounding to `double` first could give another result.
            let via = if to == TypeId::FLOAT {
                to
            } else {
                self.carrier(to)
            };
            let name = match via {
                TypeId::FLOAT => "__atomc_long_to_float",
                TypeId::DOUBLE => "__atomc_long_to_double",
                TypeId::LONG => "__atomc_long_to_signed",
                _ => "__atomc_long_to_unsigned",
            };
            let value =
                self.call_helper(&gives(name, &[ADDRESS], self.machine_type(via)), &[value]);
            self.convert_number(value, via, to)
        }
    }

    /// The 64-bit type that holds every value of a narrower one.
    fn carrier(&self, ty: TypeId) -> TypeId {
        match (self.types.is_floating(ty), self.types.is_signed(ty)) {
            (true, _) => TypeId::DOUBLE,
            (false, true) => TypeId::LONG,
            (false, false) => TypeId::UNSIGNED_LONG,
        }
    }

    fn convert_number(&mut self, value: Value, from: TypeId, to: TypeId) -> Value {
        self.convert(Conversion::between(self.types, from, to), value, from, to)
    }

    fn compute(&mut self, helper: &Helper, operands: &[Value]) -> Value {
        let result = self.new_temporary(TypeId::LONG_DOUBLE).address;
        self.call_helper(helper, &[&[result], operands].concat());
        result
    }

    fn negate_real(&mut self, value: Value, ty: TypeId) -> Value {
        match self.types.is_wide(ty) {
            true => self.compute(&stores("__atomc_long_negate", &[ADDRESS; 2]), &[value]),
            false => self.unary(UnaryOp::FloatNegate, self.machine_type(ty), value),
        }
    }

    fn operate_real(
        &mut self,
        operator: BinaryOperator,
        ty: TypeId,
        left: Value,
        right: Value,
    ) -> Value {
        let name = match float_op(operator) {
            op if !self.types.is_wide(ty) => return self.binary(op, left, right),
            BinaryOp::FloatAdd => "__atomc_long_add",
            BinaryOp::FloatSubtract => "__atomc_long_subtract",
            BinaryOp::FloatMultiply => "__atomc_long_multiply",
            _ => "__atomc_long_divide",
        };
        self.compute(&stores(name, &[ADDRESS; 3]), &[left, right])
    }

    /// The school formula is right unless it gives a NaN.
    fn multiply_complex(&mut self, ty: TypeId, parts @ [a, b, c, d]: [Value; 4]) -> Value {
        let [ac, bd, ad, bc] = [(a, c), (b, d), (a, d), (b, c)]
            .map(|(x, y)| self.binary(BinaryOp::FloatMultiply, x, y));
        let real = self.binary(BinaryOp::FloatSubtract, ac, bd);
        let imaginary = self.binary(BinaryOp::FloatAdd, ad, bc);
        let product = self.complex([real, imaginary], ty);
        let is_nan = self.compare(Condition::FloatNotEqual, real, real);
        let correct = |this: &mut Self| {
            let careful = this.multiply_or_divide(BinaryOperator::Multiply, ty, parts);
            this.write_wide(&Memory::new(ty, Root::Temporary, product), careful);
            is_nan
        };
        self.rarely(is_nan, correct, |_| is_nan);
        product
    }

    /// `creal` or `cimag` of a number that is not `long`, which needs no call.
    pub(crate) fn part_of_complex(&mut self, call: &Call, values: &[Value]) -> Option<Value> {
        let index = match call.import {
            "creal" | "crealf" => 0,
            "cimag" | "cimagf" => 1,
            _ => return None,
        };
        let (&[argument], &[value]) = (call.arguments, values) else {
            return None;
        };
        let ty = self.program[argument].ty;
        let fits = self.types.is_complex(ty) && self.types.real_part(ty) == call.node.ty;
        fits.then(|| self.parts(value, ty)[index])
    }

    /// gcc's functions for these take care of overflow and of infinities.
    fn multiply_or_divide(
        &mut self,
        operator: BinaryOperator,
        ty: TypeId,
        parts: [Value; 4],
    ) -> Value {
        let part = self.types.real_part(ty);
        let names = match (part, self.types.processor) {
            (TypeId::FLOAT, _) => ["__mulsc3", "__divsc3"],
            (TypeId::DOUBLE, _) => ["__muldc3", "__divdc3"],
            (_, Processor::X86_64) => ["__mulxc3", "__divxc3"],
            (_, Processor::Aarch64) => ["__multc3", "__divtc3"],
        };
        let signature = Signature {
            parameters: vec![self.unit.parameter(part, Convention::Platform); 4],
            result: Some(self.unit.parameter(ty, Convention::Platform)),
            fixed: None,
        };
        let name = names[usize::from(operator == BinaryOperator::Divide)];
        let function = self
            .unit
            .import(name, || signature, Effects::WritesArguments);
        let signature = self.unit.module.declarations.functions[function].signature;
        let (callee, result) = (
            self.function_address(function),
            self.new_temporary(ty).address,
        );
        self.push_call(callee, signature, &[&[result], &parts[..]].concat());
        result
    }

    fn parts(&mut self, value: Value, ty: TypeId) -> [Value; 2] {
        self.places_of_parts(value, ty).map(|part| self.read(&part))
    }

    fn complex(&mut self, parts: [Value; 2], ty: TypeId) -> Value {
        let result = self.new_temporary(ty).address;
        for (place, part) in self.places_of_parts(result, ty).iter().zip(parts) {
            self.write(place, part);
        }
        result
    }

    fn places_of_parts(&mut self, address: Value, ty: TypeId) -> [Location; 2] {
        let part = self.types.real_part(ty);
        [0, self.types.size(part).unwrap_or(0)].map(|offset| {
            let address = self.displace(address, offset as i64);
            Location::Memory(Memory::new(part, Root::Temporary, address))
        })
    }

    fn has_real_first_operand(&self, node: ValueId) -> bool {
        match self.program[node].kind {
            ValueKind::Binary(_, first, _) => self.was_real(first),
            ValueKind::Update(id) => !self
                .types
                .is_complex(self.program[self.program[id].place].ty),
            _ => false,
        }
    }

    fn was_real(&self, id: ValueId) -> bool {
        matches!(self.program[id].kind, ValueKind::Convert(_, operand)
            if !self.types.is_complex(self.program[operand].ty))
    }
}
