//! Keeps a record in the frame, if no pointer with its tag can outlive its object.
//!
//! A record of the pool outlives its object, to catch a dangling pointer. That takes calls of the
//! runtime. For a local or a field whose pointer no callee keeps, a few stores do. No tag can lead
//! into the stack, so the record goes in the shadow of a slot that is otherwise unused.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::late_opens;
use crate::BinaryOp::*;
use crate::analysis::{Aliases, Cfg, Roots, sound_opens};
use crate::edit::Outcome;
use crate::emit::{Cursor, Emit};
use crate::memory_map::{
    NULL_RECORD, POOLED_RECORD_SIZE, RECORD_ORIGIN, RECORD_PARTS, RECORD_READABLE, RECORD_SIZE,
    RECORD_START, RECORD_WHOLE, RECORD_WRITABLE,
};
use crate::site::SiteId;
use crate::{
    Access, Block, Condition, Context, Edge, Exit, Function, Op, SlotData, Type, UnaryOp, Value,
};

/// For each pointer that has got a record in the frame, the slot of that record.
type Slots = FxHashMap<Value, Value>;

pub(crate) fn run(function: &mut Function, context: Context) {
    let has = |function: &Function, is_wanted: fn(Op) -> bool| {
        let mut instructions = function.blocks.values().flat_map(|block| &block.body);
        instructions.any(|&value| is_wanted(function.op(value)))
    };
    let (mut cfg, mut slots) = (Cfg::of(function), Slots::default());
    if has(function, |op| matches!(op, Op::Open { .. })) {
        open_locals(function, context, &cfg, &mut slots);
        cfg = Cfg::of(function);
    }
    if has(function, |op| matches!(op, Op::Narrow { .. })) {
        narrow_arguments(function, context, &cfg, &mut slots);
    }
    for &block in cfg.order.iter().filter(|_| !slots.is_empty()) {
        // From the end, so that splitting the block leaves the earlier instructions in place.
        for at in (0..function.blocks[block].body.len()).rev() {
            if let Op::Close(pointer) = function.op(function.blocks[block].body[at])
                && let Some(&slot) = slots.get(&pointer)
            {
                close(function, block, at, slot);
            }
        }
    }
}

fn open_locals(function: &mut Function, context: Context, cfg: &Cfg, slots: &mut Slots) {
    let aliases = Aliases::of(function, cfg, context);
    let mut brief = sound_opens(function, cfg, &Roots::of(function, cfg));
    let mut moves = late_opens::find(function, cfg, &brief);
    brief.retain(|&open| !aliases.may_be_kept(function, open));
    // A `Close` looks for parts, even where the rest of the record is not written.
    function.rewrite(&cfg.order, |cursor, open| {
        if brief.contains(&open) {
            slots.insert(open, new_slot(cursor));
        }
        Outcome::Keep
    });
    for it in moves.extract_if(.., |it| brief.contains(&it.open)) {
        it.make(function, None);
    }
    function.rewrite(&cfg.order, |cursor, open| {
        if let Op::Open {
            address,
            size,
            site,
        } = cursor.function.op(open)
            && let Some(&slot) = slots.get(&open)
        {
            let record = describe(cursor, slot, address, [size; 2], site);
            cursor.function.nodes[open].op = Op::Binary(Tag, address, record);
        }
        Outcome::Keep
    });
    if !moves.is_empty() {
        late_opens::move_pooled(function, &moves);
    }
}

/// Gives a field or a row a record for the time of one call.
fn narrow_arguments(function: &mut Function, context: Context, cfg: &Cfg, slots: &mut Slots) {
    let (homes, mut uses) = (
        function.homes(&cfg.order),
        SecondaryMap::<Value, u32>::new(),
    );
    for data in cfg.order.iter().map(|&block| &function.blocks[block]) {
        let is_report = |&&it: &&Value| matches!(function.op(it), Op::Check { .. });
        for &value in data.body.iter().filter(|it| !is_report(it)) {
            function.for_each_operand(value, |operand| uses[operand] += 1);
        }
        data.exit_operands().for_each(|operand| uses[operand] += 1);
    }
    for &block in &cfg.order {
        for value in std::mem::take(&mut function.blocks[block].body) {
            let mut cursor = function.cursor(block, function.nodes[value].position);
            let mut operands = Vec::new();
            (cursor.function).for_each_operand(value, |operand| operands.push(operand));
            let mut closes = Vec::new();
            // The first operand of a call is its callee.
            for (index, argument) in operands.iter_mut().skip(1).enumerate() {
                if let Op::Narrow {
                    pointer,
                    size,
                    site,
                } = cursor.function.op(*argument)
                    && (homes[*argument], uses[*argument]) == (block, 1)
                    && is_borrowed(cursor.function, context, value, index, uses[value] > 0)
                {
                    let slot;
                    (*argument, slot) = narrow(&mut cursor, pointer, size, site);
                    slots.insert(*argument, slot);
                    closes.push(Op::Close(*argument));
                }
            }
            if !closes.is_empty() {
                cursor.function.set_operands(value, operands);
            }
            cursor.function.blocks[block].body.push(value);
            // The library makes no records for the parts of a part.
            if !closes.is_empty() && context.library_call(cursor.function, value).is_none() {
                closes
                    .into_iter()
                    .for_each(|it| _ = cursor.emit(it, Type::Void));
            }
        }
    }
}

/// Whether `call` is one that forgets this argument, and ends the life of no object.
fn is_borrowed(
    function: &Function,
    context: Context,
    call: Value,
    index: usize,
    is_used: bool,
) -> bool {
    let Op::Call {
        callee, signature, ..
    } = function.op(call)
    else {
        return false;
    };
    let Context {
        declarations,
        facts,
        ..
    } = context;
    let only_returns_it =
        (context.library_call(function, call)).is_some_and(|(name, _)| !name.starts_with("strto"));
    let callee = declarations.callee(function, callee, signature);
    (only_returns_it && !is_used || !facts.keeps(declarations, callee, signature, index))
        && !facts.changes(declarations, callee, [].into_iter()).frees
}

fn field(cursor: &mut Cursor, slot: Value, offset: u32) -> Value {
    let record = cursor.unary(UnaryOp::Shadow, Type::POINTER, slot);
    cursor.binary_with(PointerAdd, record, offset.into())
}

fn set_field(cursor: &mut Cursor, slot: Value, offset: u32, value: Value) {
    let to = field(cursor, slot, offset);
    let value = cursor.unary(UnaryOp::Truncate, Type::I32, value);
    cursor.store(to, value);
}

/// For a record that has no parts yet.
fn new_slot(cursor: &mut Cursor) -> Value {
    let slot = cursor.function.slots.push(SlotData {
        size: POOLED_RECORD_SIZE.into(),
        align: RECORD_SIZE,
    });
    let (slot, none) = (cursor.address(Op::Slot(slot)), cursor.int(Type::I64, 0));
    set_field(cursor, slot, RECORD_PARTS, none);
    slot
}

/// `sizes` are those for reading and for writing. Gives the address of the record.
fn describe(
    cursor: &mut Cursor,
    slot: Value,
    address: Value,
    sizes: [Value; 2],
    site: SiteId,
) -> Value {
    for (offset, value) in [
        (RECORD_START, address),
        (RECORD_READABLE, sizes[0]),
        (RECORD_WRITABLE, sizes[1]),
        (RECORD_ORIGIN, cursor.address(Op::Site(site))),
    ] {
        set_field(cursor, slot, offset, value);
    }
    field(cursor, slot, 0)
}

/// What `__atomc_narrow` does: a part gets bounds of its own if it is less than a known object.
fn narrow(cursor: &mut Cursor, pointer: Value, size: u32, site: SiteId) -> (Value, Value) {
    let [size, none] = [size.into(), 0].map(|it| cursor.int(Type::I64, it));
    let [readable, writable] =
        [Access::Read, Access::Write].map(|it| cursor.emit(Op::ObjectSize(pointer, it), Type::I64));
    let writable = cursor.emit(Op::Select(writable, size, none), Type::I64);
    let address = cursor.unary(UnaryOp::Untag, Type::POINTER, pointer);
    let slot = new_slot(cursor);
    let record = describe(cursor, slot, address, [size, writable], site);
    let mut part = cursor.binary(Tag, address, record);
    let tag = cursor.binary_with(UnsignedShiftRight, pointer, 32);
    let whole = cursor.binary_with(Add, tag, NULL_RECORD.into());
    set_field(cursor, slot, RECORD_WHOLE, whole);

    let position = cursor.unary(UnaryOp::ObjectOffset, Type::I64, pointer);
    let spare = cursor.binary(Subtract, readable, size);
    let is_less = cursor.compare(Condition::SignedLess, none, spare);
    let fits = cursor.compare(Condition::UnsignedLessOrEqual, position, spare);
    for holds in [tag, size, is_less, fits] {
        part = cursor.emit(Op::Select(holds, part, pointer), Type::POINTER);
    }
    (part, slot)
}

/// The runtime is needed only if the object's parts have got records of their own.
fn close(function: &mut Function, block: Block, at: usize, slot: Value) {
    let close = function.blocks[block].body[at];
    let (after, cold) = (function.split_around(block, at), function.new_block());
    let mut cursor = function.cursor(block, function.nodes[close].position);
    let address = field(&mut cursor, slot, RECORD_PARTS);
    let parts = cursor.load(Type::I32, address);
    function.blocks[block].set_exit(Exit::Branch(parts), [Edge::to(cold), Edge::to(after)]);

    // The pointer is made again, so that it need not be kept until here.
    let mut cursor = function.cursor(cold, function.nodes[close].position);
    let record = field(&mut cursor, slot, 0);
    let pointer = cursor.binary(Tag, slot, record);
    cursor.emit(Op::Close(pointer), Type::Void);
    function.blocks[cold].cold = true;
    function.jump(cold, Edge::to(after));
}
