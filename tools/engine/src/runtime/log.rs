//! Keeps the callers of `malloc` and `free`.
//!
//! Native code gives that up when its log is full, to save time. So does this, to report the same.

use std::collections::VecDeque;

use atomc_contract::report::MOST_CHAINED;

use crate::machine::stack::Stack;
use crate::memory::{Caller, Pointer};

const LENGTH: usize = 1024;

/// The instructions of a call and its callers, and then zeros.
pub(crate) type Callers = [u32; MOST_CHAINED];

#[derive(Default)]
pub(crate) struct Log {
    entries: VecDeque<(Pointer, Callers)>,
    /// Whether a full log drops its oldest entry, and goes on.
    pub never_ends: bool,
}

impl Log {
    /// The call at this instruction has allocated or freed the block.
    pub fn add(&mut self, block: Pointer, at: u32, stack: &Stack) {
        if self.is_kept() {
            let outer = stack.calls.iter().rev().map(|it| it.link.call);
            let mut calls = [at].into_iter().chain(outer);
            let callers = std::array::from_fn(|_| calls.next().unwrap_or(0));
            self.entries.truncate(LENGTH - 1);
            self.entries.push_front((block, callers));
        }
    }

    pub fn callers(&self, block: Pointer, Caller(at): Caller) -> Callers {
        let mut entries = self.entries.iter().filter(|_| self.is_kept());
        let found = entries.find(|(it, callers)| (*it, callers[0]) == (block, at));
        found.map_or_else(
            || std::array::from_fn(|index| if index == 0 { at } else { 0 }),
            |&(_, callers)| callers,
        )
    }

    fn is_kept(&self) -> bool {
        self.never_ends || self.entries.len() < LENGTH
    }
}
