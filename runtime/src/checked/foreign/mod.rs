//! The boundary between checked code and *foreign* code, which has no checks and knows no tags.
//!
//! Lowering reads the declared types, and calls these helpers wherever a pointer crosses.
//!
//! | Module | Its job |
//! |---|---|
//! | `lend` | Checks a pointer that goes out, and takes its tag off |
//! | `adopt` | Finds the object of a pointer that comes in |
//! | `copy` | Copies what lies above the program's memory, where no checked pointer can reach |
//! | `allocator`, `mapping` | Keep that rare: libraries allocate and map inside the program's memory |

mod adopt;
mod allocator;
pub mod copy;
mod lend;
mod mapping;

pub use adopt::known_stream;
pub use lend::lend_registers;

use core::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use atomc_contract::memory_map::NULL_RECORD;

use super::record::{Origin, Pointer};
use super::threads::MAIN;
use super::{cast, pages};

/// The pointers that were lent last. They are only hints, so threads may overwrite each other's.
static LENT: [AtomicU64; 16] = [const { AtomicU64::new(0) }; _];
static NEXT_LENT: AtomicUsize = AtomicUsize::new(0);

fn remember(pointer: Pointer) {
    let same = |entry: &&AtomicU64| Pointer(entry.load(Relaxed)).address() == pointer.address();
    let oldest = || &LENT[NEXT_LENT.fetch_add(1, Relaxed) % LENT.len()];
    let entry = LENT.iter().find(same).unwrap_or_else(oldest);
    if entry.load(Relaxed) != pointer.0 {
        entry.store(pointer.0, Relaxed);
    }
}

fn remembered() -> impl Iterator<Item = Pointer> {
    let all = LENT.iter().map(|entry| Pointer(entry.load(Relaxed)));
    all.filter(|pointer| pointer.tag() != 0)
}

/// Whether a plain address lies in the program's memory. Under valgrind, the libraries lie at the
/// usual place of the stack.
fn is_inside(plain: u64) -> bool {
    let lowest = NULL_RECORD.min(MAIN.stack.get().bottom);
    (lowest.into()..pages::top().into()).contains(&plain)
}

/// Whether a pointer of the program's has a tag. No plain address has more than 48 bits.
#[inline]
fn is_tagged(pointer: Pointer) -> bool {
    (1 << 16..u32::MAX).contains(&pointer.tag()) || is_in_object(pointer)
}

/// The same for bits that may be any number.
fn is_in_object(pointer: Pointer) -> bool {
    pointer.tag() != 0 && cast::is_near_its_object(pointer)
}

/// Whether a pointer leads to bytes whose bounds are known.
#[inline]
fn has_bounds(pointer: Pointer) -> bool {
    is_tagged(pointer)
        && !matches!(
            pointer.record().origin(),
            Origin::Stream(_) | Origin::Integer
        )
}
