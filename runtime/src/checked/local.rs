//! The lives of locals whose address is taken, and of variable-length arrays.

use super::memory::State;
use super::record::{Origin, Pointer, Record};
use super::report::Trace;
use super::table::{Site, SiteKind};
use super::{heap, pool, report};

/// The address of the function that last returned without a value, if it has not returned one
/// since. Compiled code keeps it up to date.
#[unsafe(export_name = "__atomc_no_result")]
static NO_RESULT: State<u64> = State::new(0);

pub fn gave_no_result(function: usize) -> bool {
    NO_RESULT.get() == function as u64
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
        if let Origin::Declared(site) = record.origin()
            && (low..high).contains(&record.start().get())
            && Site::of_object(site).is_some_and(|site| site.kind != SiteKind::Part)
        {
            record.retire(0);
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
    array
}

/// The pointer is null if the declaration was not reached.
#[unsafe(export_name = "__atomc_release_array")]
extern "C" fn release_array(array: Pointer) {
    if !array.is_null() {
        heap::free(array.record(), 0);
    }
}
