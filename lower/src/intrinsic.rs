//! Library functions that are a few instructions, and so are not called.
//!
//! Another unit may define one of these names, and then its function must be called. As in gcc,
//! that does not hold for `memcpy` and `memset` of a constant size.

use crate::function::Lowering;
use atomc_ir::emit::Emit;
use atomc_ir::{BinaryOp, Condition, Edge, Exit, HERE, Op, SignatureId, Type, UnaryOp, Value};

impl Lowering<'_, '_> {
    /// The result of calling the import `name`, or `None` if it needs a real call. The types are
    /// looked at too, since a program may declare a name in any way.
    pub(crate) fn intrinsic(
        &mut self,
        name: &str,
        callee: Value,
        signature: SignatureId,
        arguments: &[Value],
    ) -> Option<Value> {
        let ty = self.unit.module.declarations.signatures[signature].result_type();
        if self.type_of(*arguments.first()?) != ty {
            return None;
        }
        let is_constant = |size| self.as_int(size).is_some() && self.type_of(size) == Type::I64;
        match (name, arguments) {
            ("fabs" | "fabsf", &[number]) if ty.is_float() => {
                let absolute = self.unary(UnaryOp::FloatAbsolute, ty, number);
                Some(self.unless_redefined(absolute, callee, signature, number))
            }
            ("sqrt" | "sqrtf", &[number]) if ty.is_float() => {
                Some(self.square_root(number, callee, signature))
            }
            ("abs" | "labs" | "llabs", &[number]) if ty.is_integer() => {
                let negated = self.unary(UnaryOp::Negate, ty, number);
                let absolute = self.binary(BinaryOp::SignedMaximum, number, negated);
                Some(self.unless_redefined(absolute, callee, signature, number))
            }
            (_, &[character]) if ty == Type::I32 => {
                self.character_function(name, callee, signature, character)
            }
            _ if self.checked || ty != Type::POINTER => None,
            ("memcpy", &[to, from, size]) if is_constant(size) && self.type_of(from) == ty => {
                self.copy_plain(to, from, size);
                Some(to)
            }
            ("memset", &[to, byte, size])
                if is_constant(size) && self.type_of(byte).is_integer() =>
            {
                let byte = self.resize(byte, Type::I8, false);
                self.emit(Op::Fill { to, byte, size }, Type::Void);
                Some(to)
            }
            _ => None,
        }
    }

    /// The library is needed only for a negative number, to set `errno`.
    fn square_root(&mut self, number: Value, callee: Value, signature: SignatureId) -> Value {
        let ty = self.type_of(number);
        let root = self.unary(UnaryOp::SquareRoot, ty, number);
        let zero = self.builder.function.zero(ty);
        let is_negative = self.compare(Condition::FloatLess, number, zero);
        let needs_call = self.or_redefined(is_negative, callee);
        let call = |this: &mut Self| this.push_call(callee, signature, &[number]);
        self.rarely(needs_call, call, |_| root)
    }

    /// `result`, or else what another unit's function makes of the argument.
    fn unless_redefined(
        &mut self,
        result: Value,
        callee: Value,
        signature: SignatureId,
        argument: Value,
    ) -> Value {
        if self.unit.options.whole_program {
            return result;
        }
        let never = self.int(Type::BOOL, 0);
        let needs_call = self.or_redefined(never, callee);
        let call = |this: &mut Self| this.push_call(callee, signature, &[argument]);
        self.rarely(needs_call, call, |_| result)
    }

    /// Whether the condition holds, or the import at this address is another unit's function.
    /// Only the linker knows that, but a shared library lies gigabytes away from the program.
    pub(crate) fn or_redefined(&mut self, holds: Value, import: Value) -> Value {
        if self.unit.options.whole_program {
            return holds;
        }
        let here = self.unit.table(HERE, || vec![0]);
        self.unit.module.declarations.globals[here].name = HERE.to_owned();
        let here = self.global_address(here);
        let distance = self.binary(BinaryOp::Subtract, import, here);
        let shifted = self.binary_with(BinaryOp::Add, distance, 1 << 31);
        let is_near = self.compare_with(Condition::UnsignedLess, shifted, 1 << 32);
        self.binary(BinaryOp::Or, holds, is_near)
    }

    /// The value of `slow` if the condition holds, as it seldom does, and else of `quick`.
    pub(crate) fn rarely(
        &mut self,
        holds: Value,
        slow: impl FnOnce(&mut Self) -> Value,
        quick: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let [usual, rare, end] = [(); 3].map(|()| self.new_block());
        self.builder.branch(holds, rare, usual);
        self.builder.function.blocks[rare].cold = true;

        self.builder.switch_to(usual);
        let value = quick(self);
        self.builder.exit(Exit::Jump, [Edge::with(end, [value])]);

        self.builder.switch_to(rare);
        let value = slow(self);
        self.builder.exit(Exit::Jump, [Edge::with(end, [value])]);

        self.builder.switch_to(end);
        let ty = self.type_of(value);
        self.builder.function.add_parameter(end, ty)
    }
}
