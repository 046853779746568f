//! One lock for the runtime's lists. Until the program starts a thread, it is never taken.
//!
//! Its owner can take it again, so a signal handler does not wait for the code that it interrupted.

use core::ffi::c_int;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use atomc_contract::memory_map::HAS_THREADS;

use super::memory;
use crate::processor;

/// After this many tries, the owner is probably waiting for a processor.
const SPINS: u32 = 100;

static OWNER: AtomicUsize = AtomicUsize::new(0);

unsafe extern "C" {
    safe fn sched_yield() -> c_int;
}

/// Holds the lock until it is dropped.
#[must_use]
pub struct Guard {
    is_outermost: bool,
}

pub fn has_threads() -> bool {
    memory::word(HAS_THREADS).get() != 0
}

/// The program is about to start its first thread.
pub fn enable() {
    memory::write(HAS_THREADS, u64::MAX);
}

#[inline]
pub fn lock() -> Guard {
    Guard {
        is_outermost: has_threads() && acquire(),
    }
}

/// False if this thread has the lock already.
#[cold]
fn acquire() -> bool {
    let this = processor::thread_pointer();
    let mut spins = 0;
    loop {
        match OWNER.load(Relaxed) {
            0 if OWNER.compare_exchange(0, this, Acquire, Relaxed).is_ok() => return true,
            owner if owner == this => return false,
            _ if spins < SPINS => spins += 1,
            _ => _ = sched_yield(),
        }
        core::hint::spin_loop();
    }
}

impl Drop for Guard {
    #[inline]
    fn drop(&mut self) {
        if self.is_outermost {
            OWNER.store(0, Release);
        }
    }
}
