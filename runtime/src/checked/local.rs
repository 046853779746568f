//! The lives of locals whose address is taken, and of variable-length arrays.

use atomc_contract::memory_map::NO_RESULT;

use super::record::{Origin, Pointer, Record};
use super::report::Trace;
use super::table::{Site, SiteKind};
use super::{heap, memory, narrow, pool, report};
use crate::processor;

pub fn gave_no_result(function: usize) -> bool {
    memory::read::<u64>(NO_RESULT) == function as u64
}

#[unsafe(export_name = "__atomc_open")]
extern "C" fn open(address: u64, size: u64, site: &Site) -> Pointer {
    Record::new(
        address as u32,
        size as u32,
        Origin::Declared(site.address()),
    )
    .pointer()
}

#[unsafe(export_name = "__atomc_close")]
extern "C" fn close(local: Pointer) {
    local.record().retire(0);
}

/// Ends the locals of frames that were left without a return, all of which began after `since`.
pub fn close_between(low: u32, high: u32, since: pool::Mark) {
    for record in pool::live_since(since) {
        let Origin::Declared(site) = record.origin() else {
            continue;
        };
        let is_left = |address| (low..high).contains(&address);
        let is_local = || Site::of_object(site).is_some_and(|site| site.kind == SiteKind::Local);
        let is_array = || heap::block_at(record.start().get()) == Some(record);
        if is_left(record.start().get()) && is_local() {
            record.retire(0);
        } else if is_left(memory::read(record.payload())) && is_local() && is_array() {
            heap::free(record, 0);
        } else {
            narrow::kill_if_part_of(record, memory::shadow(low)..memory::shadow(high));
        }
    }
}

#[unsafe(export_name = "__atomc_allocate_array")]
extern "C" fn allocate_array(size: usize, site: &Site) -> Pointer {
    let array = heap::allocate_pooled(size, 16, Origin::Declared(site.address()));
    if array.is_null() {
        report::stop(Trace::here(), |report, _| {
            report.array_too_large(&site.describe(), size as u64)
        });
    }
    // An address in the frame of its function, for `close_between`.
    let frame: u32 = memory::read(processor::frame_pointer() as u32);
    memory::write(array.record().payload(), frame - 1);
    array
}

/// The pointer is null if the declaration was not reached.
#[unsafe(export_name = "__atomc_release_array")]
extern "C" fn release_array(array: Pointer) {
    if !array.is_null() {
        heap::free(array.record(), 0);
    }
}
