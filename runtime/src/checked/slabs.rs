//! Finds room for small blocks, in *slabs* that each hold blocks of one size.
//!
//! A slab in which enough blocks have died waits in a queue, and is then *swept* from start to end.
//! So blocks that are made one after the other lie in the order of their addresses, however the
//! earlier ones were freed, and the processor fetches them ahead when the program walks them.

use core::cell::Cell;

use atomc_contract::memory_map::RECORD_SIZE;

use super::chunk::{self, Chunks};
use super::heap;
use super::memory::{self, State};
use super::record::Record;
use crate::processor;

/// The size of a slab, and its alignment.
const SLAB: u32 = chunk::ALIGNMENT;
/// Each jump to another address stalls a walk, so a size that is much in use takes its slabs in
/// *runs*, up to this long.
const LONGEST_RUN: u32 = 32 * SLAB;
/// With its record.
pub const LARGEST_SMALL: u32 = 512;
/// How many bytes of small blocks are freed after one, before that one is used again.
const QUARANTINE: u32 = 2 << 20;
/// A slab waits a little longer, for the blocks that die soon after it has joined the queue.
const WAIT: u32 = QUARANTINE + QUARANTINE / 16;
/// A slab with fewer dead bytes would not repay a sweep.
const LEAST_DEAD: u32 = SLAB / 4;
/// The first block starts a cache line, so that no block of 32 or 64 bytes lies across two.
const FIRST_BLOCK: u32 = 64;
const FETCH_AHEAD: u32 = 384;

static CHUNKS: Chunks = Chunks::new();
/// Counts the bytes of the small blocks that are freed, and wraps round.
static CLOCK: State<u32> = State::new(0);
static SIZES: [Size; (LARGEST_SMALL / RECORD_SIZE) as usize + 1] = [const { Size::new() }; _];

/// The slabs for one size.
struct Size {
    /// The blocks of the slab in use that are still to be looked at.
    next: State<u32>,
    end: State<u32>,
    /// Whether those have never been used.
    is_fresh: State<bool>,
    /// The ends of the queue. The oldest is 0 if it is empty.
    oldest: State<u32>,
    newest: State<u32>,
    /// The start and the end of what is left of its latest run.
    run: State<(u32, u32)>,
    runs: State<u32>,
}

/// The address of a slab, which starts with these words.
#[derive(Clone, Copy)]
struct Slab(u32);

impl Slab {
    /// The bytes that have died, or were passed over, since its last sweep began.
    fn dead(self) -> &'static Cell<u32> {
        memory::word(self.0)
    }

    fn next(self) -> &'static Cell<u32> {
        memory::word(self.0 + 4)
    }

    fn queued_at(self) -> &'static Cell<u32> {
        memory::word(self.0 + 8)
    }
}

/// Room for a record and its block, of `extent` bytes together.
#[inline(always)]
pub fn take(extent: u32) -> Option<Record> {
    let size = Size::of(extent);
    size.advance(extent).or_else(|| size.search(extent))
}

/// The block has just been killed.
#[inline(always)]
pub fn give_back(record: Record, extent: u32) {
    record
        .freed_at()
        .set(CLOCK.replace(CLOCK.get().wrapping_add(extent)));
    count_dead(record, extent);
}

#[inline(always)]
fn count_dead(record: Record, extent: u32) {
    let slab = Slab(record.0 / SLAB * SLAB);
    let before = slab.dead().replace(slab.dead().get() + extent);
    if before < LEAST_DEAD && before + extent >= LEAST_DEAD {
        Size::of(extent).enqueue(slab);
    }
}

fn age(time: &Cell<u32>) -> u32 {
    CLOCK.get().wrapping_sub(time.get())
}

impl Size {
    const fn new() -> Size {
        Size {
            next: State::new(0),
            end: State::new(0),
            is_fresh: State::new(false),
            oldest: State::new(0),
            newest: State::new(0),
            run: State::new((0, 0)),
            runs: State::new(0),
        }
    }

    #[inline(always)]
    fn of(extent: u32) -> &'static Size {
        &SIZES[(extent / RECORD_SIZE) as usize]
    }

    /// The next block of the slab in use, if there is one and it is free.
    #[inline(always)]
    fn advance(&self, extent: u32) -> Option<Record> {
        let record = Record(self.next.get());
        if record.0 + extent > self.end.get() {
            return None;
        }
        self.next.set(record.0 + extent);
        processor::prefetch(record.0 + FETCH_AHEAD);
        processor::prefetch(memory::shadow(record.0 + FETCH_AHEAD));
        if self.is_fresh.get() {
            heap::add_overhead(RECORD_SIZE);
        } else if !record.is_dead() {
            return None;
        } else if age(record.freed_at()) <= QUARANTINE {
            count_dead(record, extent);
            return None;
        }
        Some(record)
    }

    #[inline(never)]
    fn search(&self, extent: u32) -> Option<Record> {
        loop {
            if self.next.get() + extent > self.end.get() {
                self.start_slab()?;
            }
            if let Some(record) = self.advance(extent) {
                return Some(record);
            }
        }
    }

    fn start_slab(&self) -> Option<()> {
        let mut slab = Slab(self.oldest.get());
        let is_fresh = slab.0 == 0 || age(slab.queued_at()) <= WAIT;
        match is_fresh {
            true => slab = self.fresh_slab()?,
            false => self.oldest.set(slab.next().get()),
        }
        slab.dead().set(0);
        self.is_fresh.set(is_fresh);
        self.next.set(slab.0 + FIRST_BLOCK);
        self.end.set(slab.0 + SLAB);
        Some(())
    }

    fn fresh_slab(&self) -> Option<Slab> {
        let (mut start, mut end) = self.run.get();
        if start == end {
            self.runs.update(|count| count + 1);
            (start, end) = CHUNKS.cut(SLAB, LONGEST_RUN.min(self.runs.get() * SLAB))?;
        }
        self.run.set((start + SLAB, end));
        Some(Slab(start))
    }

    #[inline(never)]
    fn enqueue(&self, slab: Slab) {
        slab.next().set(0);
        slab.queued_at().set(CLOCK.get());
        match self.oldest.get() {
            0 => self.oldest.set(slab.0),
            _ => Slab(self.newest.get()).next().set(slab.0),
        }
        self.newest.set(slab.0);
    }
}
