//! Hands out runs of whole pages from the space between the image and the pool of records.
//!
//! Free runs form a list in order of address, so that neighbours can be joined again.

use core::cell::Cell;

use super::kernel::{LARGEST_PAGE, Refusal};
use super::lock::lock;
use super::memory::{self, State};
use super::record::Record;
use super::{pool, space};

/// Where the pages that are not in use and not in the list begin.
static TOP: State<u32> = State::new(0);
static MAPPED_END: State<u32> = State::new(0);
static FIRST_RUN: State<u32> = State::new(0);

pub fn start_at(address: u32) {
    let address = address.next_multiple_of(LARGEST_PAGE);
    MAPPED_END.set(address);
    set_top(address);
}

fn set_top(address: u32) {
    TOP.set(address);
    Record::describe_wildcard(address);
}

pub fn top() -> u32 {
    TOP.get()
}

/// The heap has never used the pages from here on.
pub fn highest_top() -> u32 {
    MAPPED_END.get()
}

/// The first free run that is large enough. Its contents and its shadow are left over.
pub fn take(size: u32) -> Option<u32> {
    let _guard = lock();
    let limit = pool::keep_reserve()?;
    let mut link: &Cell<u32> = &FIRST_RUN;
    while link.get() != 0 {
        let run = link.get();
        match length(run).get().checked_sub(size) {
            None => link = next(run),
            Some(0) => return Some(link.replace(next(run).get())),
            Some(rest) => {
                length(run).set(rest);
                return Some(run + rest);
            }
        }
    }
    while size <= limit.saturating_sub(top()) {
        match extend_to(top() + size) {
            Ok(()) => {
                set_top(top() + size);
                return Some(top() - size);
            }
            Err(Refusal::NoMemory) => break,
            Err(Refusal::Taken) => skip((size / 8).max(1 << 20)),
        }
    }
    None
}

fn extend_to(end: u32) -> Result<(), Refusal> {
    let end = end.next_multiple_of(LARGEST_PAGE);
    if end > MAPPED_END.get() {
        space::extend_heap(MAPPED_END.get(), end)?;
        MAPPED_END.set(end);
    }
    Ok(())
}

/// Lets the heap go on further up, because something else is in its way, such as valgrind.
fn skip(distance: u32) {
    let (rest, end) = (top(), MAPPED_END.get());
    start_at(end + distance);
    if rest < end {
        give_back(rest, end - rest);
    }
}

/// A run whose address is a multiple of its size.
pub fn take_aligned(size: u32) -> Option<u32> {
    let taken = take(2 * size)?;
    let start = taken.next_multiple_of(size);
    give_back(start + size, taken + size - start);
    if start > taken {
        give_back(taken, start - taken);
    }
    Some(start)
}

pub fn give_back(mut start: u32, size: u32) {
    let _guard = lock();
    let mut end = start + size;
    let mut link: &Cell<u32> = &FIRST_RUN;
    while link.get() != 0 && link.get() <= end {
        let run = link.get();
        let run_end = run + length(run).get();
        if run_end < start {
            link = next(run);
        } else {
            (start, end) = (start.min(run), end.max(run_end));
            link.set(next(run).get());
        }
    }
    if end == top() {
        return set_top(start);
    }
    length(start).set(end - start);
    next(start).set(link.replace(start));
}

fn next(run: u32) -> &'static Cell<u32> {
    memory::word(run)
}

fn length(run: u32) -> &'static Cell<u32> {
    memory::word(run + 4)
}
