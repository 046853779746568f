//! Cuts pieces from large *chunks* of pages, in rising order.

use atomc_contract::memory_map::SHADOW_OFFSET;

use super::kernel::{self, HUGE_PAGE};
use super::memory::{self, State};
use super::pages;

/// The ends of a chunk are multiples of this.
pub const ALIGNMENT: u32 = 8 << 10;
/// A program that fills the first chunk gets huge pages.
const FIRST_SIZE: u32 = 1 << 19;

const _: () = assert!(SHADOW_OFFSET % HUGE_PAGE <= ALIGNMENT);

/// What is left of the latest chunk.
pub struct Chunks {
    next: State<u32>,
    end: State<u32>,
}

impl Chunks {
    pub const fn new() -> Chunks {
        Chunks {
            next: State::new(0),
            end: State::new(0),
        }
    }

    /// The start and the end of at least `least` bytes, and of `most` if the chunk has them.
    pub fn cut(&self, least: u32, most: u32) -> Option<(u32, u32)> {
        if self.end.get() - self.next.get() < least {
            self.start_next()?;
        }
        let end = self.end.get().min(self.next.get() + most);
        Some((self.next.replace(end), end))
    }

    #[cold]
    fn start_next(&self) -> Option<()> {
        if self.end.get() == 0 {
            let start = pages::take(FIRST_SIZE)?;
            self.next.set(start.next_multiple_of(ALIGNMENT));
            self.end.set((start + FIRST_SIZE) / ALIGNMENT * ALIGNMENT);
            return Some(());
        }
        let start = pages::take_aligned(HUGE_PAGE)?;
        for start in [start, memory::shadow(start) / HUGE_PAGE * HUGE_PAGE] {
            kernel::prefer_huge_pages(start, start + HUGE_PAGE);
        }
        self.next.set(start);
        // The shadow of the last bytes lies in the next huge page. To touch that now would split it.
        self.end.set(start + HUGE_PAGE - ALIGNMENT);
        Some(())
    }
}
