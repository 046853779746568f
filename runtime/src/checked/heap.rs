//! The allocator behind `malloc`.
//!
//! A small block has its record just before it, so that following a list brings both into the
//! cache at once. The two are freed together, and wait in a quarantine. A larger block has a
//! record from the pool: that alone waits, and the memory is used again at once.

use atomc_contract::memory_map::{OVERHEAD, RECORD_SIZE, SHADOW_START};

use super::chunk::Chunks;
use super::lock::{self, lock};
use super::memory::{self, HUGE, PAGE, State};
use super::record::{Origin, Pointer, Record};
use super::report::LibraryCall;
use super::slabs::{self, LARGEST_SMALL};
use super::{heap_log, leaks, pages, valgrind};

/// The bytes before each block, and the alignment of all.
const HEADER: u32 = RECORD_SIZE;
/// This includes the header.
const LARGEST_MEDIUM: u32 = 32 << 10;
/// A freed block of this size goes back to the kernel.
const RELEASED: u32 = 32 << 20;
/// The same for a block that has outgrown its place, whose size is unlikely to be wanted again.
const RELEASED_WHEN_MOVED: u32 = 1 << 20;
const MEDIUM_CLASSES: usize = 4 * (LARGEST_MEDIUM.ilog2() as usize + 1);

static MEDIUM_CHUNKS: Chunks = Chunks::new();
/// A block below this size needs no lock, no record from the pool and no entry in the log.
static QUICK_BELOW: State<u32> = State::new(0);
static MAY_BE_QUICK: State<bool> = State::new(true);
/// The first free block of each size.
static MEDIUM: [State<u32>; MEDIUM_CLASSES] = [const { State::new(0) }; _];

/// Stands before a block that has a record from the pool.
#[derive(Clone, Copy)]
#[repr(C)]
struct Header {
    /// Where a small block's record has the block's address.
    zero: u32,
    record: u32,
    /// The memory that was taken for the block, with its header and any padding.
    start: u32,
    extent: u32,
}

/// A block whose bytes are unset, or null if there is no room.
#[inline(always)]
pub fn allocate(size: usize, origin: Origin) -> Pointer {
    match size < QUICK_BELOW.get() as usize {
        true => allocate_small(size, origin),
        false => allocate_slowly(size, origin),
    }
}

/// From now on there are threads, or leaks are watched, or reports are detailed.
pub fn leave_quick_path() {
    MAY_BE_QUICK.set(false);
    QUICK_BELOW.set(0);
}

pub fn try_quick_path() {
    if MAY_BE_QUICK.get() {
        QUICK_BELOW.set(LARGEST_SMALL - HEADER + 1);
    }
}

#[inline(always)]
pub fn is_on_quick_path() -> bool {
    QUICK_BELOW.get() != 0
}

#[inline(never)]
fn allocate_slowly(size: usize, origin: Origin) -> Pointer {
    if size > (LARGEST_SMALL - HEADER) as usize || leaks::are_watched() {
        return allocate_pooled(size, HEADER, origin);
    }
    let (_guard, block) = (lock(), allocate_small(size, origin));
    heap_log::add(block.record());
    block
}

#[inline(always)]
fn allocate_small(size: usize, origin: Origin) -> Pointer {
    let extent = small_extent(size as u32);
    let Some(record) = slabs::take(extent) else {
        return Pointer::NULL;
    };
    record.describe(record.0 + HEADER, size as u32, origin);
    let shadow = memory::shadow(record.0);
    memory::write(shadow, 0u32);
    memory::write(shadow + HEADER, u128::MAX);
    // Most blocks are too small to be worth a call to `memset`.
    if extent > 4 * HEADER {
        memory::mark_unset(record.0 + HEADER, size as u32);
    } else if extent > 2 * HEADER {
        memory::write(shadow + 2 * HEADER, u128::MAX);
        memory::write(shadow + extent - HEADER, u128::MAX);
    }
    record.pointer()
}

/// Like [`allocate`], but always with a record from the pool.
#[inline(never)]
pub fn allocate_pooled(size: usize, align: u32, origin: Origin) -> Pointer {
    let block = reserve(size, 0, align, origin);
    if !block.is_null() {
        memory::mark_unset(block.address(), size as u32);
    }
    block
}

pub fn allocate_zeros(size: usize, origin: Origin) -> Pointer {
    let block = match size > LARGEST_SMALL as usize {
        true => reserve(size, 0, HEADER, origin),
        false => allocate(size, origin),
    };
    if !block.is_null() {
        memory::clear(block.address(), size as u32);
        memory::clear(memory::shadow(block.address()), size as u32);
    }
    block
}

/// The result always has a new record, so that the old pointer dangles even if the block stays.
pub fn reallocate(old: Record, size: usize, call: u32) -> Pointer {
    let (address, old_size) = (old.start().get(), old.size());
    if old.is_pooled() {
        let header = header(address);
        let capacity = (header.start + header.extent - address) as usize;
        if (capacity / 4..=capacity).contains(&size) {
            end_pooled(old, call);
            let new = begin_pooled(address, size as u32, Origin::Block(call));
            memory::write(
                address - HEADER,
                Header {
                    record: new.0,
                    ..header
                },
            );
            memory::mark_unset(address + old_size, (size as u32).saturating_sub(old_size));
            return new.pointer();
        }
    }
    let mut new = Pointer::NULL;
    if size > LARGEST_SMALL as usize && size > old_size as usize {
        // A block that grows once will grow again.
        new = reserve(size, size / 2, HEADER, Origin::Block(call));
    }
    if new.is_null() {
        new = allocate(size, Origin::Block(call));
    }
    if !new.is_null() {
        let kept = old_size.min(size as u32);
        move_bytes(new.address(), address, kept);
        memory::mark_unset(new.address() + kept, size as u32 - kept);
        match old.is_pooled() {
            true => free_pooled(old, call, RELEASED_WHEN_MOVED),
            false => free(old, call),
        }
    }
    new
}

/// A large block is given back piece by piece, so that it never takes its memory twice.
fn move_bytes(to: u32, from: u32, size: u32) {
    for offset in (0..size).step_by(HUGE as usize) {
        let piece = HUGE.min(size - offset);
        memory::copy_with_shadow(to + offset, from + offset, piece);
        if piece == HUGE {
            memory::discard(from + offset, piece);
            memory::discard(memory::shadow(from + offset), piece);
        }
    }
}

/// `call` is where the program's call returns to.
#[inline(always)]
pub fn free(record: Record, call: u32) {
    if record.is_pooled() {
        free_pooled(record, call, RELEASED)
    } else if !is_on_quick_path() {
        free_slowly(record, call)
    } else {
        free_small(record, call)
    }
}

#[inline(never)]
fn free_slowly(record: Record, call: u32) {
    let _guard = lock_live(record);
    heap_log::add(record);
    free_small(record, call);
}

/// Two threads may free one block at the same time.
fn lock_live(record: Record) -> lock::Guard {
    let guard = lock();
    if record.is_dead() {
        LibraryCall::new(record.pointer(), 0).bad_free();
    }
    guard
}

#[inline(always)]
fn free_small(record: Record, call: u32) {
    let extent = small_extent(record.readable().get());
    record.kill(call);
    slabs::give_back(record, extent);
}

pub fn add_overhead(bytes: u32) {
    memory::word(OVERHEAD).update(|total| total + bytes);
}

/// The record of the block that starts at this address, if one does.
pub fn block_at(address: u32) -> Option<Record> {
    if !(memory::image_end() + HEADER..pages::top()).contains(&address)
        || !address.is_multiple_of(HEADER)
    {
        return None;
    }
    let record = match header(address) {
        Header {
            zero: 0, record, ..
        } if Record(record).is_pooled() && record.is_multiple_of(HEADER) => Record(record),
        _ => Record(address - HEADER),
    };
    (record.start().get() == address && record.is_sound()).then_some(record)
}

fn small_extent(size: u32) -> u32 {
    HEADER + size.max(1).next_multiple_of(HEADER)
}

/// Four sizes for each power of two. Gives the size, rounded up, and its list.
fn medium_class(extent: u32) -> (u32, &'static State<u32>) {
    let step = (1 << extent.ilog2() >> 2).max(HEADER);
    let extent = extent.next_multiple_of(step);
    let quarter = (extent >> (extent.ilog2() - 2)) % 4;
    (extent, &MEDIUM[(4 * extent.ilog2() + quarter) as usize])
}

/// A block with `spare` bytes to grow into, and with its shadow left over.
fn reserve(size: usize, spare: usize, align: u32, origin: Origin) -> Pointer {
    let wanted = size
        .max(1)
        .saturating_add(spare)
        .saturating_add(align as usize);
    let Some((start, extent)) = (wanted < SHADOW_START as usize)
        .then(|| take(wanted as u32))
        .flatten()
    else {
        return Pointer::NULL;
    };
    let address = (start + HEADER).next_multiple_of(align);
    let record = begin_pooled(address, size as u32, origin);
    memory::write(
        address - HEADER,
        Header {
            zero: 0,
            record: record.0,
            start,
            extent,
        },
    );
    record.pointer()
}

fn take(wanted: u32) -> Option<(u32, u32)> {
    let _guard = lock();
    if wanted > LARGEST_MEDIUM {
        let extent = wanted.next_multiple_of(PAGE);
        return Some((pages::take(extent)?, extent));
    }
    let (extent, list) = medium_class(wanted);
    match list.get() {
        0 => {
            let (start, _) = MEDIUM_CHUNKS.cut(extent, extent)?;
            add_overhead(extent - wanted + HEADER);
            Some((start, extent))
        }
        first => Some((list.replace(memory::word(first).get()), extent)),
    }
}

#[inline(never)]
fn free_pooled(record: Record, call: u32, released: u32) {
    let _guard = lock_live(record);
    let Header { start, extent, .. } = header(record.start().get());
    end_pooled(record, call);
    if extent <= LARGEST_MEDIUM {
        return memory::word(start).set(medium_class(extent).1.replace(start));
    }
    if extent >= released {
        memory::release(start, extent);
    }
    pages::give_back(start, extent);
}

fn begin_pooled(address: u32, size: u32, origin: Origin) -> Record {
    let record = Record::new(address, size, origin);
    if !is_on_quick_path() {
        announce(record, valgrind::allocated);
    }
    record
}

fn end_pooled(record: Record, call: u32) {
    if !is_on_quick_path() {
        announce(record, valgrind::freed);
    }
    record.retire(call);
}

#[cold]
#[inline(never)]
fn announce(record: Record, tell_valgrind: fn(u32, u32)) {
    heap_log::add(record);
    if leaks::are_watched() && leaks::allocating_call(record).is_some() {
        tell_valgrind(record.start().get(), record.size());
    }
}

fn header(address: u32) -> Header {
    memory::read(address - HEADER)
}
