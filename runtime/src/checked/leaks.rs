//! Looks for leaks when the program ends: on request, and under valgrind.
//!
//! While leaks are watched, every block has a record from the pool, so one pass over the pool
//! finds all. A block is *lost* if no chain of pointers leads to it from a global or a stack.

use core::ops::Range;

use atomc_contract::memory_map::IMAGE_START;
use atomc_contract::report::Leak;

use super::lock::lock;
use super::memory::{self, State};
use super::record::{Origin, Pointer, Record};
use super::report::{self, Trace};
use super::{heap, heap_log, narrow, pool, threads, valgrind};
use crate::processor;

/// Leaks from further calls count only in the total.
const MOST_CALLS: usize = 10;
const MOST_KEYS: u32 = 1024;

static ARE_WATCHED: State<bool> = State::new(false);
static IS_SEARCH_DUE: State<bool> = State::new(false);
/// Whether a block is a leak even if it is not lost.
static COUNTS_ALL: State<bool> = State::new(false);

/// `pthread_getspecific`, once the program has used a key. The library keeps the main thread's
/// values where no search would look.
pub static VALUE_OF_KEY: State<Option<extern "C" fn(u32) -> Pointer>> = State::new(None);

pub fn are_watched() -> bool {
    ARE_WATCHED.get()
}

/// Valgrind writes its own summary, and needs only the marks.
pub fn watch_for_valgrind() {
    watch(mark_reachable);
}

pub fn watch_lost() {
    if !IS_SEARCH_DUE.replace(true) {
        watch(search);
    }
}

#[unsafe(export_name = "__atomc_watch_leaks")]
extern "C" fn watch_all() {
    COUNTS_ALL.set(true);
    watch_lost();
}

/// This comes first, so `at_exit` comes after all the program's own exit handlers.
fn watch(at_exit: extern "C" fn()) {
    ARE_WATCHED.set(true);
    heap::leave_quick_path();
    crate::exit::atexit(at_exit);
}

/// Where the program's call for this block returns to. A library's own blocks have no such call.
pub fn allocating_call(record: Record) -> Option<u32> {
    match record.origin() {
        Origin::Block(call @ 1..) => Some(call),
        _ => None,
    }
}

extern "C" fn search() {
    crate::constructors::destruct();
    let _guard = lock();
    mark_reachable();
    let is_leak = |record: &Record| COUNTS_ALL.get() || !is_marked(*record);
    let (mut calls, mut leaks) = ([0; MOST_CALLS], [Leak::default(); MOST_CALLS]);
    let mut total = Leak::default();
    for record in pool::live().filter(is_leak) {
        let Some(call) = allocating_call(record) else {
            continue;
        };
        let index = calls.iter().position(|&known| known == call || known == 0);
        if let Some(index) = index.filter(|&index| calls[index] == 0) {
            (calls[index], leaks[index].call) = (call, heap_log::chain(record, call));
        }
        for leak in index
            .map(|it| &mut leaks[it])
            .into_iter()
            .chain([&mut total])
        {
            leak.blocks += 1;
            leak.bytes += u64::from(record.size());
        }
    }
    if total.blocks > 0 {
        total.call = leaks[0].call;
        let are_lost = !COUNTS_ALL.get();
        report::stop(Trace::EMPTY, |report, _| {
            report.leaks(&total, &leaks, are_lost)
        });
    }
}

/// Marks the blocks that are not lost, as a garbage collector would.
pub extern "C" fn mark_reachable() {
    let _guard = lock();
    // It is not known how much of another thread's stack is in use, so all of it is read.
    valgrind::quietly(mark_from_roots);
}

#[inline(never)]
fn mark_from_roots() {
    let mut marker = Marker { waiting: 0 };
    let in_heap = || pool::live().filter(|&it| heap::block_at(it.start().get()) == Some(it));
    for record in in_heap() {
        memory::write(record.payload(), 0u64);
    }
    // A variable-length array, or memory of the library's, is as good as a variable.
    for record in in_heap().filter(|&it| allocating_call(it).is_none()) {
        marker.mark(record);
    }
    marker.scan(IMAGE_START..memory::image_end(), false);
    if let Some(value_of) = VALUE_OF_KEY.get() {
        (0..MOST_KEYS).for_each(|key| marker.follow(value_of(key)));
    }
    let here = processor::frame_pointer() as u32;
    // What is left on the stack of `main` once it has returned are no variables.
    let threads = threads::all().skip(threads::MAIN.has_returned.get().into());
    for stack in threads.map(|thread| thread.stack.get()) {
        let is_ours = (stack.bottom..stack.top).contains(&here);
        marker.scan(if is_ours { here } else { stack.bottom }..stack.top, false);
    }
    while marker.waiting != 0 {
        let block = Record(marker.waiting);
        marker.waiting = block.next().get();
        marker.scan(
            block.start().get()..block.start().get() + block.size(),
            true,
        );
    }
}

/// The mark is the block's plain address. Valgrind cannot read tagged pointers, but it finds that.
fn is_marked(block: Record) -> bool {
    memory::read::<u64>(block.payload()) != 0
}

struct Marker {
    /// A list of the marked blocks that are still to be scanned.
    waiting: u32,
}

impl Marker {
    /// What is unset in a block is left over from an earlier one.
    fn scan(&mut self, range: Range<u32>, skips_unset: bool) {
        for word in range.start.div_ceil(8)..range.end / 8 {
            if !skips_unset || memory::is_set(8 * word, 8) {
                self.follow(memory::read(8 * word));
            }
        }
    }

    fn follow(&mut self, pointer: Pointer) {
        let block = match pointer.record() {
            Record::WILDCARD => heap::block_at(pointer.address()),
            record if record.is_pooled() && record.is_sound() && !record.is_dead() => {
                let offset = pointer.address().wrapping_sub(record.start().get());
                // Some programs keep a pointer just outside an array, to count from 1.
                (offset.wrapping_add(64) <= record.size() + 128).then(|| narrow::whole_of(record))
            }
            _ => None,
        };
        if let Some(block) = block.filter(|&it| it.is_pooled() && !it.is_dead())
            && allocating_call(block).is_some()
            && !is_marked(block)
        {
            self.mark(block);
        }
    }

    fn mark(&mut self, block: Record) {
        memory::write(block.payload(), u64::from(block.start().get()));
        block
            .next()
            .set(core::mem::replace(&mut self.waiting, block.0));
    }
}
