//! `_Thread_local` variables.
//!
//! The C library keeps each thread's variables where checked code may not reach. So they serve only
//! as first values: when a thread first uses one, it gets a copy on the heap.

use core::cell::Cell;

use super::heap;
use super::lock::{has_threads, lock};
use super::memory::{self, State};
use super::record::{Origin, Pointer, Record};
use super::threads::pthread::{new_key, pthread_getspecific, pthread_setspecific};
use crate::c;

/// What the compiler writes as a variable's record. Each thread has its own.
#[repr(C)]
struct Description {
    /// The record of the copy, or 0.
    copy: Cell<u32>,
    size: u32,
    writable: u32,
    site: u32,
}

/// An entry in the list of a thread's copies.
struct Entry {
    description: &'static Description,
    next: *mut Entry,
    /// Whether the destructors of the program's own keys have had their first chance.
    may_end: bool,
}

/// Holds that list. Its destructor runs when a thread ends, but not when the program does.
static KEY: State<Option<u32>> = State::new(None);

#[unsafe(export_name = "__atomc_thread_copy")]
extern "C" fn thread_copy(
    description: &'static Description,
    first: *const u8,
    align: u32,
) -> Pointer {
    if description.copy.get() == 0 {
        make_copy(description, first, align);
    }
    Record(description.copy.get()).pointer()
}

#[cold]
fn make_copy(description: &'static Description, first: *const u8, align: u32) {
    let size = description.size as usize;
    let copy = heap::allocate_pooled(size, align.max(16), Origin::Declared(description.site));
    if copy.is_null() {
        c::abort();
    }
    // SAFETY: the variable has that size.
    memory::store_slice(copy.address(), unsafe {
        core::slice::from_raw_parts(first, size)
    });
    copy.record().writable().set(description.writable);
    description.copy.set(copy.record().0);
    if has_threads() {
        remember(description);
    }
}

fn remember(description: &'static Description) {
    let _guard = lock();
    let entry = c::malloc(size_of::<Entry>()).cast::<Entry>();
    let key = KEY.get().unwrap_or_else(|| new_key(end_thread));
    if entry.is_null() {
        c::abort();
    }
    KEY.set(Some(key));
    let (next, may_end) = (pthread_getspecific(key) as *mut Entry, false);
    // SAFETY: the block is new, and large enough.
    unsafe {
        entry.write(Entry {
            description,
            next,
            may_end,
        })
    };
    pthread_setspecific(key, entry as u64);
}

extern "C" fn end_thread(first: u64) {
    let mut entry = first as *mut Entry;
    // A key that is set again gets another call, after those of all the other keys.
    // SAFETY: `remember` made the entry.
    if !core::mem::replace(unsafe { &mut (*entry).may_end }, true) {
        pthread_setspecific(KEY.get().unwrap_or(0), first);
        return;
    }
    while !entry.is_null() {
        // SAFETY: `remember` made each entry, and nothing else has the list now.
        let Entry {
            description, next, ..
        } = unsafe { entry.read() };
        heap::free(Record(description.copy.take()), 0);
        // SAFETY: as above.
        unsafe { c::free(entry.cast()) };
        entry = next;
    }
}
