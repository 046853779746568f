//! The end of a report: the calls that led to the fault, and the thread that made them.

use core::fmt::Arguments;

use super::place::quoted;
use super::{Place, Report};

/// A deeper stack shows this many different calls.
const MOST_CALLS: usize = 20;

/// What one function was doing.
#[derive(Clone, Copy, Default)]
pub struct Call<'a> {
    pub function: &'a [u8],
    /// The call or statement, of which only the start is known.
    pub place: Place<'a>,
}

pub const MOST_CHAINED: usize = 4;

/// An earlier call and its nearest callers. Those that are not known have no place.
pub type Chain<'a> = [Call<'a>; MOST_CHAINED];

/// A stack of calls, in which each different one is kept once.
#[derive(Default)]
pub struct Calls<'a> {
    pub innermost: Call<'a>,
    callers: [Option<Caller<'a>>; MOST_CALLS],
    left_out: u32,
}

#[derive(Clone, Copy)]
struct Caller<'a> {
    key: u64,
    call: Call<'a>,
    count: u32,
}

impl<'a> Calls<'a> {
    /// Adds the next call outwards. Calls from one place must have the same `key`.
    pub fn add(&mut self, key: u64, call: impl FnOnce() -> Call<'a>) {
        if !self.innermost.place.is_known() {
            self.innermost = call();
            return;
        }
        let fits = |entry: &&mut Option<Caller>| entry.as_ref().is_none_or(|it| it.key == key);
        match self.callers.iter_mut().find(fits) {
            Some(Some(known)) => known.count += 1,
            Some(free) => {
                let (call, count) = (call(), 1);
                *free = Some(Caller { key, call, count });
            }
            None => self.left_out += 1,
        }
    }

    /// The call that is on the stack most often, and how often.
    pub(super) fn busiest(&self) -> Option<(Call<'a>, u32)> {
        let busiest = self.callers.iter().flatten().max_by_key(|it| it.count)?;
        Some((busiest.call, busiest.count))
    }
}

impl Report<'_> {
    /// Comes after the calls, in a program that has started a thread. The main thread is number 0.
    pub fn thread(&mut self, number: u32, created: Place) {
        match number {
            0 => self.line(format_args!("  in the main thread")),
            _ => self.line(format_args!(
                "  in thread {number}, which was created at {created}"
            )),
        }
    }

    /// A note about an earlier call, with its callers.
    pub(super) fn note_chain(&mut self, note: Arguments, [call, callers @ ..]: &Chain) {
        self.note_at(note, call.place);
        let mut callee = call.function;
        for Call { function, place } in callers.iter().filter(|it| it.place.is_known()) {
            let (inner, outer) = (quoted(callee), quoted(function));
            self.line(format_args!(
                "        in {inner}, called from {outer} at {place}"
            ));
            callee = function;
        }
    }

    pub fn calls(&mut self, calls: &Calls) {
        if calls.innermost.place.is_known() {
            self.line(format_args!("  in {}", quoted(calls.innermost.function)));
        }
        for Caller { call, count, .. } in calls.callers.iter().flatten() {
            let call = format_args!("  called from {} at {}", quoted(call.function), call.place);
            match count {
                1 => self.line(call),
                _ => self.line(format_args!("{call}, {count} times")),
            }
        }
        if calls.left_out > 0 {
            self.line(format_args!("  and {} more", calls.left_out));
        }
    }
}
