//! Turns the question "is this access outside its object?" into one comparison.
//!
//! What depends only on the pointer is kept apart from what depends on the index, so that it can
//! be shared between accesses and moved out of loops.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::BinaryOp::*;
use crate::Condition::*;
use crate::analysis::{Cfg, Dominators, Roots, sound_opens};
use crate::edit::Outcome;
use crate::emit::{Cursor, Emit};
use crate::memory_map::STACK_BOTTOM;
use crate::program::{Argument, Constant};
use crate::{Access, Block, Context, Function, Op, Type, UnaryOp, Value};

/// What is known of a pointer's object.
#[derive(Clone, Copy)]
struct Extent {
    /// How far the pointer is into the object, or `None` if it is at the start.
    position: Option<Value>,
    size: Value,
}

/// The operands of an [`Op::Outside`].
#[derive(Clone, Copy)]
struct Question {
    pointer: Value,
    offset: Value,
    width: u32,
    access: Access,
}

/// Asks the object's record every time.
pub(crate) fn from_records(function: &mut Function, _: Context) {
    answer_all(function, &Cfg::of(function), |cursor, question| {
        let Question {
            pointer,
            offset,
            width,
            access,
        } = question;
        let position = Some(cursor.unary(UnaryOp::ObjectOffset, Type::I64, pointer));
        let size = cursor.emit(Op::ObjectSize(pointer, access), Type::I64);
        in_bytes(cursor, Extent { position, size }, offset, width)
    });
}

/// Uses what is known of the object, and picks the cheapest form of the comparison.
pub(crate) fn from_facts(function: &mut Function, context: Context) {
    let cfg = Cfg::of(function);
    let mut objects = Objects {
        context,
        sound_opens: sound_opens(function, &cfg, &Roots::of(function, &cfg)),
        read_first: FxHashMap::default(),
    };
    objects.share_sizes(function, &cfg);
    answer_all(function, &cfg, |cursor, question| {
        let extent = objects.extent(cursor, question);
        outside(cursor, extent, question.offset, question.width)
    });
}

fn answer_all(
    function: &mut Function,
    cfg: &Cfg,
    mut answer: impl FnMut(&mut Cursor, Question) -> Value,
) {
    function.rewrite(&cfg.order, |cursor, value| {
        let Op::Outside {
            pointer,
            offset,
            width,
            access,
        } = cursor.function.op(value)
        else {
            return Outcome::Keep;
        };
        let question = Question {
            pointer,
            offset,
            width,
            access,
        };
        Outcome::Replace(answer(cursor, question))
    });
}

/// What is known of the objects that a function's pointers lead to.
struct Objects<'a> {
    context: Context<'a>,
    sound_opens: FxHashSet<Value>,
    /// A parameter whose object outlives the call has its record read once, at the start.
    read_first: FxHashMap<Op, Value>,
}

impl Objects<'_> {
    /// An object may be written either as far as it may be read, or not at all, and that does not
    /// change while it lives. So the size that a pointer's first check asks for serves all its
    /// later ones. If that was a read, the first write also asks whether it may write at all.
    fn share_sizes(&self, function: &mut Function, cfg: &Cfg) {
        let dominators = Dominators::of(function, cfg);
        let (mut firsts, mut writes) = (FxHashMap::default(), FxHashMap::default());
        function.rewrite(&dominators.preorder, |cursor, check| {
            let Op::Check { failed, .. } = cursor.function.op(check) else {
                return Outcome::Keep;
            };
            let Op::Outside {
                pointer,
                offset,
                width: width @ 1..,
                access,
            } = cursor.function.op(failed)
            else {
                return Outcome::Keep;
            };
            if self.sound_opens.contains(&pointer)
                || self.known(cursor.function, pointer).sizes.is_some()
            {
                return Outcome::Keep;
            }
            let block = cursor.block;
            // Gives the access of the check above this one, or else makes this one the latest.
            let above = |checks: &mut FxHashMap<Value, (Block, Access)>| {
                let found = checks
                    .get(&pointer)
                    .copied()
                    .filter(|it| dominators.dominates(it.0, block));
                checks.insert(pointer, found.unwrap_or((block, access)));
                found.map(|it| it.1)
            };
            let Some(first) = above(&mut firsts).filter(|&first| first != access) else {
                return Outcome::Keep;
            };
            if access == Access::Write && above(&mut writes).is_none() {
                let size = cursor.emit(Op::ObjectSize(pointer, access), Type::I64);
                let is_constant = cursor.compare_with(Equal, size, 0);
                let copy = cursor.function.copy_instruction(check, block, |it| it);
                cursor.function.set_failed(copy, is_constant);
            }
            let outside = Op::Outside {
                pointer,
                offset,
                width,
                access: first,
            };
            let outside = cursor.emit(outside, Type::BOOL);
            cursor.function.set_failed(check, outside);
            Outcome::Keep
        });
    }

    fn known(&self, function: &Function, pointer: Value) -> Argument {
        match Constant::of(function, pointer) {
            Some(constant @ Constant::Tagged { .. }) => {
                (self.context.declarations).extend(Argument::UNKNOWN, constant)
            }
            _ => self.context.argument(function, pointer),
        }
    }

    fn extent(&mut self, cursor: &mut Cursor, question: Question) -> Extent {
        let (function, pointer) = (&*cursor.function, question.pointer);
        if let Op::Open { size, .. } = function.op(pointer)
            && self.sound_opens.contains(&pointer)
        {
            let position = None;
            return Extent { position, size };
        }
        let known = self.known(function, pointer);
        let size = self.size(cursor, question, known);
        let is_at_start = known.sizes.is_some();
        let position =
            (!is_at_start).then(|| cursor.unary(UnaryOp::ObjectOffset, Type::I64, pointer));
        Extent { position, size }
    }

    fn size(&mut self, cursor: &mut Cursor, question: Question, known: Argument) -> Value {
        let Question {
            pointer,
            offset,
            width,
            access,
        } = question;
        let sizes = (known.sizes).filter(|_| access == Access::Read || known.is_writable);
        let start = cursor.function.as_int(offset);
        let end = start.and_then(|start| u64::try_from(start).ok()?.checked_add(width.into()));
        let outlives_call = known.is_global || known.sizes.is_some();
        match sizes {
            Some((least, greatest)) if least == greatest || end.is_some_and(|end| end <= least) => {
                cursor.int(Type::I64, least as i64)
            }
            _ if outlives_call && cursor.function.parameter_index(pointer).is_some() => {
                // Where writing is known to be allowed, reads and writes share one size.
                let op = Op::ObjectSize(pointer, sizes.map_or(access, |_| Access::Read));
                *(self.read_first.entry(op)).or_insert_with(|| at_start(cursor, op))
            }
            _ => cursor.emit(Op::ObjectSize(pointer, access), Type::I64),
        }
    }
}

fn at_start(cursor: &mut Cursor, op: Op) -> Value {
    let value = cursor.function.new_node(op, Type::I64, cursor.position);
    cursor.function.blocks[Function::ENTRY]
        .body
        .insert(0, value);
    value
}

fn outside(cursor: &mut Cursor, extent: Extent, offset: Value, width: u32) -> Value {
    const LARGEST_OFFSET: i64 = u32::MAX as i64;
    if let Some(start) = cursor.function.as_int(offset)
        && start.unsigned_abs().saturating_add(width.into()) < STACK_BOTTOM.into()
    {
        return field_outside(cursor, extent, start, start + i64::from(width));
    }
    let (scaled, addend) = cursor.function.split_addend(offset);
    let (index, stride) = cursor.function.split_factor(scaled);
    let is_small = matches!(
        cursor.function.op(index),
        Op::Unary(
            UnaryOp::Index | UnaryOp::SignExtend | UnaryOp::ZeroExtend,
            _
        )
    );
    let is_element = is_small
        && (2..=LARGEST_OFFSET / 4).contains(&stride)
        && addend.abs_diff(0) <= LARGEST_OFFSET as u64;
    if !is_element {
        return in_bytes(cursor, extent, offset, width);
    }
    let end_in_element = addend.rem_euclid(stride) + i64::from(width);
    let index = cursor.binary_with(Add, index, addend.div_euclid(stride));
    match (extent.position, cursor.function.as_int(extent.size)) {
        (None, Some(size)) => {
            let count = cursor.int(
                Type::I64,
                ((size - end_in_element).div_euclid(stride) + 1).max(0),
            );
            cursor.compare(UnsignedLessOrEqual, count, index)
        }
        (None, _)
            if stride.count_ones() == 1 && addend % stride == 0 && i64::from(width) == stride =>
        {
            let count = cursor.binary_with(UnsignedShiftRight, extent.size, stride.ilog2().into());
            cursor.compare(UnsignedLessOrEqual, count, index)
        }
        _ => in_bytes(cursor, extent, offset, width),
    }
}

/// All the fields of a struct compare constants with the same two numbers: the pointer's place in
/// its object, and the bytes that are left. The place can be negative, as for an array that counts
/// from 1. A field is so near that 32 bits hold all the sums.
fn field_outside(cursor: &mut Cursor, extent: Extent, start: i64, end: i64) -> Value {
    let Some(position) = extent.position else {
        let end = cursor.int(Type::I64, if start < 0 { i64::MAX } else { end });
        return cursor.compare(SignedLess, extent.size, end);
    };
    let [position, size] =
        [position, extent.size].map(|it| cursor.unary(UnaryOp::Truncate, Type::I32, it));
    let left = cursor.binary(Subtract, size, position);
    let is_before = cursor.compare_with(SignedLess, position, -start);
    let is_beyond = cursor.compare_with(SignedLess, left, end);
    cursor.binary(Or, is_before, is_beyond)
}

/// A negative offset is a huge one without its sign, so one comparison tests both ends. It is
/// made on the last byte: only a misaligned pointer can straddle the start of an object.
fn in_bytes(cursor: &mut Cursor, extent: Extent, offset: Value, width: u32) -> Value {
    let first = (extent.position).map_or(offset, |position| cursor.binary(Add, position, offset));
    let last = cursor.binary_with(Add, first, i64::from(width.max(1)) - 1);
    cursor.compare(UnsignedLessOrEqual, extent.size, last)
}
