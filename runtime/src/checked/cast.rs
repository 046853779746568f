//! Casts between pointers and integers.
//!
//! The integer of a pointer is its plain address, as without checks. Cast back, it has lost its
//! object and becomes a wildcard. Any other integer must survive the round trip too, although
//! its upper half would be taken for a tag: so a wide one is kept in a record of its own.

use super::lock::lock;
use super::memory::{self, State};
use super::record::{Origin, Pointer, Record};

const BUCKET_BITS: u32 = 16;

/// The records of wide integers, so that equal integers give equal pointers.
static BUCKETS: [State<u32>; 1 << BUCKET_BITS] = [const { State::new(0) }; _];

#[unsafe(export_name = "__atomc_from_integer")]
pub extern "C" fn from_integer(number: u64) -> Pointer {
    let pointer = Pointer(number);
    match pointer.tag() {
        0 | u32::MAX => pointer,
        // These are the bits of a pointer, read through a union or copied by `memcpy`.
        _ if is_near_its_object(pointer) => pointer,
        _ => record_of(number).pointer(),
    }
}

#[unsafe(export_name = "__atomc_to_integer")]
pub extern "C" fn to_integer(pointer: Pointer) -> u64 {
    match pointer.tag() == 0 || pointer.record().stands_before_block() {
        true => pointer.address().into(),
        false => to_integer_slowly(pointer),
    }
}

#[inline(never)]
fn to_integer_slowly(pointer: Pointer) -> u64 {
    let record = pointer.record();
    if !record.is_sound() {
        return pointer.0;
    }
    match record.origin() {
        Origin::Integer => {
            let moved = pointer.0.wrapping_sub(record.pointer().0);
            number_in(record).wrapping_add(moved)
        }
        _ => pointer.address().into(),
    }
}

pub fn is_near_its_object(pointer: Pointer) -> bool {
    let record = pointer.record();
    record.is_sound() && pointer.address().wrapping_sub(record.start().get()) <= record.size()
}

/// The record that stands for a number.
pub fn record_of(number: u64) -> Record {
    let _guard = lock();
    let bucket =
        &BUCKETS[(number.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - BUCKET_BITS)) as usize];
    let mut record = Record(bucket.get());
    while record.0 != 0 && number_in(record) != number {
        record = Record(record.next().get());
    }
    if record.0 == 0 {
        record = Record::new(0, 0, Origin::Integer);
        record.start().set(record.0);
        memory::write(record.payload(), number);
        record.next().set(bucket.replace(record.0));
    }
    record
}

fn number_in(record: Record) -> u64 {
    memory::read(record.payload())
}
