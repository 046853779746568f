//! The calls that are running, with their registers.
//!
//! Only a function's locals lie in the program's memory. So whatever the program overwrites, it
//! cannot make a call return to the wrong place.

use std::ops::{Index, IndexMut};

use atomc_ir::FunctionId;

use crate::code::Body;
use crate::code::instruction::{MOST_REGISTERS, Register, Sum};
use crate::memory::{Caller, Pointer, Records};

pub(crate) struct Stack {
    /// The first stands for the machine itself, which calls `main`.
    pub calls: Vec<Activation>,
    registers: Vec<u64>,
    most_registers: usize,
    /// The lowest address of a frame.
    bottom: u32,
    /// The locals that have a record, each with the depth of its call.
    locals: Vec<(Pointer, u32)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Activation {
    pub function: FunctionId,
    /// Where its frame is.
    pub address: u32,
    /// Where its registers start and end, among those of all calls.
    first: u32,
    end: u32,
    pub link: Link,
    /// Not 0 once it has called `setjmp`. No other call has the same number.
    pub jump_number: u32,
}

/// How a call gets back to its caller.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// The instruction that made the call, and the one to go on with.
    pub call: u32,
    pub next: u32,
    pub result: Register,
}

/// The registers of one call. There is room for any number of a register, so none is checked.
pub(crate) struct Window<'a>(&'a mut [u64; MOST_REGISTERS]);

impl Stack {
    pub fn new(main: FunctionId, bottom: u32, size: u32) -> Stack {
        let root = Activation {
            function: main,
            address: bottom + size,
            first: 0,
            end: 0,
            link: Link {
                call: 0,
                next: 0,
                result: Register(0),
            },
            jump_number: 0,
        };
        Stack {
            calls: vec![root],
            registers: vec![0; 2 * MOST_REGISTERS],
            // Most of them would be registers of the processor, and take no room on a real stack.
            most_registers: MOST_REGISTERS + 4 * size as usize / size_of::<u64>(),
            bottom,
            locals: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn top(&self) -> &Activation {
        self.calls.last().expect("the machine's own")
    }

    /// How many of the program's functions are running.
    pub fn depth(&self) -> usize {
        self.calls.len() - 1
    }

    #[inline(always)]
    pub fn window(&mut self) -> Window<'_> {
        let first = self.top().first as usize;
        Window(self.registers[first..].first_chunk_mut().expect("room"))
    }

    /// A register that the running call does not use.
    pub fn spare(&self) -> Register {
        Register(self.top().end - self.top().first)
    }

    /// Starts a call whose arguments are in these registers, or gives `false` if the stack is full.
    #[inline(always)]
    pub fn call(
        &mut self,
        id: FunctionId,
        body: &Body,
        arguments: &[Register],
        link: Link,
    ) -> bool {
        let caller = self.top().first as usize;
        let Some(first) = self.push(id, body, 0, link) else {
            return false;
        };
        let (callers, own) = self.registers.split_at_mut(first);
        for (to, from) in own.iter_mut().zip(arguments) {
            *to = callers[caller + from.0 as usize];
        }
        true
    }

    /// Starts a call with room for `extra` bytes after its frame. Gives the index of its first
    /// register, or `None` if the stack is full. Even then the call counts as running.
    #[inline(always)]
    pub fn push(&mut self, id: FunctionId, body: &Body, extra: u32, link: Link) -> Option<usize> {
        let (first, above) = (self.top().end, self.top().address);
        let address = above.saturating_sub(body.frame_size + extra) & !(body.frame_align - 1);
        self.calls.push(Activation {
            function: id,
            address,
            first,
            end: first + body.register_count,
            link,
            jump_number: 0,
        });
        let first = first as usize;
        let lacks_registers = first + MOST_REGISTERS > self.registers.len();
        if address < self.bottom || lacks_registers && !self.add_registers() {
            return None;
        }
        let own = &mut self.registers[first + body.parameter_count as usize..];
        own[0] = address.into();
        for (to, &bits) in own[1..].iter_mut().zip(&body.constants) {
            *to = bits;
        }
        Some(first)
    }

    #[cold]
    fn add_registers(&mut self) -> bool {
        let length = self.registers.len();
        let has_room =
            length < self.most_registers && self.registers.try_reserve(MOST_REGISTERS).is_ok();
        if has_room {
            self.registers.resize(length + MOST_REGISTERS, 0);
        }
        has_room
    }

    /// The local lives until it is closed, or until `longjmp` leaves the running call.
    pub fn add_local(&mut self, local: Pointer) {
        self.locals.push((local, self.depth() as u32));
    }

    /// Tells whether it was there.
    pub fn remove_local(&mut self, local: Pointer) -> bool {
        let index = self.locals.iter().rposition(|&(it, _)| it == local);
        index.map(|index| self.locals.remove(index)).is_some()
    }

    pub fn close(&mut self, local: Pointer, records: &mut Records) {
        if records.of(local).is_some_and(|it| !it.is_dead) && self.remove_local(local) {
            records.close(local.record(), Caller::default());
        }
    }

    /// Drops the calls beyond `depth`, and gives their locals.
    pub fn unwind(&mut self, depth: usize) -> impl Iterator<Item = Pointer> {
        self.calls.truncate(depth + 1);
        let kept = self.locals.iter().rposition(|it| it.1 as usize <= depth);
        let left = self.locals.drain(kept.map_or(0, |it| it + 1)..);
        left.map(|(local, _)| local)
    }

    /// The registers of all running calls.
    pub fn registers(&self) -> &[u64] {
        &self.registers[..self.top().end as usize]
    }
}

impl Window<'_> {
    #[inline(always)]
    pub fn sum(&self, sum: Sum) -> u64 {
        let scaled = self[sum.index].wrapping_mul(sum.scale as u64);
        (self[sum.base].wrapping_add(scaled)).wrapping_add(sum.displacement as u64)
    }
}

impl Index<Register> for Window<'_> {
    type Output = u64;

    #[inline(always)]
    fn index(&self, register: Register) -> &u64 {
        &self.0[register.0 as usize % MOST_REGISTERS]
    }
}

impl IndexMut<Register> for Window<'_> {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut u64 {
        &mut self.0[register.0 as usize % MOST_REGISTERS]
    }
}
