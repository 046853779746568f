//! Lets a tagged pointer serve as an address, with its tag still on.
//!
//! After a prefix, an x86-64 instruction uses only the lower half of the address that it computes.
//! That saves the instruction which takes the tag off, and a register for each pointer. CLIF cannot
//! ask for the prefix, so such an access gets a trap code, by which [`crate::polish`] finds it.

use atomc_ir::BinaryOp::PointerAdd;
use atomc_ir::UnaryOp::{Truncate, ZeroExtend};
use atomc_ir::{Op, Type, Value};
use cranelift_codegen::ir::{self as clif, InstBuilder, TrapCode};

use super::Translator;

pub(crate) const TAGGED_ACCESS: TrapCode = TrapCode::unwrap_user(2);

impl Translator<'_> {
    /// If `value` is an address that comes from a tagged pointer, the same with that tag.
    /// Cranelift drops whichever of the two is not used.
    pub(super) fn with_tag(&mut self, value: Value) -> Option<clif::Value> {
        let source = self.source;
        match source.op(value) {
            Op::Unary(ZeroExtend, lower) => match source.op(lower) {
                Op::Unary(Truncate, pointer)
                    if source.type_of(lower) == Type::I32 && !source.op(pointer).is_constant() =>
                {
                    Some(self.value(pointer))
                }
                _ => None,
            },
            Op::Binary(PointerAdd, base, offset) => {
                let (base, offset) = (self.tagged[base].expand()?, self.value(offset));
                let sum = self.ins().iadd(base, offset);
                Some(self.hide_if_needed(value, sum))
            }
            _ => None,
        }
    }
}
