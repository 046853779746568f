//! Keeps the record of a local in the frame, if no pointer to the local can outlive it.
//!
//! A record of the pool outlives its object, to catch a dangling pointer. That takes two calls of
//! the runtime. Where no callee keeps the pointer, a few stores do. No tag can lead into the
//! stack, so the record goes in the shadow of a slot that is otherwise unused.

use rustc_hash::FxHashMap;

use crate::BinaryOp::*;
use crate::analysis::{Aliases, Cfg, Roots, sound_opens};
use crate::edit::Outcome;
use crate::emit::{Cursor, Emit};
use crate::memory_map::{
    POOLED_RECORD_SIZE, RECORD_ORIGIN, RECORD_PARTS, RECORD_READABLE, RECORD_SIZE, RECORD_START,
    RECORD_WRITABLE,
};
use crate::site::SiteId;
use crate::{Block, Context, Edge, Exit, Function, Op, SlotData, Type, UnaryOp, Value};

pub(crate) fn run(function: &mut Function, context: Context) {
    let mut instructions = function.blocks.values().flat_map(|block| &block.body);
    if !instructions.any(|&value| matches!(function.op(value), Op::Open { .. })) {
        return;
    }
    let cfg = Cfg::of(function);
    let aliases = Aliases::of(function, &cfg, context);
    let mut brief = sound_opens(function, &cfg, &Roots::of(function, &cfg));
    brief.retain(|&open| !aliases.may_be_kept(function, open));

    // For each new pointer, the slot of its record.
    let mut slots = FxHashMap::default();
    function.rewrite(&cfg.order, |cursor, value| {
        match cursor.function.op(value) {
            Op::Open {
                address,
                size,
                site,
            } if brief.contains(&value) => {
                let slot = cursor.function.slots.push(SlotData {
                    size: POOLED_RECORD_SIZE.into(),
                    align: RECORD_SIZE,
                });
                let slot = cursor.address(Op::Slot(slot));
                let pointer = open(cursor, slot, address, size, site);
                slots.insert(pointer, slot);
                Outcome::Replace(pointer)
            }
            _ => Outcome::Keep,
        }
    });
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

fn field(cursor: &mut Cursor, slot: Value, offset: u32) -> Value {
    let record = cursor.unary(UnaryOp::Shadow, Type::POINTER, slot);
    cursor.binary_with(PointerAdd, record, offset.into())
}

fn open(cursor: &mut Cursor, slot: Value, address: Value, size: Value, site: SiteId) -> Value {
    let (site, none) = (cursor.address(Op::Site(site)), cursor.int(Type::I64, 0));
    for (offset, value) in [
        (RECORD_START, address),
        (RECORD_READABLE, size),
        (RECORD_WRITABLE, size),
        (RECORD_ORIGIN, site),
        (RECORD_PARTS, none),
    ] {
        let to = field(cursor, slot, offset);
        let value = cursor.unary(UnaryOp::Truncate, Type::I32, value);
        cursor.store(to, value);
    }
    let record = field(cursor, slot, 0);
    cursor.binary(Tag, address, record)
}

/// The runtime is needed only if the local's fields have got records of their own.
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
