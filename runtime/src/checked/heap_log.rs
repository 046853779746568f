//! Keeps the callers of `malloc` and `free`, for which a record has no room.
//!
//! To look at the stack takes longer than to allocate. So the log is given up when it is full, and
//! costs nothing from then on, unless the heap stays on its slow path for another reason.

use atomc_contract::report::{Chain, MOST_CHAINED};

use super::memory::State;
use super::record::Record;
use super::report::{self, Trace};
use super::{heap, lock};

const LENGTH: usize = 1024;

static ENTRIES: [State<(Record, [u32; MOST_CHAINED])>; LENGTH] =
    [const { State::new((Record(0), [0; _])) }; _];
static COUNT: State<usize> = State::new(0);

/// Whether the latest entry for a record is surely about its present block.
fn is_kept() -> bool {
    !heap::is_on_quick_path() && !lock::has_threads()
}

/// The running call allocates or frees this block.
#[inline]
pub fn add(block: Record) {
    if is_kept() {
        add_entry(block);
    }
}

#[inline(never)]
fn add_entry(block: Record) {
    let index = COUNT.replace(COUNT.get() + 1);
    ENTRIES[index % LENGTH].set((block, Trace::unbounded().program_calls()));
    if index + 1 == LENGTH {
        heap::try_quick_path();
    }
}

/// The call that returns to `call` and has allocated or freed the block, with its callers.
pub fn chain(block: Record, call: u32) -> Chain<'static> {
    let latest_first = (0..COUNT.get()).rev().take(LENGTH);
    let mut entries = latest_first.map(|index| ENTRIES[index % LENGTH].get());
    match entries.find(|&(record, calls)| (record, calls[0]) == (block, call)) {
        Some((_, calls)) if is_kept() => report::chain(&calls),
        _ => report::chain(&[call]),
    }
}
