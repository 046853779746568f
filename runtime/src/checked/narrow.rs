//! Records for the *parts* of an object: a field of a struct, or one row of a table.
//!
//! A part gets its record when a pointer to it is first made. A hash table finds the record the
//! next time, and the whole keeps a list of its parts so that they die with it.

use core::cell::Cell;
use core::ops::Range;
use core::sync::atomic::{Ordering, fence};

use atomc_contract::memory_map::{BUCKETS_END, BUCKETS_START};

use super::lock::lock;
use super::memory::{self, State};
use super::record::{Origin, Pointer, Record};
use super::table::{Site, SiteKind};

/// Beyond this, a pointer to a part gets the bounds of the whole, so that memory stays bounded.
const MOST_PARTS: u32 = 1 << 17;
const BUCKETS: u32 = (BUCKETS_END - BUCKETS_START) / 4;

static LIVE_PARTS: State<u32> = State::new(0);

#[unsafe(export_name = "__atomc_narrow")]
extern "C" fn narrow(pointer: Pointer, size: u32, site: &Site) -> Pointer {
    let (whole, address) = (pointer.record(), pointer.address());
    // The first in a bucket needs no lock, since a record that fits is the right one.
    let first = Record(bucket(address).get());
    if first.0 != 0 && is_part(first, pointer, size) {
        return Pointer::new(first, address);
    }
    // Where the part does not fit, the bounds of the whole will tell the better story.
    if size == 0 || pointer.readable() < size || whole.readable().get() == size {
        return pointer;
    }
    // What a wildcard points to may die unseen. What is lent may be shared memory, through which a
    // pointer can get to another process, where a new record does not exist.
    if matches!(whole.origin(), Origin::Wildcard | Origin::Lent) {
        return pointer;
    }
    find_or_add(pointer, size, site)
}

#[inline]
pub fn has_any() -> bool {
    LIVE_PARTS.get() != 0
}

fn is_part(part: Record, pointer: Pointer, size: u32) -> bool {
    part.start().get() == pointer.address()
        && parent(part).get() == pointer.record().0
        && part.readable().get() == size
}

#[inline(never)]
fn find_or_add(pointer: Pointer, size: u32, site: &Site) -> Pointer {
    let (_guard, whole, address) = (lock(), pointer.record(), pointer.address());
    let mut part = Record(bucket(address).get());
    while part.0 != 0 {
        if is_part(part, pointer, size) {
            return Pointer::new(part, address);
        }
        part = Record(part.next().get());
    }
    if LIVE_PARTS.get() >= MOST_PARTS {
        return pointer;
    }
    let part = Record::new(address, size, Origin::Declared(site.address()));
    part.writable().set(size.min(pointer.writable()));
    parent(part).set(whole.0);
    part.next().set(bucket(address).get());
    fence(Ordering::Release);
    bucket(address).set(part.0);
    if !memory::is_in_image(whole.0) {
        sibling(part).set(whole.parts().replace(part.0));
    }
    LIVE_PARTS.update(|count| count + 1);
    part.pointer()
}

#[inline(never)]
pub fn kill_parts(whole: Record) {
    let _guard = lock();
    let mut next = whole.parts().replace(0);
    while next != 0 {
        let part = Record(next);
        next = sibling(part).get();
        kill_part(part);
    }
}

/// For `wholes` in frames that were left without a return. Their lists may be overwritten by now.
pub fn kill_if_part_of(record: Record, wholes: Range<u32>) {
    let _guard = lock();
    if !record.is_dead() && whole_if_part(record).is_some_and(|it| wholes.contains(&it.0)) {
        kill_part(record);
    }
}

fn kill_part(part: Record) {
    let mut link = bucket(part.start().get());
    while link.get() != part.0 && link.get() != 0 {
        link = Record(link.get()).next();
    }
    // It can be missing only if a signal handler added it while the bucket was being changed.
    if link.get() != 0 {
        link.set(part.next().get());
    }
    part.retire(parent(part).get());
    LIVE_PARTS.update(|count| count.saturating_sub(1));
}

/// The same address, with the bounds of all its object.
#[unsafe(export_name = "__atomc_widen")]
extern "C" fn widen(pointer: Pointer) -> Pointer {
    match whole_of(pointer.record()) {
        whole if whole == pointer.record() => pointer,
        whole => Pointer::new(whole, pointer.address()),
    }
}

/// The record of the object that a record is a part of, or else itself.
pub fn whole_of(mut record: Record) -> Record {
    while let Some(whole) = whole_if_part(record) {
        // The record of a dead part's whole may have been used again.
        if whole.size() <= record.size()
            || record.start().get().wrapping_sub(whole.start().get()) >= whole.size()
        {
            break;
        }
        record = whole;
    }
    record
}

/// The record from which this one was made, if it is that of a part.
fn whole_if_part(record: Record) -> Option<Record> {
    let is_part = (record.is_pooled() || record.is_in_frame())
        && matches!(record.origin(), Origin::Declared(site)
            if Site::of_object(site).is_some_and(|site| site.kind == SiteKind::Part));
    is_part.then(|| Record(parent(record).get()))
}

/// Near addresses get near buckets, so that few pages are touched.
fn bucket(address: u32) -> &'static Cell<u32> {
    memory::word(BUCKETS_START + 4 * ((address >> 3 ^ address >> 20) % BUCKETS))
}

fn parent(part: Record) -> &'static Cell<u32> {
    part.ended_by()
}

/// While a part lives, this field is free to lead to the next part of the same whole.
fn sibling(part: Record) -> &'static Cell<u32> {
    part.former_size()
}
