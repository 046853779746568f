//! The small questions that passes ask of a function.

use cranelift_entity::{EntityRef, SecondaryMap};
use smallvec::{SmallVec, smallvec};

use crate::{BinaryOp, Block, Condition, Function, Op, Type, Value};

impl Function {
    /// The block that defines each value. A constant counts as defined in the entry.
    pub fn homes(&self, blocks: &[Block]) -> SecondaryMap<Value, Block> {
        let mut homes = SecondaryMap::with_default(Function::ENTRY);
        homes.resize(self.nodes.len());
        for &block in blocks {
            let data = &self.blocks[block];
            data.parameters
                .iter()
                .chain(&data.body)
                .for_each(|&value| homes[value] = block);
        }
        homes
    }

    /// `value` as `x op constant`.
    #[inline]
    pub(crate) fn with_constant(&self, op: BinaryOp, value: Value) -> Option<(Value, i64)> {
        match self.op(value) {
            Op::Binary(found, left, right) if found == op => Some((left, self.as_int(right)?)),
            _ => None,
        }
    }

    /// `value` as `x + constant`, where the constant may be 0.
    pub(crate) fn split_addend(&self, value: Value) -> (Value, i64) {
        self.with_constant(BinaryOp::Add, value)
            .unwrap_or((value, 0))
    }

    /// `address` as `base + constant`, where the constant may be 0.
    pub(crate) fn split_offset(&self, address: Value) -> (Value, i64) {
        self.with_constant(BinaryOp::PointerAdd, address)
            .unwrap_or((address, 0))
    }

    /// `value` as `x * constant`, where the constant may be 1.
    pub(crate) fn split_factor(&self, value: Value) -> (Value, i64) {
        self.with_constant(BinaryOp::Multiply, value)
            .unwrap_or((value, 1))
    }

    /// Values of which one is not 0 just when `condition` is not. A branch for each is quicker than
    /// computing their `or`.
    pub(crate) fn alternatives(&self, condition: Value) -> SmallVec<[Value; 4]> {
        let most = if self.type_of(condition) == Type::BOOL {
            4
        } else {
            2
        };
        let (mut found, mut index) = (smallvec![condition], 0);
        while let Some(&value) = SmallVec::as_slice(&found).get(index) {
            match self.op(value) {
                Op::Binary(BinaryOp::Or, a, b) if found.len() < most => {
                    found[index] = a;
                    found.insert(index + 1, b);
                }
                _ if found[..index].contains(&value) => _ = found.remove(index),
                _ => index += 1,
            }
        }
        // `x < 1` adds nothing to `x < 8`.
        let bound = |value| match self.op(value) {
            Op::Compare(Condition::SignedLess, x, constant) => Some((x, self.as_int(constant)?)),
            _ => None,
        };
        let bounds = SmallVec::<[_; 4]>::from_iter(found.iter().filter_map(|&it| bound(it)));
        found.retain(|it| {
            bound(*it).is_none_or(|(x, a)| bounds.iter().all(|&(y, b)| x != y || b <= a))
        });
        found
    }

    /// Whether an instruction counts towards the size of some code. Conversions and address
    /// arithmetic mostly vanish into other instructions, and most overflow tests are removed.
    pub(crate) fn has_cost(&self, value: Value) -> bool {
        match self.op(value) {
            Op::Unary(..) | Op::Binary(BinaryOp::PointerAdd, ..) => false,
            Op::Send { .. } | Op::Receive { .. } | Op::Keep { .. } => false,
            Op::Check { failed, .. } => self.overflow_test(failed).is_none(),
            _ => self.overflow_test(value).is_none(),
        }
    }

    /// The operation whose overflow `value` tests.
    pub(crate) fn overflow_test(&self, value: Value) -> Option<(BinaryOp, Value, Value)> {
        match self.op(value) {
            Op::Compare(condition, left, right) => Some((condition.overflowing()?, left, right)),
            _ => None,
        }
    }

    /// Whether `value` can be computed on a path where the program would not have.
    pub(crate) fn is_speculable(&self, value: Value) -> bool {
        match self.op(value) {
            Op::Binary(op, _, divisor) if op.is_division() => self
                .as_int(divisor)
                .is_some_and(|number| number != 0 && number != -1),
            // These call the runtime.
            Op::Narrow { .. } | Op::Widen { .. } => false,
            op => op.is_pure(),
        }
    }

    /// The place of `value` among the function's own parameters, if it is one.
    pub(crate) fn parameter_index(&self, value: Value) -> Option<usize> {
        let parameters = (self.op(value) == Op::Parameter(Function::ENTRY))
            .then(|| &self.blocks[Function::ENTRY].parameters)?;
        // They are the first values that a function gets, so most need no search.
        let guess = Some(value.index()).filter(|&index| parameters.get(index) == Some(&value));
        guess.or_else(|| parameters.iter().position(|&parameter| parameter == value))
    }

    /// Whether `block` makes a call on a path that matters for speed.
    pub fn has_warm_call(&self, block: Block) -> bool {
        let data = &self.blocks[block];
        let is_call = |&value: &Value| matches!(self.op(value), Op::Call { .. });
        !data.cold && data.body.iter().any(is_call)
    }
}
