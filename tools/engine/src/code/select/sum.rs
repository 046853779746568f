//! Folds additions and a multiplication into one [`Sum`].

use atomc_ir::{BinaryOp, Op, Type, UnaryOp, Value};

use super::Selector;
use crate::code::instruction::{Instruction, Load, Register, Sum};
use crate::program::layout::SHADOW;

/// How many instructions deep a sum is looked for.
const DEEPEST: u32 = 5;

/// A sum that is being collected.
#[derive(Clone, Copy, Default)]
struct Terms {
    base: Option<Term>,
    index: Option<(Term, i32)>,
    displacement: i32,
    /// Whether only the lower half of the sum matters.
    is_address: bool,
}

#[derive(Clone, Copy)]
enum Term {
    Value(Value),
    Frame,
}

impl Terms {
    fn displaced(mut self, amount: i64) -> Option<Terms> {
        self.displacement = match self.is_address {
            true => self.displacement.wrapping_add(amount as i32),
            false => self.displacement.checked_add(amount.try_into().ok()?)?,
        };
        Some(self)
    }

    fn with(mut self, term: Term, scale: i32) -> Option<Terms> {
        match (self.base, self.index) {
            (None, _) if scale == 1 => self.base = Some(term),
            (_, None) => self.index = Some((term, scale)),
            _ => return None,
        }
        Some(self)
    }
}

impl Selector<'_> {
    /// All the bits of a value.
    pub(super) fn sum(&mut self, value: Value) -> Sum {
        self.sum_from(Terms::default(), value)
    }

    /// The lower half of a value.
    pub(super) fn address(&mut self, value: Value) -> Sum {
        let terms = Terms {
            is_address: true,
            ..Terms::default()
        };
        let sum = self.sum_from(terms, value);
        // An access that is written like its check can be joined with it.
        match self.checked_address {
            Some((checked, plain)) if plain == sum => checked,
            Some((checked, plain)) if plain == sum.shadow() => checked.shadow(),
            _ => sum,
        }
    }

    /// A sum whose base is the tagged pointer itself.
    pub(super) fn sum_in_object(&mut self, pointer: Value, offset: Value) -> Sum {
        let terms = Terms {
            base: Some(Term::Value(pointer)),
            ..Terms::default()
        };
        let sum = self.sum_from(terms, offset);
        let address = Terms {
            is_address: true,
            ..Terms::default()
        };
        let plain = self.gather(address, pointer, 1, 0);
        if let Some(plain) = plain.and_then(|it| self.gather(it, offset, 1, DEEPEST)) {
            self.checked_address = Some((sum, self.finish(plain)));
        }
        sum
    }

    pub(super) fn displaced(&mut self, base: Register, displacement: u32) -> Sum {
        Sum {
            base,
            index: self.constant(0),
            scale: 0,
            displacement: displacement as i32,
        }
    }

    pub(super) fn frame_address(&mut self, offset: u32) -> Register {
        let at = self.displaced(self.frame, offset);
        self.pure(|to| Instruction::Address(Load { to, at }))
    }

    fn sum_from(&mut self, terms: Terms, value: Value) -> Sum {
        let terms = self.gather(terms, value, 1, DEEPEST);
        self.finish(terms.expect("room for one term"))
    }

    fn finish(&mut self, terms: Terms) -> Sum {
        let mut register = |term| match term {
            Some(Term::Value(value)) => self.register(value),
            Some(Term::Frame) => self.frame,
            None => self.constant(0),
        };
        Sum {
            base: register(terms.base),
            index: register(terms.index.map(|(term, _)| term)),
            scale: terms.index.map_or(0, |(_, scale)| scale),
            displacement: terms.displacement,
        }
    }

    /// Adds `value * scale`, or gives `None` if the terms have no room for that.
    fn gather(&self, terms: Terms, value: Value, scale: i32, depth: u32) -> Option<Terms> {
        let opened = match self.bits(value) {
            Some(bits) => terms.displaced((bits as i64).wrapping_mul(scale.into())),
            None if depth == 0 || self.function.type_of(value) != Type::I64 => None,
            None => self.open(terms, value, scale, depth - 1),
        };
        opened.or_else(|| terms.with(Term::Value(value), scale))
    }

    fn open(&self, terms: Terms, value: Value, scale: i32, depth: u32) -> Option<Terms> {
        let scaled = |operand, factor: i64| {
            let scale = scale.checked_mul(factor.try_into().ok()?)?;
            self.gather(terms, operand, scale, depth)
        };
        match self.function.op(value) {
            Op::Slot(slot) if scale == 1 => {
                (terms.with(Term::Frame, 1)?).displaced(self.slots[slot].into())
            }
            Op::Binary(BinaryOp::Add | BinaryOp::PointerAdd, left, right) => {
                [depth, 0].into_iter().find_map(|first| {
                    self.gather(self.gather(terms, left, scale, first)?, right, scale, depth)
                })
            }
            Op::Binary(BinaryOp::Multiply, operand, factor) => {
                scaled(operand, self.function.as_int(factor)?)
            }
            Op::Binary(BinaryOp::ShiftLeft, operand, count) => {
                scaled(operand, 1 << (self.function.as_int(count)? & 63))
            }
            Op::Unary(UnaryOp::Untag, pointer) if terms.is_address && scale == 1 => {
                // The pointer stays whole, since its check needs it in a register anyway.
                self.gather(terms, pointer, 1, 0)
            }
            Op::Unary(UnaryOp::Shadow, address) if terms.is_address && scale == 1 => {
                self.gather(terms.displaced(SHADOW.into())?, address, 1, depth + 1)
            }
            _ => None,
        }
    }
}
