//! The *pool* of records, for all objects but globals and small blocks.
//!
//! It grows down from the shadow, towards the heap. A *cursor* goes round and round it, and hands
//! out each record that has been dead for long enough: so a dangling pointer still finds its
//! record for a while. There is no list that a signal handler or a second thread could find half
//! changed.

use core::sync::atomic::Ordering::{Relaxed, SeqCst};
use core::sync::atomic::{AtomicU32, compiler_fence};

use atomc_contract::memory_map::{POOLED_RECORD_SIZE, SHADOW_START};

use super::lock::{self, lock};
use super::memory::{self, State};
use super::record::Record;
use super::{heap, pages, report, space};
use crate::processor;

/// How many records are handed out after one has died, before that one is used again.
const QUARANTINE: u32 = 1 << 16;
/// A cursor takes this many bytes of records at a time. The first record of each stays unused.
const SEGMENT: u32 = 4096;
/// Stays free below the pool, so that a full heap makes `malloc` fail and nothing else.
const RESERVE: u32 = 8 << 20;

static START: State<u32> = State::new(SHADOW_START);
static MAPPED_START: State<u32> = State::new(SHADOW_START);
/// The segment that a cursor took last.
static SWEEP: State<u32> = State::new(SHADOW_START);
/// Counts the records that are handed out.
static CLOCK: AtomicU32 = AtomicU32::new(0);
static CLOCK_AT_LAP: State<u32> = State::new(0);

/// For a program without threads. With them it stays at the start of a segment.
static CURSOR: Cursor = Cursor::new();
/// A thread's stack chooses one of these. Two threads can share one, but that is slower.
static THREAD_CURSORS: [Cursor; 61] = [const { Cursor::new() }; _];

#[repr(align(64))]
struct Cursor {
    next: AtomicU32,
    /// How many records of its segment it could not hand out.
    skipped: AtomicU32,
}

impl Cursor {
    const fn new() -> Cursor {
        Cursor {
            next: AtomicU32::new(0),
            skipped: AtomicU32::new(0),
        }
    }

    /// The next record of its segment, if there is one and it is free.
    #[inline(always)]
    fn advance(&self) -> Option<Record> {
        let record = self.next.load(Relaxed);
        if record.is_multiple_of(SEGMENT) {
            return None;
        }
        self.next.store(record + POOLED_RECORD_SIZE, Relaxed);
        // A signal handler that runs from here on takes other records.
        compiler_fence(SeqCst);
        let record = Record(record);
        let has_waited = || now().wrapping_sub(record.next().get()) >= QUARANTINE;
        (record.is_dead() && has_waited() || record.is_blank()).then_some(record)
    }
}

#[inline(always)]
pub fn take() -> Record {
    CURSOR.advance().unwrap_or_else(search)
}

/// The time of death, for a record that is given back.
#[inline]
pub fn now() -> u32 {
    CLOCK.load(Relaxed)
}

pub fn start() -> u32 {
    START.get()
}

/// A point in time, for [`live_since`].
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Mark {
    lap: u32,
    segment: u32,
}

pub fn mark() -> Mark {
    Mark {
        lap: CLOCK_AT_LAP.get(),
        segment: SWEEP.get(),
    }
}

/// The records of all live objects.
pub fn live() -> impl Iterator<Item = Record> {
    live_in(start(), SHADOW_START)
}

/// At least those that were handed out after the mark was made.
pub fn live_since(mark: Mark) -> impl Iterator<Item = Record> {
    match mark.lap == CLOCK_AT_LAP.get() && !lock::has_threads() {
        true => live_in(
            SWEEP.get(),
            mark.segment.saturating_add(SEGMENT).min(SHADOW_START),
        ),
        false => live_in(start(), SHADOW_START),
    }
}

fn live_in(start: u32, end: u32) -> impl Iterator<Item = Record> {
    let segments = (start / SEGMENT..end / SEGMENT).rev();
    let records = segments.flat_map(|segment| {
        (1..SEGMENT / POOLED_RECORD_SIZE)
            .map(move |index| Record(segment * SEGMENT + index * POOLED_RECORD_SIZE))
    });
    records.filter(|record| !record.is_dead() && !record.is_blank())
}

pub fn prepare_for_threads() {
    CURSOR.next.store(0, Relaxed);
}

/// Where the heap must end, or `None` if there is no memory for the reserve.
pub fn keep_reserve() -> Option<u32> {
    let wanted = start() - RESERVE;
    if wanted < MAPPED_START.get() {
        let mapped = wanted / (1 << 20) * (1 << 20);
        space::cover(mapped as usize, MAPPED_START.get() as usize).then_some(())?;
        MAPPED_START.set(mapped);
    }
    Some(MAPPED_START.get())
}

#[inline(never)]
fn search() -> Record {
    let cursor = match lock::has_threads() {
        true => &THREAD_CURSORS[(processor::thread_pointer() >> 12) % THREAD_CURSORS.len()],
        false => &CURSOR,
    };
    loop {
        match cursor.advance() {
            Some(record) if !lock::has_threads() || record.claim() => return record,
            _ => cursor
                .skipped
                .store(cursor.skipped.load(Relaxed) + 1, Relaxed),
        }
        if cursor.next.load(Relaxed).is_multiple_of(SEGMENT) {
            next_segment(cursor);
        }
    }
}

#[cold]
fn next_segment(cursor: &Cursor) {
    let _guard = lock();
    let handed_out =
        (SEGMENT / POOLED_RECORD_SIZE - 1).saturating_sub(cursor.skipped.swap(0, Relaxed));
    CLOCK.store(now().wrapping_add(handed_out), Relaxed);
    if SWEEP.get() <= start() {
        // A lap must outlast the quarantine, and must not skip most of the pool.
        let wanted =
            (QUARANTINE + QUARANTINE / 64).max((SHADOW_START - start()) / POOLED_RECORD_SIZE / 2);
        let in_lap = now().wrapping_sub(CLOCK_AT_LAP.get());
        if in_lap >= wanted || !grow() {
            if in_lap < SEGMENT {
                report::out_of_memory();
            }
            CLOCK_AT_LAP.set(now());
            SWEEP.set(SHADOW_START);
        }
    }
    let segment = (SWEEP.get() - SEGMENT).max(start());
    SWEEP.set(segment);
    cursor.next.store(segment + POOLED_RECORD_SIZE, Relaxed);
}

fn grow() -> bool {
    keep_reserve();
    let segment = start() - SEGMENT;
    if segment < MAPPED_START.get().max(pages::top()) {
        return false;
    }
    if segment < pages::highest_top() {
        memory::clear(segment, SEGMENT);
    }
    // If the new page were read first, it would cost two page faults.
    memory::write(segment, 0u32);
    START.set(segment);
    heap::add_overhead(SEGMENT);
    true
}
