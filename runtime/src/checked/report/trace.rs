//! The calls that led to a fault.
//!
//! Each frame on the stack starts with the address of its caller's frame and its own return
//! address, so the frames form a list. The table turns each return address into a line.

use atomc_contract::memory_map::SHADOW_START;
use atomc_contract::report::{Calls, Chain, Place};

use crate::checked::table::{Activation, Unit};
use crate::checked::{memory, threads};
use crate::processor::{self, Registers};

#[derive(Clone, Copy)]
pub struct Trace {
    /// Where a signal stopped the program, or 0.
    instruction: usize,
    frame: usize,
    /// No frame lies above this one.
    outermost: usize,
}

/// The address to which the program's call into the runtime will return.
pub fn program_call() -> u32 {
    let [call] = Trace::unbounded().program_calls();
    call
}

/// The call that returns to this address.
pub fn place_of_call(return_address: u32) -> Place<'static> {
    chain(&[return_address])[0].place
}

/// The calls that return to these addresses, with those that were inlined around them.
pub fn chain(return_addresses: &[u32]) -> Chain<'static> {
    let mut chain = Chain::default();
    let mut free = chain.iter_mut();
    for address in return_addresses.iter().map(|it| it.wrapping_sub(1)) {
        if let Some(unit) = Unit::of_code(address as usize) {
            unit.activations(address, &mut |it| {
                _ = free.next().map(|call| *call = it.call())
            });
        }
    }
    chain
}

impl Trace {
    /// For a report that concerns no call.
    pub const EMPTY: Trace = Trace {
        instruction: 0,
        frame: 0,
        outermost: 0,
    };

    /// The trace is good only as long as the calling function runs.
    #[inline(always)]
    pub fn here() -> Trace {
        let (frame, thread) = (processor::frame_pointer(), threads::current());
        // The program may have made a stack of its own, for a signal handler or a coroutine.
        let outermost = Some(thread.outermost_frame.get()).filter(|&it| frame <= it);
        Trace {
            instruction: 0,
            frame,
            outermost: outermost.unwrap_or(SHADOW_START as usize),
        }
    }

    /// Like [`Trace::here`], but quicker, and not to be followed far.
    #[inline(always)]
    pub fn unbounded() -> Trace {
        Trace {
            instruction: 0,
            frame: processor::frame_pointer(),
            outermost: SHADOW_START as usize,
        }
    }

    /// The addresses to which the program's innermost calls will return, and then zeros.
    pub fn program_calls<const COUNT: usize>(self) -> [u32; COUNT] {
        let is_foreign = |&address: &usize| Unit::of_code(address).is_none();
        // Beyond a caller that is not the program's, there may be no list of frames.
        let calls = self
            .addresses()
            .skip_while(is_foreign)
            .take_while(|it| !is_foreign(it));
        let mut calls = calls.fuse();
        [(); COUNT].map(|()| calls.next().map_or(0, |address| address as u32 + 1))
    }

    /// The C library keeps no list of frames, so there the first one must be searched for.
    pub fn interrupted(registers: &Registers) -> Trace {
        let thread = threads::current();
        let (bottom, outermost) = (
            thread.stack.get().bottom as usize,
            thread.outermost_frame.get(),
        );
        // What looks like a frame may be left over from an earlier call, and lead nowhere.
        let is_frame = |&frame: &usize| {
            let returns_to_image =
                |it| u32::try_from(word_at(it + 8)).is_ok_and(memory::is_in_image);
            frames(frame, outermost).find(|&it| it == outermost || !returns_to_image(it))
                == Some(outermost)
        };
        let lowest = registers.stack.max(bottom).next_multiple_of(16);
        let frame = match registers.frame >= lowest - 16 && is_frame(&registers.frame) {
            true => Some(registers.frame),
            false => (lowest..=outermost).step_by(16).find(is_frame),
        };
        let is_in_library = !u32::try_from(registers.instruction).is_ok_and(memory::is_in_image);
        let call = frame
            .filter(|_| is_in_library)
            .and_then(|frame| direct_call((lowest - 16).max(bottom), frame, outermost));
        Trace {
            instruction: call.unwrap_or(registers.instruction),
            frame: frame.unwrap_or(0),
            outermost,
        }
    }

    pub fn has_place(self) -> bool {
        self.innermost().is_some()
    }

    fn innermost(self) -> Option<Activation> {
        self.addresses().find_map(|address| {
            let mut first = None;
            Unit::of_code(address)?
                .activations(address as u32, &mut |it| _ = first.get_or_insert(it));
            first
        })
    }

    pub(super) fn calls(self) -> Calls<'static> {
        let mut calls = Calls::default();
        for address in self.addresses() {
            if let Some(unit) = Unit::of_code(address) {
                unit.activations(address as u32, &mut |it| calls.add(it.key(), || it.call()));
            }
        }
        calls
    }

    /// An address inside the instruction that each frame is at, innermost first.
    fn addresses(self) -> impl Iterator<Item = usize> {
        self.places().map(|(address, _)| address)
    }

    /// The same, each with its frame.
    pub(super) fn places(self) -> impl Iterator<Item = (usize, usize)> {
        let callers = frames(self.frame, self.outermost)
            .map(|frame| (word_at(frame + 8).wrapping_sub(1), word_at(frame)));
        core::iter::once((self.instruction, self.frame)).chain(callers)
    }

    /// The innermost of those that is in one of the program's functions.
    pub fn own_place(self) -> Option<(usize, usize)> {
        self.places().find(|it| Unit::is_in_function(it.0))
    }
}

/// Where the program has called the library with no wrapper, the return address is in no frame
/// of the list, but somewhere below the innermost.
fn direct_call(lowest: usize, frame: usize, outermost: usize) -> Option<usize> {
    let call_at =
        |slot| Some(word_at(slot + 8).wrapping_sub(1)).filter(|&it| Unit::of_code(it).is_some());
    let is_of_program = call_at(frame).is_some() || word_at(frame) == outermost;
    let mut slots = (lowest..frame).step_by(16).rev();
    is_of_program.then(|| slots.find_map(call_at))?
}

fn frames(innermost: usize, outermost: usize) -> impl Iterator<Item = usize> {
    let follows =
        move |inner, frame: usize| inner < frame && frame <= outermost && frame.is_multiple_of(8);
    let outer = move |&frame: &usize| Some(word_at(frame)).filter(|&it| follows(frame, it));
    core::iter::successors(Some(innermost).filter(|&it| follows(0, it)), outer)
}

fn word_at(address: usize) -> usize {
    memory::read(address as u32)
}
