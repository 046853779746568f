//! Identities of tagged pointers, and loads from constant data.
//!
//! The rules peel arithmetic off a pointer, so that what is asked of it is asked of the pointer
//! that it was made from. That one is often the same throughout a loop, or a known object.

use super::Simplifier;
use crate::BinaryOp::*;
use crate::UnaryOp::*;
use crate::emit::Emit;
use crate::{Access, Condition, Global, Linkage, Op, Target, Type, UnaryOp, Value};

impl Simplifier<'_> {
    pub(super) fn pointer_rule(&mut self, op: UnaryOp, pointer: Value) -> Option<Value> {
        Some(match (op, self.op(pointer)) {
            (Untag, Op::Binary(Tag, address, _) | Op::Open { address, .. }) => address,
            // Not so with `Widen`: an address must tell within which object it is used.
            (Untag, Op::Narrow { pointer, .. }) => self.unary(Untag, Type::POINTER, pointer),
            (Untag, Op::Binary(PointerAdd, base, offset)) => {
                let address = self.unary(Untag, Type::POINTER, base);
                self.binary(PointerAdd, address, offset)
            }
            (Shadow, _) => {
                let (base, offset) = self.with_constant(PointerAdd, pointer)?;
                let shadow = self.unary(Shadow, Type::POINTER, base);
                self.binary_with(PointerAdd, shadow, offset)
            }
            _ => return None,
        })
    }

    pub(super) fn outside_rule(
        &mut self,
        pointer: Value,
        offset: Value,
        width: u32,
        access: Access,
    ) -> Option<Value> {
        let outside = |pointer, offset| Op::Outside {
            pointer,
            offset,
            width,
            access,
        };
        match self.op(pointer) {
            Op::Binary(PointerAdd, base, more) => {
                let offset = self.binary(Add, more, offset);
                Some(self.emit(outside(base, offset), Type::BOOL))
            }
            Op::Narrow { pointer, size, .. } => {
                let starts = self.int(Type::I64, (i64::from(size) - i64::from(width) + 1).max(0));
                let beyond_field = self.compare(Condition::UnsignedLessOrEqual, starts, offset);
                let beyond_object = self.emit(outside(pointer, offset), Type::BOOL);
                Some(self.binary(Or, beyond_field, beyond_object))
            }
            _ => None,
        }
    }

    pub(super) fn load_rule(&mut self, ty: Type, address: Value) -> Option<Value> {
        let (base, offset) = self.function.split_offset(address);
        let Op::Global(id) = self.op(base) else {
            return None;
        };
        let global = &self.declarations.globals[id];
        let start = u64::try_from(offset).ok()?;
        let end = start + u64::from(ty.bytes());
        if global.writable || global.linkage == Linkage::Import || end > global.size {
            return None;
        }
        let overlaps = |at: u64, width: u8| at < end && start < at + u64::from(width);
        if let Some(relocation) = global
            .relocations
            .iter()
            .find(|it| overlaps(it.offset, it.width))
        {
            let is_whole = (relocation.offset, relocation.width, ty) == (start, 8, Type::POINTER);
            return match relocation.target {
                Target::Function(id) if is_whole && relocation.addend == 0 => {
                    Some(self.function.constant(Op::Function(id), ty))
                }
                _ => None,
            };
        }
        let bits = (start..end).rev().fold(0, |bits, at| {
            bits << 8 | i64::from(initial_byte(global, at))
        });
        let integer = self.int(Type::integer(ty.bytes().into())?, bits);
        Some(self.unary(Reinterpret, ty, integer))
    }
}

fn initial_byte(global: &Global, at: u64) -> u8 {
    let after = global.pieces.partition_point(|piece| piece.offset <= at);
    let piece = after.checked_sub(1).map(|index| &global.pieces[index]);
    piece
        .and_then(|piece| piece.bytes.get((at - piece.offset) as usize).copied())
        .unwrap_or(0)
}
