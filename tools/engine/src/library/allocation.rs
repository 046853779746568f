//! `malloc` and related functions.

use super::Function;
use super::argument::{Character, WHOLE};
use super::errno::{EINVAL, ENOMEM};
use crate::call::{Argument, Call, Outcome};
use crate::memory::{Origin, Pointer};

const ALIGNMENT: u32 = 16;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "malloc" => |call| Ok(allocate(call, call.word(0), ALIGNMENT).0),
        "calloc" => calloc,
        "aligned_alloc" => aligned_alloc,
        "realloc" => |call| Ok(resize(call, call.pointer(0), call.word(1))?.0),
        "free" => free,
        "strdup" => |call| strndup(call, WHOLE),
        "strndup" => |call| strndup(call, call.word(1)),
        _ => return None,
    })
}

fn allocate(call: &mut Call, size: u64, alignment: u32) -> Pointer {
    let origin = Origin::Block(call.caller());
    let block = call.memory.allocate(size, alignment, origin);
    or_no_memory(call, block)
}

fn or_no_memory(call: &mut Call, block: Option<Pointer>) -> Pointer {
    block.unwrap_or_else(|| {
        call.set_errno(ENOMEM);
        Pointer::NULL
    })
}

fn calloc(call: &mut Call) -> Outcome {
    let size = call.word(0).saturating_mul(call.word(1));
    let block = allocate(call, size, ALIGNMENT);
    if !block.is_null() {
        call.memory.fill(block.address(), 0, size as u32);
    }
    Ok(block.0)
}

fn aligned_alloc(call: &mut Call) -> Outcome {
    let alignment = u32::try_from(call.word(0)).ok();
    match alignment.and_then(u32::checked_next_power_of_two) {
        Some(alignment) => Ok(allocate(call, call.word(1), alignment.max(ALIGNMENT)).0),
        None => call.fail(EINVAL, 0),
    }
}

pub(super) fn resize(call: &mut Call, block: Argument, size: u64) -> Outcome<Pointer> {
    if block.pointer.is_null() {
        return Ok(allocate(call, size, ALIGNMENT));
    }
    if size == 0 {
        call.free(block)?;
        return Ok(Pointer::NULL);
    }
    let moved = call.reallocate(block, size)?;
    Ok(or_no_memory(call, moved))
}

fn free(call: &mut Call) -> Outcome {
    if call.word(0) != 0 {
        call.free(call.pointer(0))?;
    }
    Ok(0)
}

fn strndup(call: &mut Call, limit: u64) -> Outcome {
    let text = call.text_at::<u8>(call.pointer(0), limit)?;
    Ok(duplicate(call, text))
}

/// A new block that holds these characters and a final 0.
pub(super) fn duplicate<C: Character>(call: &mut Call, mut text: Vec<C>) -> u64 {
    text.push(0.into());
    let block = allocate(call, size_of_val(&*text) as u64, ALIGNMENT);
    if !block.is_null() {
        call.memory.store_bytes(block.address(), &C::encode(&text));
    }
    block.0
}
