//! `qsort` and `bsearch`, which compare in the order that the GNU library does.
//!
//! The machine may pause inside the program's comparison. So neither is a loop: each step asks for
//! one call, and says what is to be done with its result.

use std::ops::Range;

use atomc_contract::report::{Misuse, Refusal};

use super::Function;
use crate::call::{Argument, Call, Outcome, Stop};
use crate::memory::Pointer;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "qsort" => qsort,
        "bsearch" => |call| {
            call.readable(call.pointer(1), call.word(2).saturating_mul(call.word(3)))?;
            bisect(call, 0..call.word(2))
        },
        _ => return None,
    })
}

/// Calls the comparison that is the argument at `position`, with the checks of compiled code.
fn compare(
    call: &Call,
    position: usize,
    operands: [u64; 2],
    then: impl FnOnce(&mut Call, i32) -> Outcome + 'static,
) -> Outcome {
    let function = call.word(position);
    if function == 0 {
        return Err(Stop::refuse(Refusal::NoComparison));
    }
    Err(Stop::call(function, &operands, move |call, order| {
        let argument = Argument {
            pointer: Pointer::NULL,
            ..call.pointer(position)
        };
        match call.gave_no_result(function) {
            true => Err(argument.misuse(Misuse::NoResult)),
            false => then(call, order as i32),
        }
    }))
}

fn bisect(call: &mut Call, range: Range<u64>) -> Outcome {
    if range.is_empty() {
        return Ok(0);
    }
    let middle = range.start.midpoint(range.end);
    let item = call
        .pointer(1)
        .pointer
        .add((middle * call.word(3)) as u32)
        .0;
    compare(
        call,
        4,
        [call.word(0), item],
        move |call, order| match order {
            0 => Ok(item),
            ..0 => bisect(call, range.start..middle),
            1.. => bisect(call, middle + 1..range.end),
        },
    )
}

/// A merge sort of the items' offsets. The items themselves move only at the end.
#[derive(Default)]
struct Sort {
    order: Vec<u32>,
    /// The parts that are still to be merged, each with whether its halves are sorted by then.
    pending: Vec<(Range<usize>, bool)>,
    /// The merge that is under way: where it starts, what is left of each half, and its result.
    start: usize,
    halves: [Range<usize>; 2],
    merged: Vec<u32>,
}

fn qsort(call: &mut Call) -> Outcome {
    let (count, size) = (call.word(1), call.word(2));
    if count < 2 || size == 0 {
        return Ok(0);
    }
    call.writable(call.pointer(0), count.saturating_mul(size))?;
    let sort = Sort {
        order: Vec::from_iter((0..count).map(|index| (index * size) as u32)),
        pending: vec![(0..count as usize, false)],
        ..Sort::default()
    };
    Box::new(sort).step(call)
}

impl Sort {
    fn step(mut self: Box<Sort>, call: &mut Call) -> Outcome {
        if self.halves.iter().any(Range::is_empty) && !self.next_merge() {
            return self.permute(call);
        }
        let items = call.pointer(0).pointer;
        let heads = self.halves.each_ref().map(|half| self.order[half.start]);
        compare(
            call,
            3,
            heads.map(|offset| items.add(offset).0),
            move |call, order| {
                let side = usize::from(order > 0);
                self.merged.push(heads[side]);
                self.halves[side].start += 1;
                self.step(call)
            },
        )
    }

    /// Ends the merge that is under way, and starts the next if there is one.
    fn next_merge(&mut self) -> bool {
        // What is left of the second half is in its place already.
        self.merged.extend(&self.order[self.halves[0].clone()]);
        self.order[self.start..][..self.merged.len()].copy_from_slice(&self.merged);
        self.merged.clear();
        while let Some((part, is_ready)) = self.pending.pop() {
            let middle = part.start + part.len() / 2;
            let (left, right) = (part.start..middle, middle..part.end);
            if is_ready {
                (self.start, self.halves) = (part.start, [left, right]);
                return true;
            } else if part.len() > 1 {
                self.pending
                    .extend([(part, true), (right, false), (left, false)]);
            }
        }
        false
    }

    fn permute(&self, call: &mut Call) -> Outcome {
        // The comparison may have freed the items.
        let start = call.writable(call.pointer(0), call.word(1) * call.word(2))?;
        let (size, mut bytes, mut shadow) = (call.word(2) as u32, Vec::new(), Vec::new());
        for offset in &self.order {
            bytes.extend_from_slice(call.memory.bytes(start + offset, size));
            shadow.extend_from_slice(call.memory.shadow(start + offset, size));
        }
        call.memory.store_with_shadow(start, &bytes, &shadow);
        Ok(0)
    }
}
