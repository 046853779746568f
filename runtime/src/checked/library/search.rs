//! Walks along strings, sixteen bytes and their shadow at a time.
//!
//! One pass both does the work and checks it. To measure a string first, look at its shadow and
//! then call the library would take three. A search may read a little past its object, which is
//! harmless, since memory goes on there.

use super::argument::Argument;
use crate::checked::memory;
use crate::processor::equal_bytes;

const STEP: u32 = 16;
const ALL: u32 = (1 << STEP) - 1;

/// The next bytes of a string. A question about them is answered by one bit for each.
#[derive(Clone, Copy)]
pub struct Chunk([u8; STEP as usize]);

impl Chunk {
    #[inline]
    pub fn equal(self, byte: u8) -> u32 {
        equal_bytes(self.0, [byte; _])
    }

    #[inline]
    pub fn among(self, set: &[u8]) -> u32 {
        set.iter().fold(0, |any, &byte| any | self.equal(byte))
    }

    #[inline]
    pub fn not_among(self, set: &[u8]) -> u32 {
        self.among(set) ^ ALL
    }

    #[inline]
    fn at(address: u32) -> Chunk {
        Chunk(memory::read(address))
    }
}

/// The index of the first byte at which `stops`, or `limit` if there is none before that.
#[inline(always)]
pub fn find(text: Argument, limit: u32, stops: impl Fn(Chunk) -> u32) -> u32 {
    let start = text.address();
    let end = text.pointer.readable().min(limit);
    let index = first_stop(end, |offset| {
        (stops(Chunk::at(start + offset)), unset(start + offset))
    });
    match index {
        Ok(index) => index,
        Err(index) if index == limit => limit,
        Err(index) => text.fault().bad_string(index + 1),
    }
}

/// What `strncmp` gives.
#[inline(always)]
pub fn compare(left: Argument, right: Argument, limit: u32) -> i32 {
    let [left_start, right_start] = [left.address(), right.address()];
    let end = left
        .pointer
        .readable()
        .min(right.pointer.readable())
        .min(limit);
    let index = first_stop(end, |offset| {
        let [left, right] = [left_start + offset, right_start + offset];
        let (Chunk(left_bytes), Chunk(right_bytes)) = (Chunk::at(left), Chunk::at(right));
        let differ = equal_bytes(left_bytes, right_bytes) ^ ALL;
        (
            differ | Chunk(left_bytes).equal(0),
            unset(left) | unset(right),
        )
    });
    let byte = |address| i32::from(memory::read::<u8>(address));
    match index {
        Ok(index) => byte(left_start + index) - byte(right_start + index),
        Err(index) if index == limit => 0,
        Err(index) => blame(left, right, index),
    }
}

#[cold]
fn blame(left: Argument, right: Argument, index: u32) -> ! {
    let is_sound = index < left.pointer.readable() && memory::is_set(left.address() + index, 1);
    if is_sound { right } else { left }
        .fault()
        .bad_string(index + 1)
}

/// `look` gives the bytes to stop at and those that are unset, from an offset on. The error is
/// the index of the first unset byte, or `end`, if that comes before any stop.
#[inline(always)]
fn first_stop(end: u32, look: impl Fn(u32) -> (u32, u32)) -> Result<u32, u32> {
    let mut offset = 0;
    while offset < end {
        let (stops, unset) = look(offset);
        if stops | unset != 0 {
            let first = (stops | unset).trailing_zeros();
            let index = offset + first;
            return match index < end && unset >> first & 1 == 0 {
                true => Ok(index),
                false => Err(index.min(end)),
            };
        }
        offset += STEP;
    }
    Err(end)
}

#[inline]
fn unset(address: u32) -> u32 {
    Chunk::at(memory::shadow(address)).equal(0) ^ ALL
}
