//! Stacks. A local must have a low address like any other object, so the system's own stacks
//! are of no use.

use atomc_contract::memory_map::{NULL_RECORD, STACK_BOTTOM};

use crate::checked::kernel::{self, LARGEST_PAGE};
use crate::checked::{pages, space, valgrind};

/// A frame touches each of its pages in turn, so an overflow cannot jump over this.
const GUARD: u32 = LARGEST_PAGE;

#[derive(Clone, Copy)]
pub struct Stack {
    pub bottom: u32,
    pub top: u32,
    /// The pages that were taken for it, with its guard.
    start: u32,
    extent: u32,
    in_valgrind: u32,
}

impl Stack {
    pub const NONE: Stack = Stack {
        bottom: 0,
        top: 0,
        start: 0,
        extent: 0,
        in_valgrind: 0,
    };

    /// `limit` is how many bytes the process may map.
    pub fn for_main(limit: u64) -> Option<Stack> {
        let size = (limit / 8).min((NULL_RECORD - STACK_BOTTOM).into()) as u32;
        let bottom = (NULL_RECORD - size).next_multiple_of(LARGEST_PAGE);
        // Valgrind keeps the libraries at the usual place.
        if valgrind::is_running() || kernel::reserve(bottom as usize, NULL_RECORD as usize).is_err()
        {
            return Stack::allocate(NULL_RECORD - bottom, 0);
        }
        // If this fails, each page of the shadow is supplied when it is used.
        space::cover_shadow(bottom, NULL_RECORD);
        Some(Stack {
            bottom,
            top: NULL_RECORD,
            ..Stack::NONE
        })
    }

    /// A stack from the heap's pages, with `above` more bytes after its top.
    pub fn allocate(size: u32, above: u32) -> Option<Stack> {
        let extent = LARGEST_PAGE + GUARD + size + above;
        let start = pages::take(extent)?;
        let bottom = start.next_multiple_of(LARGEST_PAGE) + GUARD;
        if !kernel::guard(bottom - GUARD, bottom) {
            pages::give_back(start, extent);
            return None;
        }
        Some(Stack {
            bottom,
            top: bottom + size,
            start,
            extent,
            in_valgrind: valgrind::add_stack(bottom, bottom + size),
        })
    }

    /// Only for a stack from [`Stack::allocate`].
    pub fn free(self) {
        valgrind::remove_stack(self.in_valgrind, self.start, self.start + self.extent);
        if kernel::discard(self.bottom - GUARD, self.bottom) {
            pages::give_back(self.start, self.extent);
        }
    }

    /// Whether the address is in the stack, or in what was allocated with it.
    pub fn owns(self, address: usize) -> bool {
        address.wrapping_sub(self.start as usize) < self.extent as usize
    }

    pub fn overflows_at(self, address: usize) -> bool {
        (1..=GUARD as usize).contains(&(self.bottom as usize).wrapping_sub(address))
    }
}
