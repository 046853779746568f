//! Remembers the reads that fail, for reports, and stops a program that makes them without end.
//!
//! A read that succeeds costs at most a store here.

use core::ffi::c_int;

use atomc_contract::report::{FailedRead, FutileReads, Obstacle, Report};

use super::library::stream::Stream;
use super::memory::{self, State};
use super::record::{Origin, Pointer, Record};
use super::report::{self, Trace};
use super::table::Site;
use super::{lock, narrow};
use crate::c;

/// No count proves that a loop is endless. These are far more futile reads in a row than a correct
/// program makes, and yet take only about a second.
const MOST_FUTILE_CALLS: u32 = 1 << 22;
const MOST_FUTILE_CHARACTERS: u32 = 1 << 25;
/// From this many on, every report mentions them.
const NOTABLE: u32 = 8;
/// Half of these are the first failures, and half the latest.
const KEPT: usize = 32;

static FUTILE_COUNT: State<u32> = State::new(0);
/// Where in its buffer the last futile read stopped, or 0 at the end of the input.
static FUTILE_POSITION: State<usize> = State::new(0);
/// The call, and what it saw.
static FUTILE_READ: State<(u32, Sight)> = State::new((0, Sight::END));

static FAILURE_COUNT: State<usize> = State::new(0);
static FAILURES: [State<Option<Failure>>; KEPT] = [const { State::new(None) }; _];

unsafe extern "C" {
    safe fn fgetc(file: Stream) -> c_int;
}

/// The start of a `FILE`. The library's own macros read it, so it cannot change.
#[repr(C)]
struct Head {
    flags: c_int,
    next: *const u8,
    end: *const u8,
}

/// The start of a text.
#[derive(Clone, Copy)]
pub struct Snippet {
    bytes: [u8; 23],
    length: u8,
}

/// What a read saw when it gave up: some text, or else the end or an error.
#[derive(Clone, Copy)]
pub struct Sight {
    text: Snippet,
    is_error: bool,
}

/// See [`FailedRead`].
#[derive(Clone, Copy)]
pub struct Shortfall {
    pub read: usize,
    pub wanted: usize,
    pub format: Snippet,
    pub sight: Sight,
}

/// Some bytes of an object that a call has left unset.
#[derive(Clone, Copy)]
pub struct Failure {
    call: u32,
    object: Record,
    /// The record may serve another object later.
    origin: Origin,
    start: u32,
    end: u32,
    shortfall: Shortfall,
}

impl Snippet {
    pub const EMPTY: Snippet = Snippet {
        bytes: [0; _],
        length: 0,
    };

    /// It ends with the first line break.
    pub fn new(text: impl Iterator<Item = u8>) -> Snippet {
        let mut snippet = Snippet::EMPTY;
        for (kept, byte) in snippet.bytes.iter_mut().zip(text) {
            (*kept, snippet.length) = (byte, snippet.length + 1);
            if byte == b'\n' {
                break;
            }
        }
        snippet
    }

    fn text(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }
}

impl Sight {
    const END: Sight = Sight {
        text: Snippet::EMPTY,
        is_error: false,
    };

    pub fn of_text(text: &[u8]) -> Sight {
        Sight {
            text: Snippet::new(text.iter().copied()),
            is_error: false,
        }
    }

    fn obstacle(&self) -> Obstacle<'_> {
        match self.text.text() {
            [] if self.is_error => Obstacle::Error,
            [] => Obstacle::End,
            text => Obstacle::Text(text),
        }
    }
}

impl Stream {
    fn head(self) -> *mut Head {
        self.0.cast()
    }

    /// Once this holds, reads fail at once, until the program clears it or moves in the file.
    #[inline]
    pub fn has_ended(self) -> bool {
        const END_SEEN: c_int = 0x10;
        // SAFETY: the file is open.
        unsafe { (*self.head()).flags & END_SEEN != 0 }
    }

    pub fn sight(self) -> Sight {
        // SAFETY: the file is open, and these bytes of its buffer are still to be read.
        let unread = unsafe {
            let Head { next, end, .. } = *self.head();
            match next < end {
                true => core::slice::from_raw_parts(next, end as usize - next as usize),
                false => &[],
            }
        };
        Sight {
            is_error: !self.has_ended(),
            ..Sight::of_text(unread)
        }
    }

    /// `fgetc`, which needs no call while the buffer has a byte.
    #[inline(always)]
    pub fn next_byte(self) -> c_int {
        // SAFETY: the file is open, and no other thread uses it.
        unsafe {
            let head = self.head();
            if lock::has_threads() || (*head).next >= (*head).end {
                return self.refill();
            }
            (*head).next = (*head).next.add(1);
            (*head).next.sub(1).read().into()
        }
    }

    #[inline(never)]
    fn refill(self) -> c_int {
        let (had_ended, byte) = (self.has_ended(), fgetc(self));
        match had_ended && byte == c::EOF {
            true => self.count_futile(MOST_FUTILE_CHARACTERS),
            false => progress(),
        }
        byte
    }

    /// Makes a call that fails only at the end of the input.
    #[inline(always)]
    pub fn watch<T>(self, read: impl FnOnce() -> T) -> T {
        let (had_ended, result) = (self.has_ended(), read());
        match had_ended {
            true => self.futile(),
            false => progress(),
        }
        result
    }

    /// For `get_i` and `get_d`, which give 0 if no number comes next.
    pub fn watch_number<T: Default>(self, read: fn() -> Option<T>) -> T {
        let number = read();
        match number {
            Some(_) => progress(),
            None => self.futile(),
        }
        number.unwrap_or_default()
    }

    /// A call that reads more than a character has read nothing.
    pub fn futile(self) {
        self.count_futile(MOST_FUTILE_CALLS);
    }

    #[cold]
    fn count_futile(self, most: u32) {
        // Another thread may be about to end the program. After an error, the next try may work.
        // SAFETY: the file is open.
        let Head { next, end, .. } = unsafe { self.head().read() };
        if lock::has_threads() || !self.has_ended() && next >= end {
            return;
        }
        let position = if self.has_ended() { 0 } else { next as usize };
        let is_same = FUTILE_POSITION.replace(position) == position;
        FUTILE_COUNT.update(|count| if is_same { count + 1 } else { 1 });
        if FUTILE_COUNT.get() == NOTABLE {
            FUTILE_READ.set((report::program_call(), self.sight()));
        } else if FUTILE_COUNT.get() >= most {
            report::stop(Trace::here(), |report, calls| {
                report.endless_reading(self.sight().obstacle(), calls.innermost.place);
            });
        }
    }
}

/// A read has taken something, from whichever file.
#[inline]
pub fn progress() {
    // With threads it stays 0, and they must not all write to it.
    if FUTILE_COUNT.get() != 0 {
        FUTILE_COUNT.set(0);
    }
}

/// The running call was to store `size` bytes at `target`, and did not.
#[cold]
pub fn left_unset(target: Pointer, size: u32, shortfall: impl FnOnce() -> Shortfall) {
    let (start, size) = (target.address(), size.min(target.writable()));
    if size == 0 || memory::is_set(start, 1) {
        return;
    }
    let (_guard, object) = (lock::lock(), narrow::whole_of(target.record()));
    let (call, origin, end) = (report::program_call(), object.origin(), start + size);
    let slot = |index: usize| &FAILURES[index.min(KEPT / 2 + index % (KEPT / 2))];
    let latest = slot(FAILURE_COUNT.get().saturating_sub(1));
    match latest.get() {
        // A loop that fills an array takes one entry.
        Some(it) if (it.call, it.object, it.end) == (call, object, start) => {
            latest.set(Some(Failure { end, ..it }));
        }
        _ => {
            let shortfall = shortfall();
            let failure = Failure {
                call,
                object,
                origin,
                start,
                end,
                shortfall,
            };
            slot(FAILURE_COUNT.replace(FAILURE_COUNT.get() + 1)).set(Some(failure));
        }
    }
}

/// The read that was to set the byte at `pointer`.
pub fn failure_at(pointer: Pointer) -> Option<Failure> {
    let object = narrow::whole_of(pointer.record());
    failures().find(|it| {
        (it.object, it.origin) == (object, object.origin()) && it.covers(pointer.address())
    })
}

/// The same for the variable that `read` names. A copy does not know from which address it came.
pub fn failure_in(read: &Site, address: Option<u32>) -> Option<Failure> {
    failures().find(|it| {
        let Origin::Declared(site) = it.origin else {
            return false;
        };
        Site::of_object(site).is_some_and(|object| object.has_declaration_of(read))
            && address.is_none_or(|address| it.covers(address))
    })
}

fn failures() -> impl Iterator<Item = Failure> {
    FAILURES.iter().rev().filter_map(|it| it.get())
}

impl Failure {
    fn covers(&self, address: u32) -> bool {
        (self.start..self.end).contains(&address)
    }

    pub fn explain(&self, report: &mut Report) {
        report.failed_read(&FailedRead {
            call: report::place_of_call(self.call),
            read: self.shortfall.read as u32,
            wanted: self.shortfall.wanted as u32,
            format: self.shortfall.format.text(),
            obstacle: self.shortfall.sight.obstacle(),
        });
    }
}

/// A loop that misses the end of its input often runs into another fault, or into a limit.
pub fn mention_futile_reads(report: &mut Report) {
    if let count @ NOTABLE.. = FUTILE_COUNT.get() {
        let (call, sight) = FUTILE_READ.get();
        let (call, obstacle) = (report::place_of_call(call), sight.obstacle());
        report.futile_reads(&FutileReads {
            call,
            count,
            obstacle,
        });
    }
}
