//! The memory through which compiled code tells where unset bits have been copied.

use atomc_contract::memory_map::{MAILBOXES, ORIGIN_COUNT, SENT, SENT_SIZE, STACK_PIECE};

use super::memory::{self, State};
use super::table::{Site, SiteKind};

/// A chain of origins may run in a circle.
const LONGEST_CHAIN: usize = 64;

#[unsafe(export_name = "__atomc_origins")]
static ORIGINS: [State<[u32; 2]>; ORIGIN_COUNT as usize] = [const { State::new([0; 2]) }; _];

/// Holds the masks of unset values while they cross a call.
#[repr(transparent)]
pub struct Mailbox([State<u64>; SENT_SIZE as usize / 8]);

impl Mailbox {
    pub const fn new() -> Mailbox {
        Mailbox([const { State::new(0) }; _])
    }

    pub fn common() -> &'static Mailbox {
        // SAFETY: the memory map keeps this place for it, and it starts as zeros.
        unsafe { &*memory::raw(SENT) }
    }

    /// From now on, functions whose frames lie in this range use this mailbox.
    pub fn serve(&self, start: u32, end: u32) {
        let distance = (self.0.as_ptr() as u32).wrapping_sub(SENT);
        for piece in start / STACK_PIECE..end.div_ceil(STACK_PIECE) {
            memory::word(MAILBOXES + 4 * piece).set(distance);
        }
    }
}

/// The read from which the unset bits of a failed check were copied, if that is still known.
pub fn copy_behind(check: &Site, values: [u64; 2]) -> Option<&'static Site> {
    match check.kind {
        SiteKind::Unset | SiteKind::UnsetThroughPointer => {
            find(values[0].wrapping_add(values[1]) as u32)
        }
        SiteKind::UnsetCopy | SiteKind::NoResult => find(values[0] as u32),
        _ => None,
    }
}

/// The same for an origin, such as the address of an unset byte.
pub fn find(origin: u32) -> Option<&'static Site> {
    let next = |&origin: &u32| {
        let [key, earlier] = ORIGINS[(origin % ORIGIN_COUNT) as usize].get();
        (key == origin && key != 0).then_some(earlier)
    };
    let chain = core::iter::successors(Some(origin), next).take(LONGEST_CHAIN);
    Site::at(chain.last()?, SiteKind::Copy, SiteKind::Copy)
}
