//! Gets the program's addresses from the kernel.
//!
//! Usually all 4 GiB are reserved at the start, which takes one call and no memory. Under
//! `ulimit -v`, `ulimit -d` or valgrind that is impossible, so memory is mapped *on demand*, as the
//! heap and the pool grow. A stray tag may then lead to a page that is missing, and the handler
//! of that signal supplies it.

use atomc_contract::memory_map::{NULL_RECORD, SHADOW_START};

use super::kernel::{self, LARGEST_PAGE, Refusal, reserve};
use super::memory::{self, State};
use super::valgrind;

/// Every tag must lead to a record that can be read.
const END_OF_RECORDS: usize = (1 << 32) + (NULL_RECORD + LARGEST_PAGE) as usize;
/// Everything is mapped in pieces of this size.
const PIECE: usize = LARGEST_PAGE as usize;

static IS_ON_DEMAND: State<bool> = State::new(false);
/// See [`block_break`].
static BLOCKED_PIECE: State<usize> = State::new(0);

unsafe extern "C" {
    safe fn sbrk(increment: isize) -> usize;
}

/// `limit` is how many bytes the process may map.
pub fn set_up(limit: u64) {
    // The C library needs some of the limit too.
    if limit >= 2 * END_OF_RECORDS as u64
        && !valgrind::is_running()
        && reserve(memory::image_end() as usize, END_OF_RECORDS).is_ok()
    {
        return kernel::set_apart(SHADOW_START as usize, END_OF_RECORDS);
    }
    IS_ON_DEMAND.set(true);
    block_break(sbrk(0).next_multiple_of(PIECE));
}

/// The C library would grow its own heap from the *break*, which the kernel puts at a random
/// place in ours. With a mapping in the way, it takes high addresses instead.
fn block_break(piece: usize) {
    let is_blocked = piece < SHADOW_START as usize && reserve(piece, piece + PIECE).is_ok();
    BLOCKED_PIECE.set(if is_blocked { piece } else { 0 });
}

/// Maps new pieces for the heap, and their shadow.
pub fn extend_heap(start: u32, end: u32) -> Result<(), Refusal> {
    if !IS_ON_DEMAND.get() {
        return Ok(());
    }
    let (pieces, blocked) = (start as usize..end as usize, BLOCKED_PIECE.get());
    if pieces.contains(&blocked) {
        kernel::release(blocked, blocked + PIECE);
    }
    let mut result = reserve(pieces.start, pieces.end);
    if result.is_ok() && !cover_shadow(start, end) {
        kernel::release(pieces.start, pieces.end);
        result = Err(Refusal::NoMemory);
    }
    if pieces.contains(&blocked) {
        block_break(blocked);
    }
    result
}

pub fn cover_shadow(start: u32, end: u32) -> bool {
    cover(memory::shadow(start) as usize, memory::shadow(end) as usize)
}

/// Maps whatever is still missing of a range. False if the limit does not allow it.
pub fn cover(start: usize, end: usize) -> bool {
    let (start, end) = (start / PIECE * PIECE, end.next_multiple_of(PIECE));
    let middle = start.midpoint(end) / PIECE * PIECE;
    !IS_ON_DEMAND.get()
        || match reserve(start, end) {
            Ok(()) => true,
            Err(Refusal::NoMemory) => false,
            Err(Refusal::Taken) => middle == start || cover(start, middle) && cover(middle, end),
        }
}

/// Whether compiled code may rely on this address, though it has not been mapped yet.
pub fn is_owed(address: usize) -> bool {
    IS_ON_DEMAND.get() && (NULL_RECORD as usize..END_OF_RECORDS).contains(&address)
}

/// Maps an address that is owed.
pub fn supply(address: usize) -> bool {
    let page = kernel::page_size();
    let start = address / page * page;
    // Another thread may have supplied it already.
    !matches!(reserve(start, start + page), Err(Refusal::NoMemory))
}
