//! `malloc` and related functions. Each notes where its call returns to, for later reports.

use super::system::{EINVAL, ENOMEM, set_errno};
use crate::checked::record::{Origin, Pointer, Record};
use crate::checked::{heap, memory, narrow, report};
use crate::processor::return_address;

#[unsafe(export_name = "__atomc_checked_malloc")]
extern "C" fn malloc(size: usize) -> Pointer {
    or_no_memory(heap::allocate(size, Origin::Block(return_address())))
}

#[unsafe(export_name = "__atomc_checked_calloc")]
extern "C" fn calloc(count: usize, size: usize) -> Pointer {
    or_no_memory(heap::allocate_zeros(
        count.saturating_mul(size),
        Origin::Block(return_address()),
    ))
}

#[unsafe(export_name = "__atomc_checked_aligned_alloc")]
extern "C" fn aligned_alloc(alignment: usize, size: usize) -> Pointer {
    let Some(alignment) = alignment
        .checked_next_power_of_two()
        .and_then(|it| u32::try_from(it).ok())
    else {
        set_errno(EINVAL);
        return Pointer::NULL;
    };
    or_no_memory(heap::allocate_pooled(
        size,
        alignment.max(16),
        Origin::Block(return_address()),
    ))
}

#[unsafe(export_name = "__atomc_checked_realloc")]
extern "C" fn realloc(block: Pointer, size: usize) -> Pointer {
    resize(block, size, return_address())
}

#[unsafe(export_name = "__atomc_checked_free")]
extern "C" fn free(block: Pointer) {
    if !block.is_null() {
        heap::free(live_block(block), return_address());
    }
}

#[unsafe(export_name = "__atomc_checked_strdup")]
extern "C" fn strdup(text: Pointer) -> Pointer {
    duplicate(text.argument(0).string::<u8>())
}

#[unsafe(export_name = "__atomc_checked_strndup")]
extern "C" fn strndup(text: Pointer, count: usize) -> Pointer {
    duplicate(text.argument(0).prefix::<u8>(count))
}

/// A new block that holds these characters and a final 0.
pub fn duplicate<C: super::argument::Character>(text: &[C]) -> Pointer {
    let size = size_of_val(text);
    let block = heap::allocate(size + size_of::<C>(), Origin::Block(report::program_call()));
    if !block.is_null() {
        memory::store_slice(block.address(), text);
        memory::store(block.address() + size as u32, C::from(0));
    }
    or_no_memory(block)
}

pub fn resize(block: Pointer, size: usize, call: u32) -> Pointer {
    if block.is_null() {
        return or_no_memory(heap::allocate(size, Origin::Block(call)));
    }
    if size == 0 {
        heap::free(live_block(block), call);
        return Pointer::NULL;
    }
    or_no_memory(heap::reallocate(live_block(block), size, call))
}

#[inline]
fn live_block(block: Pointer) -> Record {
    let record = block.record();
    match starts_live_block(block, record) {
        true => record,
        false => find_block(block),
    }
}

/// The pointer may have come through an integer, or from an array at the start of a struct.
#[cold]
fn find_block(block: Pointer) -> Record {
    let found = match block.record() {
        Record::WILDCARD => heap::block_at(block.address()),
        record => Some(narrow::whole_of(record)).filter(|_| !record.is_dead()),
    };
    match found {
        Some(record) if starts_live_block(block, record) => record,
        Some(record) => Pointer::new(record, block.address())
            .argument(0)
            .fault()
            .bad_free(),
        None => block.argument(0).fault().bad_free(),
    }
}

#[inline]
fn starts_live_block(block: Pointer, record: Record) -> bool {
    record.start().get() == block.address()
        && matches!(record.origin(), Origin::Block(_))
        && !record.is_dead()
}

#[inline]
pub fn or_no_memory(block: Pointer) -> Pointer {
    if block.is_null() {
        set_errno(ENOMEM);
    }
    block
}
