//! Remembers the reads that fail, for reports, and stops a program that makes them without end.

use atomc_contract::report::Obstacle;

use crate::call::{Call, Outcome};
use crate::memory::{Caller, Object, Pointer};
use crate::report::Fault;

// These numbers are those of the native runtime.
const MOST_FUTILE_CALLS: u32 = 1 << 22;
const MOST_FUTILE_CHARACTERS: u32 = 1 << 25;
/// From this many on, every report mentions them.
const NOTABLE: u32 = 8;
/// Half of these are the first failures, and half the latest.
const KEPT: usize = 32;
const LONGEST_SNIPPET: usize = 23;

#[derive(Default)]
pub(crate) struct Reads {
    failures: Vec<Failure>,
    futile_count: u32,
    futile_position: u64,
    futile_read: Option<(Caller, Sight)>,
}

/// What a read saw when it gave up.
#[derive(Clone)]
pub(crate) enum Sight {
    End,
    Error,
    Text(Vec<u8>),
}

/// See [`atomc_contract::report::FailedRead`].
#[derive(Clone)]
pub(crate) struct Shortfall {
    pub read: usize,
    pub wanted: usize,
    pub format: Vec<u8>,
    pub sight: Sight,
}

/// Some bytes of an object that a call has left unset.
pub(crate) struct Failure {
    pub call: Caller,
    pub object: Object,
    pub addresses: std::ops::Range<u32>,
    pub shortfall: Shortfall,
}

impl Call<'_> {
    /// This call was to store `size` bytes at `target`, and did not.
    pub fn left_unset(&mut self, target: Pointer, size: u32, mut shortfall: Shortfall) {
        let (start, size) = (target.address(), size.min(self.memory.writable(target)));
        let is_unset = size > 0 && !self.memory.is_set(start, 1);
        let Some(object) = self.memory.object(target).filter(|_| is_unset) else {
            return;
        };
        let (call, failures) = (self.caller, &mut self.runtime.reads.failures);
        match failures.last_mut() {
            // A loop that fills an array takes one entry.
            Some(it) if (it.call, it.object, it.addresses.end) == (call, object, start) => {
                it.addresses.end += size;
            }
            _ => {
                if failures.len() == KEPT {
                    failures.remove(KEPT / 2);
                }
                shortfall.format = snippet(&shortfall.format).to_vec();
                failures.push(Failure {
                    call,
                    object,
                    addresses: start..start + size,
                    shortfall,
                });
            }
        }
    }

    /// This call has read nothing. `position` is that in the stream, or 0 at its end.
    pub fn futile(
        &mut self,
        position: u64,
        is_character: bool,
        sight: impl FnOnce() -> Sight,
    ) -> Outcome<()> {
        let reads = &mut self.runtime.reads;
        let is_same = std::mem::replace(&mut reads.futile_position, position) == position;
        reads.futile_count = if is_same { reads.futile_count + 1 } else { 1 };
        let most = match is_character {
            true => MOST_FUTILE_CHARACTERS,
            false => MOST_FUTILE_CALLS,
        };
        if reads.futile_count == NOTABLE {
            reads.futile_read = Some((self.caller, sight()));
        } else if reads.futile_count >= most {
            return Err(Fault::EndlessReading(sight()).into());
        }
        Ok(())
    }

    /// This call has read something, from whichever file.
    pub fn progress(&mut self) {
        self.runtime.reads.futile_count = 0;
    }
}

impl Reads {
    /// The latest comes first.
    pub fn failures(&self) -> impl Iterator<Item = &Failure> {
        self.failures.iter().rev()
    }

    /// One of the futile reads in a row and their number, if they are many.
    pub fn futile(&self) -> Option<(Caller, &Sight, u32)> {
        let (call, sight) = self.futile_read.as_ref()?;
        (self.futile_count >= NOTABLE).then_some((*call, sight, self.futile_count))
    }
}

impl Sight {
    pub fn obstacle(&self) -> Obstacle<'_> {
        match self {
            Sight::Error => Obstacle::Error,
            Sight::Text(text) if !text.is_empty() => Obstacle::Text(snippet(text)),
            _ => Obstacle::End,
        }
    }
}

/// The start of a text, up to and with its first line break.
fn snippet(text: &[u8]) -> &[u8] {
    let line = text.split_inclusive(|&byte| byte == b'\n').next();
    let line = line.unwrap_or_default();
    &line[..line.len().min(LONGEST_SNIPPET)]
}
