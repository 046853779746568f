//! What a program calls when the test runner runs it a second time, to find the cause of a failure.

use core::ffi::{c_char, c_int};

use atomc_contract::report::{Report, WATCHED_OUTPUT};
use atomc_contract::site::MOST_VARIABLES;
use atomc_contract::table::{Fingerprint, fingerprint};

use super::memory::State;
use super::table::Site;
use super::{heap, lock, signals, source};
use crate::c;

const STANDARD_OUTPUT: c_int = 1;

const STUCK_ROUNDS: u32 = 100;

/// What only these programs can add to a report. No other carries the code for it.
#[derive(Clone, Copy)]
pub struct Extras {
    pub stuck_loop: fn(&mut Report),
    /// What the latest call has written.
    pub written: fn() -> &'static [u8],
}

pub static EXTRAS: State<Option<Extras>> = State::new(None);

/// See [`WATCHED_OUTPUT`].
static WATCHED: State<Option<(usize, Fingerprint)>> = State::new(None);
/// The length of the output before the latest call of the library.
static WRITTEN: State<usize> = State::new(0);

/// The site of a loop and its variables, and for how many rounds they have been so.
type Rounds = ((u32, [u64; MOST_VARIABLES]), u32);
static LOOPS: [State<Rounds>; 16] = [const { State::new(((0, [0; _]), 0)) }; _];
static IS_STUCK: State<bool> = State::new(false);

unsafe extern "C" {
    safe fn __fpending(file: *mut c::File) -> usize;
    safe fn close(file: c_int) -> c_int;
    safe fn dup2(file: c_int, copy: c_int) -> c_int;
    safe fn lseek(file: c_int, offset: i64, from: c_int) -> i64;
    fn memfd_create(name: *const c_char, flags: c_int) -> c_int;
    fn secure_getenv(name: *const c_char) -> *mut c_char;
    fn strtoul(text: *const c_char, end: *mut *mut c_char, base: c_int) -> usize;
    fn unsetenv(name: *const c_char) -> c_int;
}

#[unsafe(export_name = "__atomc_start_details")]
extern "C" fn start() {
    EXTRAS.set(Some(Extras {
        stuck_loop,
        written,
    }));
    heap::leave_quick_path();
    // SAFETY: the names are strings, and so is the value unless it is null.
    unsafe {
        let mut text = secure_getenv(WATCHED_OUTPUT.as_ptr());
        if text.is_null() {
            return;
        }
        let [offset, low, high] = [(); 3].map(|()| strtoul(text, &raw mut text, 10));
        unsetenv(WATCHED_OUTPUT.as_ptr());
        // A file knows its length, whichever function writes to it.
        let file = memfd_create(c"output".as_ptr(), 0);
        if dup2(file, STANDARD_OUTPUT) >= 0 && close(file) == 0 {
            WATCHED.set(Some((offset, [low as u32, high as u32])));
        }
    }
}

/// Comes after each call of the library that may write.
#[unsafe(export_name = "__atomc_wrote_wrong")]
extern "C" fn wrote_wrong() -> c_int {
    const SEEK_CURRENT: c_int = 1;
    let Some((offset, _)) = WATCHED.get() else {
        return 0;
    };
    let flushed = c::keeping_errno(|| lseek(STANDARD_OUTPUT, 0, SEEK_CURRENT));
    let length = flushed.max(0) as usize + __fpending(c::stdout);
    if length <= offset {
        WRITTEN.set(length);
        return 0;
    }
    is_as_before().into()
}

/// Comes before `exit`, and before `main` returns. It tells whether the output is the watched one.
/// A program that prints something else each time must not get a line that has no part in it.
#[unsafe(export_name = "__atomc_ends_as_watched")]
extern "C" fn ends_as_watched() -> c_int {
    is_as_before().into()
}

fn is_as_before() -> bool {
    WATCHED.take().is_some_and(|(offset, wanted)| {
        let output = output();
        fingerprint(&output[..output.len().min(offset + 1)]) == wanted
    })
}

fn output() -> &'static [u8] {
    // SAFETY: it is a stream.
    unsafe { c::fflush(c::stdout) };
    source::map_whole(STANDARD_OUTPUT).unwrap_or_default()
}

fn written() -> &'static [u8] {
    output().get(WRITTEN.get()..).unwrap_or_default()
}

/// Comes at the start of each round of a loop, with the variables of its condition. Once the time
/// limit has come, the program goes on a little, to find a loop in which they stay the same.
#[unsafe(export_name = "__atomc_must_stop")]
extern "C" fn must_stop(site: &'static Site, a: u64, b: u64, c: u64) -> c_int {
    if signals::time_limits() != 1 {
        return signals::time_limits();
    }
    let (_guard, this) = (lock::lock(), (site.address(), [a, b, c]));
    let mut loops = LOOPS.iter();
    let Some(entry) =
        loops.find(|it| matches!(it.get(), ((known, _), _) if known == 0 || known == this.0))
    else {
        return 1;
    };
    let rounds = match entry.get() {
        (before, rounds) if before == this && site.variable_count > 0 => rounds + 1,
        _ => 1,
    };
    entry.set((this, rounds));
    IS_STUCK.set(rounds == STUCK_ROUNDS);
    IS_STUCK.get().into()
}

fn stuck_loop(report: &mut Report) {
    if IS_STUCK.get() {
        report.stuck_loop(STUCK_ROUNDS);
    }
}
