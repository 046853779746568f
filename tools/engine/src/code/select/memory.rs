//! Chooses the instructions that read and write memory.

use atomc_ir::{AtomicOp, BinaryOp, Op, Parameter, SignatureId, Type, Value};

use super::Selector;
use crate::code::instruction::Instruction::{self, *};
use crate::code::instruction::{self as shape, Register, Sum};

impl Selector<'_> {
    pub(super) fn access(&mut self, op: Op, ty: Type) -> Option<Register> {
        match op {
            Op::Load { address, .. } => {
                let at = self.address(address);
                return Some(self.load(ty, at));
            }
            Op::Store { address, value, .. } => {
                let (register, at) = (self.register(value), self.address(address));
                self.store(self.function.type_of(value), at, register);
            }
            Op::Copy { to, from, size } => {
                let operands = [to, from, size].map(|it| self.register(it));
                self.write_span(Copy, operands);
            }
            Op::Fill { to, byte, size } => match Type::integer(self.bits(size).unwrap_or(0)) {
                Some(ty) if let Some(byte) = self.bits(byte) => {
                    let bytes = self.constant(u64::from_le_bytes([byte as u8; 8]));
                    let at = self.address(to);
                    self.store(ty, at, bytes);
                }
                _ => {
                    let operands = [to, byte, size].map(|it| self.register(it));
                    self.write_span(Fill, operands);
                }
            },
            _ => unreachable!("an access"),
        }
        None
    }

    /// With one thread, nothing can come between a load and a store.
    pub(super) fn atomic(
        &mut self,
        op: AtomicOp,
        ty: Type,
        operands: &[Value],
    ) -> Option<Register> {
        let at = self.address(*operands.first()?);
        let old = self.load(ty, at);
        let operands = Vec::from_iter(operands[1..].iter().map(|&it| self.register(it)));
        let new = match op {
            AtomicOp::Load | AtomicOp::Fence => return Some(old),
            AtomicOp::Exchange => operands[0],
            AtomicOp::Add => self.operate(BinaryOp::Add, ty, [old, operands[0]]),
            AtomicOp::CompareExchange => {
                let (test, yes, no) = (self.combine(Equal, [old, operands[0]]), operands[1], old);
                self.pure(|to| Select(shape::Choice { to, test, yes, no }))
            }
        };
        self.store(ty, at, new);
        Some(old)
    }

    /// Each extra argument takes one word. A `va_list` starts with the address of the next one.
    pub(super) fn start_arguments(&mut self, list: Value) {
        let (at, first) = (self.address(list), self.frame_address(0));
        self.after_frame.push(self.draft.steps.len() - 1);
        self.store(Type::POINTER, at, first);
    }

    pub(super) fn next_argument(&mut self, list: Value, of: SignatureId, to: Value) -> Register {
        let at = self.address(list);
        let word = self.load(Type::POINTER, at);
        let next = self.with_constant(Add64, word, 8);
        self.store(Type::POINTER, at, next);
        let (word, result) = (
            self.displaced(word, 0),
            &self.declarations.signatures[of].result,
        );
        let value = self.load(
            result.as_ref().map_or(Type::I64, Parameter::value_type),
            word,
        );
        if let Some(Parameter::Aggregate(aggregate)) = result {
            let operands = [self.register(to), value, self.constant(aggregate.size)];
            self.write_span(Copy, operands);
        }
        value
    }

    pub(super) fn write_span(
        &mut self,
        make: fn(shape::Span) -> Instruction,
        [to, from, size]: [Register; 3],
    ) {
        self.emit(make(shape::Span { to, from, size }));
        if self.is_traced {
            self.emit(Wrote(shape::Written { at: to, size }));
        }
    }

    fn load(&mut self, ty: Type, at: Sum) -> Register {
        let make = [Load8, Load16, Load32, Load64][ty.bytes().ilog2() as usize];
        self.pure(|to| make(shape::Load { to, at }))
    }

    fn store(&mut self, ty: Type, at: Sum, value: Register) {
        let make = [Store8, Store16, Store32, Store64][ty.bytes().ilog2() as usize];
        self.emit(make(shape::Store { value, at }));
        if self.is_traced {
            let at = self.pure(|to| Address(shape::Load { to, at }));
            let size = self.constant(ty.bytes().into());
            self.emit(Wrote(shape::Written { at, size }));
        }
    }
}
