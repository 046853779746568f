//! Counts before a loop how many elements a pointer can reach, so that a check in the loop is one
//! comparison of the index, and needs one register.
//!
//! That count knows nothing of the elements before the pointer. So an index that fails is no fault
//! yet: the exact test follows, in a cold block.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;

use super::expand::is_start_of_record;
use crate::BinaryOp::*;
use crate::Condition::UnsignedLessOrEqual;
use crate::UnaryOp::*;
use crate::analysis::{Cfg, LoopId};
use crate::edit::Outcome;
use crate::emit::{Cursor, Emit};
use crate::preheaders::loops_with_preheaders;
use crate::{Context, Function, Op, Position, Type, Value};

/// With more counts for one pointer, its size and its position would take fewer registers.
const MOST_COUNTS: usize = 2;
/// Accesses to neighbouring bytes share a count, as those to the fields of one element do.
const LEAST_SHARED: i64 = 4;
/// Each round carries news one loop further.
const ROUNDS: usize = 3;

/// A check that fails if `size <= position + index * stride + last`, without signs.
#[derive(Clone, Copy)]
struct Element {
    size: Value,
    position: Value,
    index: Value,
    stride: i64,
    last: i64,
}

pub(crate) fn run(function: &mut Function, _: Context) {
    let Some((cfg, dominators, loops)) = loops_with_preheaders(function) else {
        return;
    };
    let (homes, may_fall) = (function.homes(&cfg.order), find_falling(function, &cfg));
    let mut pointers = BTreeMap::<_, Vec<(Value, Element)>>::new();
    for &block in cfg.order.iter().filter(|&&it| loops.around(it).is_some()) {
        for &check in &function.blocks[block].body {
            let Some(it) = Element::of(function, check).filter(|it| !may_fall[it.index]) else {
                continue;
            };
            let is_steady = |&id: &LoopId| {
                [it.size, it.position]
                    .iter()
                    .all(|&it| !loops.contains(id, homes[it]))
            };
            if let Some(outermost) = loops.nest(block).take_while(is_steady).last() {
                let before = dominators.parent(loops.all[outermost].header);
                pointers
                    .entry((before, it.size, it.position))
                    .or_default()
                    .push((check, it));
            }
        }
    }
    let mut counts = SecondaryMap::<Value, Option<Value>>::new();
    for ((before, ..), mut checks) in pointers {
        checks.sort_by_key(|(_, it)| (it.stride, it.last));
        let sharing = checks.chunk_by(|a, b| a.1.share() == b.1.share());
        if sharing.clone().count() <= MOST_COUNTS {
            for group in sharing {
                let farthest = group[group.len() - 1].1;
                let count = farthest.count(&mut function.cursor(before, Position::default()));
                group
                    .iter()
                    .for_each(|&(check, _)| counts[check] = Some(count));
            }
        }
    }
    function.rewrite(&cfg.order, |cursor, check| {
        if let Some(count) = counts[check]
            && let Some(element) = Element::of(cursor.function, check)
        {
            let failed = element.test(cursor, count);
            cursor.function.set_failed(check, failed);
        }
        Outcome::Keep
    });
}

impl Element {
    fn of(function: &Function, check: Value) -> Option<Element> {
        let Op::Check { failed, .. } = function.op(check) else {
            return None;
        };
        let Op::Compare(UnsignedLessOrEqual, size, byte) = function.op(failed) else {
            return None;
        };
        let (sum, last) = function.split_addend(byte);
        let Op::Binary(Add, a, b) = function.op(sum) else {
            return None;
        };
        let (position, offset) = [(a, b), (b, a)]
            .into_iter()
            .find(|it| is_position(function, it.0))?;
        let (index, stride) = match function.split_factor(offset) {
            (index, stride @ 1..0x1_0000) if stride.count_ones() == 1 => (index, stride),
            _ => (offset, 1),
        };
        (0..1 << 30).contains(&last).then_some(Element {
            size,
            position,
            index,
            stride,
            last,
        })
    }

    fn share(&self) -> (i64, i64) {
        (self.stride, self.last / self.stride.max(LEAST_SHARED))
    }

    /// It is 0 for a pointer that lies before its object.
    fn count(self, cursor: &mut Cursor) -> Value {
        let lower = cursor.unary(Truncate, Type::I32, self.position);
        let position = cursor.unary(ZeroExtend, Type::I64, lower);
        let left = cursor.binary(Subtract, self.size, position);
        let rounded = cursor.binary_with(Add, left, self.stride - 1 - self.last);
        let count = cursor.binary_with(SignedShiftRight, rounded, self.stride.ilog2().into());
        cursor.binary_with(SignedMaximum, count, 0)
    }

    /// The exact test is computed anew, so that all of it goes to the cold block.
    fn test(self, cursor: &mut Cursor, count: Value) -> Value {
        let quick = cursor.compare(UnsignedLessOrEqual, count, self.index);
        let offset = cursor.binary_with(ShiftLeft, self.index, self.stride.ilog2().into());
        let first = cursor.binary(Add, self.position, offset);
        let last = cursor.binary_with(Add, first, self.last);
        let exact = cursor.compare(UnsignedLessOrEqual, self.size, last);
        let no = cursor.int(Type::BOOL, 0);
        cursor.emit(Op::Select(quick, exact, no), Type::BOOL)
    }
}

/// Whether the value is an expanded `ObjectOffset`.
fn is_position(function: &Function, value: Value) -> bool {
    matches!(function.op(value), Op::Binary(Subtract, _, start)
        if matches!(function.op(start), Op::Unary(ZeroExtend, load)
            if matches!(function.op(load), Op::Load { address, .. } if is_start_of_record(function, address))))
}

/// The offsets that may be negative, as those of a pointer that walks back, or into the middle of a
/// table. Each would take the cold way. It is a guess, which only speed depends on.
fn find_falling(function: &Function, cfg: &Cfg) -> SecondaryMap<Value, bool> {
    let mut falls = SecondaryMap::<Value, bool>::with_capacity(function.nodes.len());
    for &block in std::iter::repeat_n(&cfg.order, ROUNDS).flatten() {
        for &value in &function.blocks[block].body {
            let is_wide = function.type_of(value) == Type::I64;
            let is_negative = |it| function.as_int(it).is_some_and(|it| it < 0);
            falls[value] = match function.op(value) {
                Op::Unary(ZeroExtend, _) | Op::Compare(..) => false,
                Op::Binary(And | UnsignedShiftRight | UnsignedDivide | UnsignedRemainder, ..) => {
                    false
                }
                Op::Unary(SignExtend | Index, a) | Op::Binary(ShiftLeft, a, _) => falls[a],
                Op::Binary(Add | Multiply, a, b) | Op::Select(_, a, b) => {
                    falls[a] || falls[b] || is_wide && (is_negative(a) || is_negative(b))
                }
                _ => true,
            };
        }
        for edge in &function.blocks[block].edges {
            for (&argument, &parameter) in edge
                .arguments
                .iter()
                .zip(&function.blocks[edge.to].parameters)
            {
                falls[parameter] |= falls[argument];
            }
        }
    }
    falls
}
