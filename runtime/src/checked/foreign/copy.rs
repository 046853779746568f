//! Copies of what lies above the program's memory: a library's constants and static results,
//! and the environment.
//!
//! Each place has one copy, which is brought up to date whenever the place is handed over again.
//! So a loop that calls `localtime` takes no more memory, and each call overwrites the last
//! result, as it does without checks.

use core::ffi::{CStr, c_char};
use core::sync::atomic::{AtomicU32, Ordering};

use super::is_inside;
use crate::checked::list::List;
use crate::checked::record::{Origin, Pointer};
use crate::checked::{heap, memory, report};

/// A hash table of the copies. An entry never changes, so threads need no lock.
static BUCKETS: [AtomicU32; 1021] = [const { AtomicU32::new(0) }; _];

#[derive(Clone, Copy)]
struct Entry {
    original: usize,
    copy: Pointer,
    next: u32,
}

/// Null for null.
pub fn string(text: *const c_char) -> Pointer {
    // SAFETY: the declared type says that it is a string.
    let length = (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.count_bytes());
    object(text.cast(), length.unwrap_or(0) + 1)
}

/// An array of strings, which ends with a null pointer or after `limit` of them.
pub fn strings(list: *const *const c_char, limit: usize) -> Pointer {
    let mut items = List::new();
    while items.len() < limit && items.last() != Some(&Pointer::NULL) {
        // SAFETY: the array has not ended.
        items.push(string(unsafe { *list.add(items.len()) }));
    }
    let copy = place_for(list as usize, size_of_val(&*items));
    memory::store_slice(copy.address(), &items);
    copy
}

/// Null for null. What is inside the program's memory already needs no copy.
pub fn object(original: *const u8, size: usize) -> Pointer {
    if original.is_null() || is_inside(original as u64) {
        return Pointer(original as u64);
    }
    let copy = place_for(original as usize, size);
    // SAFETY: the declared type says that it has that size.
    let bytes = unsafe { core::slice::from_raw_parts(original, size) };
    memory::store_slice(copy.address(), bytes);
    copy
}

fn place_for(original: usize, size: usize) -> Pointer {
    let bucket = &BUCKETS[original % BUCKETS.len()];
    let first = bucket.load(Ordering::Acquire);
    let mut address = first;
    while address != 0 {
        let entry: Entry = memory::read(address);
        if entry.original == original && entry.copy.readable() as usize == size {
            return entry.copy;
        }
        address = entry.next;
    }
    let (copy, address) = (allocate(size), allocate(size_of::<Entry>()).address());
    let entry = Entry {
        original,
        copy,
        next: first,
    };
    memory::write(address, entry);
    bucket.store(address, Ordering::Release);
    copy
}

/// Zeroed memory that belongs to the library, so that the program cannot free it.
pub(super) fn allocate(size: usize) -> Pointer {
    let object = heap::allocate_zeros(size, Origin::Lent);
    if object.is_null() {
        report::out_of_memory();
    }
    object
}
