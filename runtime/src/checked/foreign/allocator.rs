//! The `malloc` that libraries get, in a program that takes pointers from them.
//!
//! The executable exports these functions under their usual names, which replaces the C library's
//! own. So a line from `readline` is a block like any other: it has bounds, and the program may
//! change it and free it. A library may also free a block of the program's.
//!
//! Before `main` starts, and in a thread that a library has started by itself, the program's heap
//! cannot be used. There the C library's own functions do the work.

use core::ffi::c_int;

use crate::checked::library::{allocation, system};
use crate::checked::record::{Origin, Pointer, Record};
use crate::checked::{heap, memory};
use crate::processor;

/// No call of the program's has made such a block, so it is no leak of the program's either.
const OF_LIBRARY: Origin = Origin::Block(0);

unsafe extern "C" {
    safe fn __libc_calloc(count: usize, size: usize) -> u64;
    safe fn __libc_memalign(alignment: usize, size: usize) -> u64;
    fn __libc_realloc(block: u64, size: usize) -> u64;
    fn __libc_free(block: u64);
}

/// The linker exports these only if something that it keeps refers to them.
#[inline(always)]
pub fn keep() {
    struct Exports(#[expect(dead_code, reason = "only the linker reads it")] [*const (); 8]);
    // SAFETY: the addresses are never used.
    unsafe impl Sync for Exports {}
    static EXPORTS: Exports = Exports([
        malloc as _,
        calloc as _,
        realloc as _,
        free as _,
        memalign as _,
        aligned_alloc as _,
        posix_memalign as _,
        malloc_usable_size as _,
    ]);
    core::hint::black_box(&EXPORTS);
}

pub fn is_on_own_stack() -> bool {
    u32::try_from(processor::frame_pointer()).is_ok()
}

/// The record of a block of the program's heap. The C library's own may lie among those.
fn own(block: u64) -> Option<Record> {
    heap::block_at(u32::try_from(block).ok()?)
}

#[unsafe(export_name = "__atomc_export_malloc")]
extern "C" fn malloc(size: usize) -> u64 {
    calloc(size, 1)
}

#[unsafe(export_name = "__atomc_export_calloc")]
extern "C" fn calloc(count: usize, size: usize) -> u64 {
    match is_on_own_stack() {
        true => plain(heap::allocate_zeros(count.saturating_mul(size), OF_LIBRARY)),
        false => __libc_calloc(count, size),
    }
}

#[unsafe(export_name = "__atomc_export_realloc")]
extern "C" fn realloc(block: u64, size: usize) -> u64 {
    if block == 0 {
        return malloc(size);
    }
    if own(block).is_none() {
        // SAFETY: the block is the C library's.
        return unsafe { __libc_realloc(block, size) };
    }
    let kept = malloc_usable_size(block).min(size);
    if !is_on_own_stack() {
        let new = malloc(size) as *mut u8;
        if !new.is_null() {
            // SAFETY: both blocks have that many bytes.
            unsafe { new.copy_from(block as *const u8, kept) };
        }
        return new as u64;
    }
    let new = allocation::resize(Pointer(block), size, 0);
    if !new.is_null() {
        memory::mark_set(new.address() + kept as u32, (size - kept) as u32);
    }
    new.address().into()
}

#[unsafe(export_name = "__atomc_export_free")]
extern "C" fn free(block: u64) {
    if own(block).is_none() {
        // SAFETY: the block is null, or the C library's.
        unsafe { __libc_free(block) };
    } else if is_on_own_stack() {
        allocation::resize(Pointer(block), 0, 0);
    }
}

#[unsafe(export_name = "__atomc_export_memalign")]
extern "C" fn memalign(alignment: usize, size: usize) -> u64 {
    if !is_on_own_stack() || alignment > 1 << 30 {
        return __libc_memalign(alignment, size);
    }
    let alignment = alignment.next_power_of_two().max(16) as u32;
    let block = heap::allocate_pooled(size, alignment, OF_LIBRARY);
    if !block.is_null() {
        memory::clear(memory::shadow(block.address()), size as u32);
    }
    plain(block)
}

#[unsafe(export_name = "__atomc_export_aligned_alloc")]
extern "C" fn aligned_alloc(alignment: usize, size: usize) -> u64 {
    memalign(alignment, size)
}

#[unsafe(export_name = "__atomc_export_posix_memalign")]
extern "C" fn posix_memalign(result: &mut u64, alignment: usize, size: usize) -> c_int {
    if !alignment.is_power_of_two() || alignment < size_of::<usize>() {
        return system::EINVAL;
    }
    match memalign(alignment, size) {
        0 => system::ENOMEM,
        block => {
            *result = block;
            0
        }
    }
}

/// The C library exports its own under no second name, so for its blocks this gives 0.
#[unsafe(export_name = "__atomc_export_malloc_usable_size")]
extern "C" fn malloc_usable_size(block: u64) -> usize {
    own(block).map_or(0, |record| record.size() as usize)
}

fn plain(block: Pointer) -> u64 {
    allocation::or_no_memory(block).address().into()
}
